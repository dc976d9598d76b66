#!/usr/bin/python3
"""What a live face costs the daemon, beside the same picture sent as a frame; and what stays behind.

OLEDD_BUILD=build tests/bench/faces.py
"""
import statistics
import sys
import time
from contextlib import closing
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "integration"))
from harness import Daemon  # noqa: E402

UPDATES = 300
RUNS = 9
PANELS = ["key", "frameless", "rocker", "pictiva"]


def cpu_microseconds(daemon):
    """By the process's own clock, which counts threads that have ended too."""
    return time.clock_gettime_ns(~daemon.process.pid << 3 | 2) / 1000


def cost(daemon, panel, requests):
    """Each reaches the simulated glass before the next is sent."""
    before = cpu_microseconds(daemon)
    for line, payload in requests:
        daemon.client.call(line, payload)
        daemon.client.call(f"sync {panel}")
    return (cpu_microseconds(daemon) - before) / len(requests)


def compare(daemon, panel):
    faces = [(f'text {panel} "{-i / 10:.1f} dB" bar={i * 7 % 100}', None) for i in range(UPDATES)]
    frames = []
    for line, _ in faces:
        daemon.client.call(line)
        frames.append((f"frame {panel} dither=no", daemon.client.snapshot(panel).tobytes()))
    runs = [(cost(daemon, panel, faces), cost(daemon, panel, frames)) for _ in range(RUNS)]
    face, frame = map(statistics.median, zip(*runs))
    print(f"{panel:10} face {face:4.0f} us, frame {frame:4.0f} us: {face / frame:.2f} times")


def report_rest(daemon, when):
    time.sleep(1)
    print(f"{when}: {daemon.proc_status('RssAnon') / 1024:.1f} MiB of private memory,",
          "no wake-ups" if daemon.stays_asleep() else "WAKES UP")


def main():
    with closing(Daemon().start()) as daemon:
        report_rest(daemon, "after the start")
        for when, text in [("a label", "Mic"), ("emoji", "🔇🇳🇴👍🏽"), ("a font from fontconfig", "नमस्ते")]:
            daemon.client.call(f"text all {text} bar=50")
            report_rest(daemon, f"after {when}")
    with closing(Daemon().start()) as daemon:
        for panel in PANELS:
            compare(daemon, panel)


if __name__ == "__main__":
    main()

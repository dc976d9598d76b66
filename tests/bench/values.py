#!/usr/bin/python3
"""How soon a value is shown and a press starts its command, and how often a clock wakes the daemon.

OLEDD_BUILD=build tests/bench/values.py
"""
import os
import re
import statistics
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "integration"))
from harness import Daemon, eventually, program  # noqa: E402

KEYS = 16
RATE = 10
SECONDS = 10
MINUTES = 2
BOARD = "[supply main]\nvcc = VCC\n" + "".join(
    f"[panel k{i}]\nmodel = isc15anp4-30k\nspi = /dev/spidev0.0\nsupply = main\ndc = DC\nreset = RESET\ncs = CS{i}\nswitch = S{i}\n"
    for i in range(KEYS))
DECK = "[start]\n" + "".join(f"k{i} = s{i}\n" for i in range(KEYS)) + "".join(
    f"[value v{i}]\n[state s{i}]\ntext = {{v{i}}} dB\nwidest = 88 dB\nbar = {{v{i}}}\nrun = echo >started\n" for i in range(KEYS))


def report(what, seconds):
    print(f"{what}: median {1000 * statistics.median(seconds):.1f} ms, "
          f"95th percentile {1000 * statistics.quantiles(seconds, n=20)[-1]:.1f} ms")


def measure_live(daemon):
    """The keys take turns, and one is pressed in each round."""
    client, shown, started = daemon.client, [], []
    pipe = os.open(daemon.dir / "started", os.O_RDWR)
    begun = time.monotonic()
    for turn in range(KEYS * RATE * SECONDS):
        time.sleep(max(begun + turn / (KEYS * RATE) - time.monotonic(), 0))
        asked = time.monotonic()
        client.call(f"set v{turn % KEYS} {turn // KEYS * 7 % 100}")
        client.call(f"sync k{turn % KEYS}")
        shown.append(time.monotonic() - asked)
        if turn % KEYS == 0:
            asked = time.monotonic()
            client.call(f"simulate k{turn // KEYS % KEYS} close main")
            os.read(pipe, 1)
            started.append(time.monotonic() - asked)
            client.call(f"simulate k{turn // KEYS % KEYS} open main")
    report("from set until the simulated part shows it", shown)
    report("from a contact until its command has written", started)


def measure_clock(daemon):
    def count():
        status = Path(f"/proc/{daemon.process.pid}/task/{daemon.process.pid}/status").read_text()
        return int(re.search(r"\nvoluntary_ctxt_switches:\s+(\d+)", status)[1])
    (daemon.dir / "clock.ini").write_text("[value now]\nclock = %H:%M\n[start]\nkey = a\n[state a]\ntext = {now}\n")
    daemon.ctl("deck", "load", daemon.dir / "clock.ini")
    time.sleep(2)
    counts = [count()]
    for _ in range(60 * MINUTES):
        time.sleep(1)
        counts.append(count())
    print(f"a clock of minutes: the loop woke in {len(set(counts)) - 1} of {60 * MINUTES} seconds, {counts[-1] - counts[0]} times in all")


def main():
    with closing(Daemon(BOARD).start()) as daemon:
        (daemon.dir / "deck.ini").write_text(DECK)
        os.mkfifo(daemon.dir / "started")
        with subprocess.Popen([program("oledctl"), "--socket", daemon.socket, "run", daemon.dir / "deck.ini"]) as runner:
            try:
                eventually(lambda: daemon.client.panel("k0")["state"])
                daemon.client.call("sync")
                measure_live(daemon)
            finally:
                runner.terminate()
    with closing(Daemon().start()) as daemon:
        measure_clock(daemon)


if __name__ == "__main__":
    main()

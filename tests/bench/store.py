#!/usr/bin/python3
"""How soon a full store shows its first picture, and how writes grow with the store and the deck.

OLEDD_BUILD=build tests/bench/store.py
"""
import os
import random
import resource
import statistics
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

from PIL import Image

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "integration"))
from harness import SIZES, Daemon, png  # noqa: E402
from stored import block  # noqa: E402

COUNT = 511
RUNS = 5
ENTRIES = 5000
WRITES = 200


def picture(size, seed):
    return png(Image.frombytes("RGB", size, random.Random(seed).randbytes(3 * size[0] * size[1])))


def cpu_seconds(daemon):
    """Of the daemon, and of the clients that have ended."""
    ticks = Path(f"/proc/{daemon.process.pid}/stat").read_text().split()[13:15]
    clients = resource.getrusage(resource.RUSAGE_CHILDREN)
    return sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK") + clients.ru_utime + clients.ru_stime


def time_start(daemon):
    """Until every panel's first picture is on the glass, which includes powering up."""
    daemon.stop()
    began = time.monotonic()
    daemon.start()
    return time.monotonic() - began


def measure_start():
    with closing(Daemon().start()) as daemon:
        empty = statistics.median(time_start(daemon) for _ in range(RUNS))
        daemon.client.call("store begin")
        for address in range(1, COUNT + 1):
            for panel, size in SIZES.items():
                daemon.client.call(f"store put {panel} {address}", picture(size, address))
            for blocks in "color", "rocker":
                daemon.client.call(f"store attribute {blocks} {address} {block(address)}")
        daemon.client.call("store commit")
        full = statistics.median(time_start(daemon) for _ in range(RUNS))
        assert daemon.client.panel("key")["state"] == "1"
    print(f"start to glass: {1000 * empty:.0f} ms empty, {1000 * full:.0f} ms with {COUNT} of everything")


def measure_load(folder, states):
    text = "[start]\nkey = 0\n"
    for i in range(states):
        (folder / f"{i}.png").write_bytes(picture(SIZES["key"], i))
        text += f"[state {i}]\nimage = {i}.png\non-press = {(i + 1) % states}\n"
    (folder / "deck.ini").write_text(text)
    walls, cpus = [], []
    for _ in range(3):
        with closing(Daemon().start()) as daemon:
            began, used = time.monotonic(), cpu_seconds(daemon)
            daemon.ctl("deck", "load", folder)
            walls.append(time.monotonic() - began)
            cpus.append(cpu_seconds(daemon) - used)
            peak = daemon.proc_status("VmHWM") / 1024
    print(f"deck of {states} states: {statistics.median(walls):.2f} s, {statistics.median(cpus):.2f} s of CPU, "
          f"daemon's peak {peak:.1f} MiB")


def time_writes(client, bundle):
    """The median seconds of each kind of write."""
    writes = {
        "block": lambda i: client.call(f"store attribute color {1 + i} {block(1 + i)}"),
        "picture": lambda i: client.call(f"store put key {1 + i}", small),
        "removal": lambda i: client.call(f"store remove key {1 + i}"),
        "deck": lambda i: client.call("deck load", bundle),
    }
    small, times = picture(SIZES["key"], 0), {}
    for i in range(WRITES):
        for name, write in writes.items():
            began = time.monotonic()
            write(i % 2)
            times.setdefault(name, []).append(time.monotonic() - began)
    return {name: statistics.median(samples) for name, samples in times.items()}


def measure_writes(folder):
    (folder / "deck.ini").write_text("[start]\nkey = a\n[state a]\ntext = A\n")
    with closing(Daemon().start()) as daemon:
        client, small = daemon.client, picture(SIZES["key"], 0)
        daemon.ctl("deck", "load", folder)
        bundle = client.call("deck export")
        empty = time_writes(client, bundle)
        client.call("store begin")
        for address in range(1, ENTRIES + 1):
            client.call(f"store put key {address}", small)
            client.call(f"store attribute color {address} {block(address)}")
        client.call("store commit")
        os.sync()
        full = time_writes(client, bundle)
        for name in empty:
            print(f"one {name}: {1000 * empty[name]:.2f} ms empty, {1000 * full[name]:.2f} ms with {ENTRIES} pictures "
                  f"and {ENTRIES} blocks, {full[name] / empty[name]:.1f} times as long")
        for name, lines in ("transaction of two pictures", ["store begin", "store remove key 3", "store remove key 4",
                                                            "store commit"]), ("erase", ["store erase"]):
            began = time.monotonic()
            for line in lines:
                client.call(line)
            print(f"{name} in that store: {1000 * (time.monotonic() - began):.0f} ms")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        measure_writes(Path(scratch))
        measure_start()
        for count in COUNT, 10 * COUNT:
            measure_load(Path(scratch), count)

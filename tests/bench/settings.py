#!/usr/bin/python3
"""What a set costs beside formulas that do not read it, and how a deck's load grows with its rounds.

OLEDD_BUILD=build tests/bench/settings.py
"""
import statistics
import sys
import time
from contextlib import closing
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "integration"))
from harness import Daemon  # noqa: E402

RUNS = 7
SETS = 20000
BURST = 500
KEY = "[start]\nkey = a\n[state a]\n"
ALONE = "[value x]\n[value y]\n[value twice]\nformula = x * 2\n" + KEY
# A deck has 256 values, so the last formulas are the tests of cases.
CROWDED = ALONE + "if = y == 1\nif = y == 2\n[value f{n}]\nfor = n in 1..253\nformula = y * {n} + 1\n"


def load(daemon, deck):
    (daemon.dir / "deck.ini").write_text(deck)
    begun = time.monotonic()
    daemon.ctl("deck", "load", daemon.dir / "deck.ini")
    return time.monotonic() - begun


def cpu_seconds(daemon):
    return int(Path(f"/proc/{daemon.process.pid}/schedstat").read_text().split()[0]) / 1e9


def cost_of_a_set(daemon, deck):
    load(daemon, deck)
    daemon.client.call("set y 7")
    begun = cpu_seconds(daemon)
    for _ in range(SETS // BURST):
        daemon.client.socket.sendall("".join(f"set x {number}\n" for number in range(BURST)).encode())
        for _ in range(BURST):
            daemon.client.reply()
    assert daemon.client.call("get twice") == b"%d" % (2 * (BURST - 1))
    return (cpu_seconds(daemon) - begun) / SETS


def rounds(count):
    return (f"[value source]\n[start]\nkey = s1\n[state button]\nfont-size = 14\n[state s{{n}}]\nfor = n in 1..{count}\nlike = button\n"
            'text = In {n}\ncolor = {=if(source == {n}, "red", "white")}\nset = source = {n}\non-hold = s1\n')


def main():
    with closing(Daemon().start()) as few, closing(Daemon().start()) as many:
        pairs = [(cost_of_a_set(few, ALONE), cost_of_a_set(many, CROWDED)) for _ in range(RUNS)]
        alone, crowded = map(statistics.median, zip(*pairs))
        print(f"a set: {1e6 * alone:.2f} us of CPU with one formula, {1e6 * crowded:.2f} us with 256, or {crowded / alone:.2f} times")
        small, large = (statistics.median(load(few, rounds(count)) for _ in range(3)) for count in (500, 5000))
        print(f"a load: {small:.2f} s for 500 rounds, {large:.2f} s for 5000, or {large / small:.1f} times")


if __name__ == "__main__":
    main()

"""A deck under the shipped template: real keys, commands and a clock that is set."""
import os
import struct
from pathlib import Path

import pytest

from guest import control, eventually, journal, press, run
from wires import SWITCH

UNIT, HOME = "oledd-run@pilot", Path("/home/pilot")
EV_KEY, CTRL, F13 = 1, 29, 183
DECK = """
[value now]
clock = %Y %H:%M
[start]
key = a
[state a]
text = {now}
key = ctrl+F13
run = id -un >ran
"""


@pytest.fixture
def keys(service):
    """Starts the unit, and yields a function that gives the keyboard's events so far."""
    run("systemd-sysusers", "--inline", f"u pilot 1004 - {HOME} /bin/sh")
    (HOME / ".config/oledd").mkdir(parents=True, exist_ok=True)
    (HOME / ".config/oledd/deck.ini").write_text(DECK)
    run("chown", "-R", "pilot", HOME)
    run("modprobe", "evdev")
    run("systemctl", "restart", UNIT)
    eventually(lambda: "running" in journal(UNIT))
    assert "no keys" not in journal(UNIT)
    event = eventually(lambda: [path for path in Path("/sys/class/input").glob("event*")
                                if (path / "device/name").read_text() == "oledd keys\n"])[0]
    fd, seen = os.open(f"/dev/input/{event.name}", os.O_RDONLY | os.O_NONBLOCK), []

    def read():
        try:
            seen.extend((code, value) for _, _, kind, code, value in struct.iter_unpack("llHHi", os.read(fd, 24 * 64)) if kind == EV_KEY)
        except OSError:
            pass
        return seen
    read.node = Path(f"/dev/input/{event.name}")
    yield read
    control(f"input {SWITCH} 1")
    os.close(fd)
    run("systemctl", "stop", UNIT)


def test_a_press_types_f13_and_runs_a_command_as_the_user(keys):
    press()
    eventually(lambda: keys() == [(CTRL, 1), (F13, 1), (F13, 0), (CTRL, 0)])
    eventually(lambda: (HOME / ".config/oledd/ran").exists() and (HOME / ".config/oledd/ran").read_text() == "pilot\n")


def test_no_key_stays_down_when_the_daemon_or_the_runner_dies(keys):
    control(f"input {SWITCH} 0")
    eventually(lambda: keys() == [(CTRL, 1), (F13, 1)])
    run("systemctl", "kill", "--signal=KILL", "oledd")
    eventually(lambda: keys()[2:4] == [(F13, 0), (CTRL, 0)])
    control(f"input {SWITCH} 1")
    eventually(lambda: journal(UNIT).count("running") >= 2)
    count = len(keys())
    control(f"input {SWITCH} 0")
    eventually(lambda: keys()[count:][-2:] == [(CTRL, 1), (F13, 1)])
    run("systemctl", "kill", "--signal=KILL", UNIT)
    # The kernel lets go of a keyboard's keys as it takes the keyboard away.
    eventually(lambda: not keys.node.exists())


def test_a_clock_follows_a_step_of_the_systems(keys):
    year = int(run("oledctl", "get", "now").split()[0])
    run("date", "--set=+1 year")
    stepped = run("oledctl", "get", "now").split()[0]
    run("date", "--set=-1 year")
    assert (stepped, run("oledctl", "get", "now").split()[0]) == (str(year + 1), str(year))

"""A user with a deck, and the keyboard that it types on."""
import contextlib
import os
import struct
from pathlib import Path

from guest import eventually, press, run, running

USER, UID, HOME = "pilot", 1004, Path("/home/pilot")
FOLDER = HOME / ".config/oledd"
EV_KEY, CTRL, F13 = 1, 29, 183
TYPING_DECK = "[start]\nkey = a\n[state a]\nkey = F13\n"


def give_deck(text):
    run("systemd-sysusers", "--inline", f"u {USER} {UID} - {HOME} /bin/sh")
    FOLDER.mkdir(parents=True, exist_ok=True)
    (FOLDER / "deck.ini").write_text(text)
    run("chown", "-R", USER, HOME)


@contextlib.contextmanager
def member_of(*groups):
    run("usermod", "--groups", ",".join(groups), USER)
    try:
        yield
    finally:
        run("usermod", "--groups", "", USER)


@contextlib.contextmanager
def keyboard():
    """Yields a function that gives the keyboard's events so far."""
    run("modprobe", "evdev")
    event = eventually(lambda: [path for path in Path("/sys/class/input").glob("event*")
                                if (path / "device/name").read_text() == "oledd keys\n"])[0]
    fd, seen = os.open(f"/dev/input/{event.name}", os.O_RDONLY | os.O_NONBLOCK), []

    def read():
        with contextlib.suppress(OSError):
            seen.extend((code, value) for _, _, kind, code, value in struct.iter_unpack("llHHi", os.read(fd, 24 * 64)) if kind == EV_KEY)
        return seen
    read.node = Path(f"/dev/input/{event.name}")
    try:
        yield read
    finally:
        os.close(fd)


def type_as_a_member_of_uinput():
    """By hand and not under a unit, which would load the driver itself."""
    give_deck(TYPING_DECK)
    with member_of("oledd", "uinput"), running("sh", "-c", f"exec oledctl run {FOLDER} 2>&1", user=USER) as read_line:
        while "running" not in (line := read_line()):
            assert line and "no keys" not in line
        with keyboard() as keys:
            press()
            eventually(lambda: keys() == [(F13, 1), (F13, 0)])

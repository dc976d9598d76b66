"""The guest as an administrator sees it, and the test board's controls."""
import contextlib
import json
import select
import subprocess
import time
from pathlib import Path

import harness
from harness import flat, same
from wires import SWITCH, Wires

# Emulation is slow, and only a test that fails waits this long.
PATIENCE = harness.PATIENCE = 120

CONFIG, SOCKET = Path("/etc/oledd.conf"), "/run/oledd/socket"
BOARD = Path("/sys/kernel/debug/testboard")
KEY = ("org.oledd.Daemon1", "/org/oledd/panel/key", "org.oledd.Panel1")
KEY_SIZE = (64, 48)
# As the key shows them.
RED, GREEN, BLUE = (248, 0, 0), (0, 252, 0), (0, 0, 248)

WIRING = """
[supply main]
vcc = GPIO22
vdd = testboard:26

[panel key]
model = isc15anp4-30k
spi = /dev/spidev0.0
dc = GPIO25
reset = GPIO24
supply = main
switch = GPIO17
accelerate = no

[panel tally]
model = isf15acp4
spi = /dev/spidev0.1
dc = GPIO25
reset = GPIO24
supply = main
accelerate = no

[panel menu]
model = is18wwc1w
spi = /dev/spidev1.0
dc = GPIO12
reset = GPIO23
supply = main

[kit]
switch1 = key
port = /run/oledd/kit
"""

DECK = """
[start]
key = live

[state live]
background = #00ff00
on-press = muted

[state muted]
background = #ff0000
on-press = live
"""


def as_user(user, words):
    login = ["setpriv", f"--reuid={user}", f"--regid={user}", "--init-groups"] if user else []
    return login + [str(word) for word in words]


def attempt(*words, user=None, **options):
    return subprocess.run(as_user(user, words), capture_output=True, text=True, timeout=4 * PATIENCE, **options)


def run(*words, **options):
    done = attempt(*words, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@contextlib.contextmanager
def running(*words, user=None):
    """Yields a function that gives the command's next line, or "" at its end."""
    def read_line():
        assert select.select([process.stdout], [], [], PATIENCE)[0], "it printed nothing"
        return process.stdout.readline().decode()

    with subprocess.Popen(as_user(user, words), stdout=subprocess.PIPE, bufsize=0) as process:
        try:
            yield read_line
        finally:
            process.kill()


def eventually(condition):
    """Looks seldom, since each look takes time from the service."""
    return harness.eventually(lambda: condition() or time.sleep(.2), PATIENCE)


def packages(*names):
    return [path for name in names for path in Path("/mnt").glob(f"{name}_*.deb")]


def unit(name, of="oledd"):
    return run("systemctl", "show", "--value", "--property", name, of).strip()


def journal(of="oledd"):
    """Of the unit's latest start."""
    return run("journalctl", "--output=cat", f"_SYSTEMD_INVOCATION_ID={unit('InvocationID', of)}")


def restart(config=WIRING):
    CONFIG.write_text(config)
    # Tests start it more often than the unit allows.
    attempt("systemctl", "reset-failed", "oledd")
    run("systemctl", "restart", "oledd")


def panel(name):
    return next(p for p in json.loads(run("oledctl", "--json", "status"))["panels"] if p["name"] == name)


def load_deck():
    Path("/tmp/deck.ini").write_text(DECK)
    run("oledctl", "deck", "load", "/tmp/deck.ini")


def control(command):
    (BOARD / "control").write_text(command)


def press():
    for level in (0, 1):
        control(f"input {SWITCH} {level}")
        time.sleep(.1)


class Trace:
    def __init__(self):
        self.wires, self.size = Wires(), 0

    def now(self):
        with open(BOARD / "trace", "rb") as trace:
            trace.seek(self.size)
            news = trace.read()
        self.size += len(news)
        self.wires.replay(news.decode().splitlines())
        return self.wires

    def key_shows(self, wanted):
        picture = self.now().key.picture()
        return picture and same(picture, flat(KEY_SIZE, wanted) if isinstance(wanted, tuple) else wanted)

    @contextlib.contextmanager
    def of(self, wires):
        """For a while the board is another one."""
        attempt("systemctl", "stop", "oledd")
        usual, self.wires = self.now(), wires
        try:
            yield wires
        finally:
            run("systemctl", "stop", "oledd")
            self.now()
            self.wires = usual
        assert not wires.is_lit() and not wires.module.lit

    def mark(self):
        """Returns a function that lists the changes of supplies and resets from now on."""
        start = len(self.now().changes)
        return lambda: self.now().changes[start:]


trace = Trace()

"""Runs the built programs and talks to them as a client would."""
import io
import json
import os
import random
import re
import shlex
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path

from PIL import Image

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("OLEDD_BUILD", SOURCE / "build")).resolve()

# Long, because it is only ever reached by a test that fails.
PATIENCE = 30

# An idle program is watched for the first time, and the idle daemon may have no timer set within the second.
WATCHED_SECONDS, TIMER_FREE_SECONDS = 5, 60

# The panels of the built-in simulated board.
SIZES = {"key": (64, 48), "frameless": (96, 64), "display": (52, 36), "rocker": (96, 64), "pictiva": (128, 64)}


def program(name):
    """The path of a built program, or None if its feature is off."""
    found = [p for p in BUILD.glob(f"src/**/{name}") if p.is_file()]
    return str(found[0]) if found else None


def eventually(condition, seconds=PATIENCE):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(.01)
    return result


def stays_the_same(reading, meanwhile=lambda: None):
    before = reading()
    meanwhile()
    deadline = time.monotonic() + WATCHED_SECONDS
    while time.monotonic() < deadline:
        time.sleep(.2)
        if reading() != before:
            return False
    return True


def png(image):
    out = io.BytesIO()
    image.save(out, "PNG")
    return out.getvalue()


def flat(size, colour):
    return Image.new("RGB", size, colour)


def noise(size, seed=1):
    """Black and white, which every part shows exactly."""
    return Image.frombytes("1", size, random.Random(seed).randbytes(size[0] * size[1])).convert("RGB")


def same(a, b):
    return a.size == b.size and a.convert("RGB").tobytes() == b.convert("RGB").tobytes()


def board(*panels, more=""):
    """A configuration: each panel is (name, model, further keys), on a bus and lines of its own."""
    text = "[supply main]\nvcc = VCC\n"
    for i, (name, model, keys) in enumerate(panels):
        text += (f"[panel {name}]\nmodel = {model}\nspi = /dev/spidev{i}.0\nsupply = main\n"
                 f"dc = DC{i}\nreset = RESET{i}\n{keys}\n")
    return text + more


def pad(places, model="isc15anp4-30k"):
    """The panels k1, k2 and so on, each at its (row, column), or for None with no position."""
    return board(*((f"k{i}", model, "position = %d,%d" % place if place else "") for i, place in enumerate(places, 1)))


# Column by column, so that the order of the panels is not that of their places.
FOUR_BY_FOUR = [(row, column) for column in range(1, 5) for row in range(1, 5)]


def with_switches(name, model, *switches):
    """A panel for board()."""
    return name, model, "".join(f"switch-{switch} = {name}_{switch}\n" for switch in switches)


class Refused(Exception):
    def __init__(self, code, message):
        super().__init__(f"{code}: {message}")
        self.code, self.message = code, message


class Client:
    """A socket client that shares no code with the daemon."""

    def __init__(self, path):
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.settimeout(PATIENCE)
        try:
            self.socket.connect(str(path))
        except OSError:
            self.socket.close()
            raise
        self.stream = self.socket.makefile("rb")
        self.events = []

    def close(self):
        self.stream.close()
        self.socket.close()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def send(self, line, payload=None):
        size = "" if payload is None else f" size={len(payload)}"
        self.socket.sendall(f"{line}{size}\n".encode() + (payload or b""))

    def read_words(self):
        line = self.stream.readline()
        if not line:
            raise EOFError("the daemon closed the connection")
        words = line.decode().split() if b'"' not in line else shlex.split(line.decode())
        if words[0] == "event":
            self.events.append({"kind": words[1], **dict(word.split("=", 1) for word in words[2:])})
        return words

    def reply(self):
        """The next reply's payload; raises Refused for an error. Events are kept for event()."""
        while (words := self.read_words())[0] == "event":
            pass
        if words[0] == "error":
            raise Refused(*words[1:])
        assert words[0] == "ok"
        return self.stream.read(int(words[1].removeprefix("size="))) if words[1:] else b""

    def call(self, line, payload=None):
        self.send(line, payload)
        return self.reply()

    def refusal(self, line=None, payload=None):
        """The error that a request, or else the next reply, must be."""
        try:
            self.reply() if line is None else self.call(line, payload)
        except Refused as error:
            return error
        raise AssertionError(f"{line} was accepted")

    def event(self, *kinds, **fields):
        """The next event that is one of these kinds and has these fields; those before it are dropped."""
        while True:
            while not self.events:
                assert self.read_words()[0] == "event"
            event = self.events.pop(0)
            if (not kinds or event["kind"] in kinds) and fields.items() <= event.items():
                return event

    def events_so_far(self, *kinds):
        self.call("status")
        found, self.events = [e for e in self.events if e["kind"] in kinds], []
        return found

    def json(self, line, payload=None):
        return json.loads(self.call(line, payload))

    def panel(self, name):
        return next(p for p in self.json("status")["panels"] if p["name"] == name)

    def snapshot(self, panel):
        return Image.open(io.BytesIO(self.call(f"snapshot {panel}"))).convert("RGB")

    def glass(self, panel):
        """What the simulated part shows, once all that was accepted has reached it."""
        return Image.open(io.BytesIO(self.call(f"snapshot {panel} source=simulator"))).convert("RGB")


class Daemon:
    """oledd --simulate in a folder of its own. "{dir}" in the configuration is that folder."""

    def __init__(self, config=None, bus=None, env=None, simulate=True):
        self.dir = Path(tempfile.mkdtemp(prefix="oledd-test-"))
        self.socket, self.store, self.config = self.dir / "socket", self.dir / "store", self.dir / "oledd.conf"
        self.env = {**os.environ, **(env or {})}
        self.command = [program("oledd"), "--socket", self.socket, "--store", self.store]
        self.command += ["--simulate"] * simulate + ["--dbus", "session" if bus else "none"]
        if bus:
            self.env["DBUS_SESSION_BUS_ADDRESS"] = bus.address
        if config is not None:
            self.write_config(config)
            self.command += ["--config", self.config]
        self.process, self.client, self.clients = None, None, []

    def write_config(self, text):
        self.config.write_text(text.replace("{dir}", str(self.dir)))

    def start(self, sync=True):
        with open(self.dir / "log", "a") as log:
            self.process = subprocess.Popen(self.command, env=self.env, stderr=log, stdin=subprocess.DEVNULL)
        self.client = eventually(self.try_to_connect)
        self.client.call("sync" if sync else "status")
        return self

    def try_to_connect(self):
        assert self.process.poll() is None, self.log()
        try:
            return self.connect()
        except OSError:
            return None

    def connect(self):
        self.clients.append(Client(self.socket))
        return self.clients[-1]

    def subscribe(self, more=""):
        client = self.connect()
        client.call(f"subscribe {more}")
        return client

    def reload(self, config):
        with self.subscribe() as events:
            self.write_config(config)
            self.process.send_signal(signal.SIGHUP)
            while "panel" in events.event("status"):
                pass

    def configure(self, config):
        """Reloads it, or restarts a daemon that has the built-in board, and so reads no file."""
        if self.config in self.command:
            return self.reload(config)
        self.write_config(config)
        self.command += ["--config", self.config]
        self.restart()

    def ctl(self, *words, check=True, **options):
        """Runs oledctl; the output is text unless text=False."""
        done = subprocess.run([program("oledctl"), "--socket", self.socket, *map(str, words)],
                              **{"capture_output": True, "text": True, "timeout": 4 * PATIENCE, **options})
        assert not check or done.returncode == 0, done.stderr
        return done

    def log(self):
        return (self.dir / "log").read_text()

    def proc_status(self, field):
        """A number from /proc/PID/status."""
        return int(Path(f"/proc/{self.process.pid}/status").read_text().split(f"{field}:")[1].split()[0])

    def stays_asleep(self):
        """Whether the loop and the workers go a while without waking, and no timer will wake them soon after.
        A sanitizer's own thread does not count."""
        def wake_ups():
            tasks = [task for task in Path(f"/proc/{self.process.pid}/task").iterdir()
                     if task.name == str(self.process.pid) or (task / "comm").read_text() != "oledd\n"]
            return [re.search(r"\nvoluntary_ctxt_switches:\s+(\d+)", (task / "status").read_text())[1] for task in tasks]
        try:
            return stays_the_same(wake_ups) and all(left > TIMER_FREE_SECONDS for left in self.seconds_left_on_timers())
        except OSError:  # a job's thread has ended
            return False

    def seconds_left_on_timers(self):
        descriptors = "".join(path.read_text() for path in Path(f"/proc/{self.process.pid}/fdinfo").iterdir())
        timers = re.findall(r"it_value: \((\d+), (\d+)\)", descriptors)
        assert timers, "this kernel does not show timers"
        return [int(seconds) for seconds, nanoseconds in timers if int(seconds) or int(nanoseconds)]

    def fd_count(self):
        return len(os.listdir(f"/proc/{self.process.pid}/fd"))

    def stop(self, seconds=PATIENCE):
        """Fails unless it ends cleanly, so sanitizer reports and simulator objections fail the test."""
        self.process.terminate()
        assert self.process.wait(seconds) == 0, self.log()
        assert "runtime error" not in self.log() and " objects: " not in self.log(), self.log()

    def kill(self):
        self.process.kill()
        self.process.wait()

    def restart(self):
        self.stop()
        return self.start()

    def close(self):
        try:
            if self.process and self.process.returncode is None:
                self.stop()
        finally:
            if self.process:
                self.kill()
            for client in self.clients:
                client.close()
            shutil.rmtree(self.dir)


class Bus:
    """A private D-Bus daemon that lets every user in, so that the service's own checks are tried."""

    CONFIG = """<busconfig><type>session</type><listen>{}</listen><auth>EXTERNAL</auth>
        <policy context="default"><allow user="*"/><allow own="*"/>
        <allow send_destination="*"/><allow receive_sender="*"/></policy></busconfig>"""

    def __init__(self):
        self.dir = Path(tempfile.mkdtemp(prefix="oledd-bus-"))
        self.dir.chmod(0o755)
        self.address = f"unix:path={self.dir}/bus"
        (self.dir / "bus.conf").write_text(self.CONFIG.format(self.address))
        self.start()

    def start(self):
        self.process = subprocess.Popen(["dbus-daemon", "--nofork", "--print-address", f"--config-file={self.dir}/bus.conf"],
                                        stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        assert self.process.stdout.readline()

    def stop(self):
        self.process.terminate()
        self.process.communicate()

    def close(self):
        self.stop()
        shutil.rmtree(self.dir)

    def busctl(self, *words, check=True, **options):
        done = subprocess.run(["busctl", f"--address={self.address}", "--", *map(str, words)],
                              capture_output=True, text=True, timeout=PATIENCE, **options)
        assert not check or done.returncode == 0, done.stderr
        return done

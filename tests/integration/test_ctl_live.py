"""The verbs of oledctl that keep running: watch, press --hold and view."""
import contextlib
import fcntl
import json
import os
import re
import select
import signal
import struct
import subprocess
import termios

import pytest
from PIL import Image

from harness import PATIENCE, SIZES, SOURCE, eventually, noise, program, same


@pytest.fixture
def spawn(daemon):
    with contextlib.ExitStack() as stack:
        def start(*words, **options):
            process = subprocess.Popen([program("oledctl"), "--socket", daemon.socket, *map(str, words)],
                                       **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, **options})
            stack.enter_context(process)
            stack.callback(process.kill)
            return process
        yield start


def readable(stream, seconds=.05):
    return bool(select.select([stream], [], [], seconds)[0])


def press_until_heard(client, watch, *panels):
    """Nothing shows when it has subscribed, except that it hears."""
    eventually(lambda: [client.call(f"press {panel}") for panel in panels] and readable(watch.stdout))


def test_watch_flushes_each_line_and_fails_when_the_daemon_goes(daemon, client, spawn):
    watch = spawn("watch", "rocker", "--events", "press")
    press_until_heard(client, watch, "key", "rocker top")
    assert re.fullmatch(r"press panel=rocker switch=top time=\d+ seq=\d+\n", watch.stdout.readline())
    daemon.stop()
    assert watch.wait(PATIENCE) == 1 and "closed the connection" in watch.stderr.read()


def test_watch_stops_at_its_count_and_prints_json_with_numbers(client, spawn):
    watch = spawn("watch", "--json", "--count", 3, "--events", "picture,release")
    eventually(lambda: (client.call("fill key red"), client.call("fill key blue"), watch.poll() is not None)[2])
    events = [json.loads(line) for line in watch.stdout]
    assert watch.returncode == 0 and [(e["event"], e["panel"]) for e in events] == [("picture", "key")] * 3
    assert all(isinstance(e["time"], int) and isinstance(e["seq"], int) for e in events)


def test_a_timeout_is_a_failure_only_if_a_count_was_not_reached(daemon):
    assert daemon.ctl("watch", "--timeout", "10ms", "--json").stdout == ""
    done = daemon.ctl("watch", "--timeout", "10ms", "--count", 1, "--json", check=False)
    assert done.returncode == 1 and json.loads(done.stdout)["error"]["code"] == "Timeout"


def test_watch_refuses_a_panel_that_it_would_wait_for_in_vain(daemon):
    assert "kye" in daemon.ctl("watch", "kye", check=False).stderr


def test_watch_ends_with_its_reader(spawn):
    watch = spawn("watch")
    watch.stdout.close()
    assert watch.wait(PATIENCE) == 0


def test_press_names_a_switch_after_a_colon(daemon):
    events = daemon.subscribe()
    daemon.ctl("press", "rocker:bottom", "--for", "40ms")
    assert [(e["kind"], e["switch"]) for e in events.events_so_far("press", "release")] == [
        ("press", "bottom"), ("release", "bottom")]


@pytest.mark.parametrize("panel", ["key", "rocker", "rocker:top"])
def test_a_held_press_lasts_until_it_is_released(daemon, client, spawn, panel):
    events, hold = daemon.subscribe(), spawn("press", panel, "--hold")
    name = events.event("press")["panel"]
    assert client.panel(name)["pressed"] and hold.poll() is None
    daemon.ctl("release", panel)
    assert hold.wait(PATIENCE) == 0 and not client.panel(name)["pressed"]


class Terminal:
    def __init__(self):
        self.master, self.slave = os.openpty()
        self.resize(200, 100)
        self.modes, self.output = termios.tcgetattr(self.slave), b""
        self.streams = {"stdin": self.slave, "stdout": self.slave, "env": {**os.environ, "COLORTERM": "truecolor"}}

    def resize(self, columns, rows):
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))

    def expect(self, text):
        """Drops the output up to and including this."""
        while text.encode() not in self.output:
            assert readable(self.master, PATIENCE), f"{text!r} never came"
            self.output += os.read(self.master, 1 << 16)
        self.output = self.output.partition(text.encode())[2]

    def drain(self):
        """A program that nobody reads from stands still."""
        while readable(self.master, 0):
            self.output += os.read(self.master, 1 << 16)

    def expect_restored(self):
        self.expect("\033[?25h\033[?1049l")
        eventually(lambda: termios.tcgetattr(self.slave) == self.modes)


@pytest.fixture
def terminal():
    made = Terminal()
    yield made
    os.close(made.master)
    os.close(made.slave)


def test_view_follows_the_panels_and_its_keys_press(daemon, client, spawn, terminal):
    view = spawn("view", "key", "rocker", **terminal.streams)
    terminal.expect("q quits")
    client.call("fill key #ff00ff")
    terminal.expect("38;2;255;0;255m")
    client.call("power key off")
    terminal.expect("key: off")
    events = daemon.subscribe()
    os.write(terminal.master, b"4")
    eventually(lambda: terminal.drain() or readable(events.socket))
    assert events.event("press", panel="rocker")["switch"] == "bottom"
    terminal.resize(60, 40)
    view.send_signal(signal.SIGWINCH)
    terminal.expect("At 1/2 size")
    os.write(terminal.master, b"q")
    terminal.expect_restored()
    assert view.wait(PATIENCE) == 0


def test_view_redraws_by_itself_while_a_panel_scrolls(client, spawn, terminal):
    spawn("view", "frameless", **terminal.streams)
    terminal.expect("q quits")
    client.call("scroll frameless left speed=100")
    for _ in range(5):
        terminal.expect("\033[10H")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_view_restores_the_terminal_on_a_signal(spawn, terminal, number):
    # A shell's background jobs inherit ignored signals.
    view = spawn("view", preexec_fn=lambda: signal.signal(number, signal.SIG_DFL), **terminal.streams)
    terminal.expect("q quits")
    view.send_signal(number)
    terminal.expect_restored()
    assert view.wait(PATIENCE) == -number


def test_view_restores_the_terminal_when_the_daemon_goes(daemon, spawn, terminal):
    view = spawn("view", **terminal.streams)
    terminal.expect("q quits")
    daemon.stop()
    terminal.expect_restored()
    assert view.wait(PATIENCE) == 1


@pytest.mark.parametrize("columns", [20, 80, 250])
def test_view_into_a_pipe_draws_once_within_the_width_in_256_colours(daemon, columns):
    daemon.ctl("fill", "key", "red")
    out = daemon.ctl("view", env={**os.environ, "COLUMNS": str(columns), "COLORTERM": ""}).stdout
    assert "38;5;196m" in out and "38;2;" not in out and all(f" {name} " in out for name in SIZES)
    assert max(len(line) for line in re.sub("\033.*?m", "", out).splitlines()) <= columns


def test_the_sheet_shows_each_panel_in_its_true_proportions(daemon, client, tmp_path):
    client.call("fill frameless red")
    daemon.ctl("view", "frameless", "--png", tmp_path / "one.png")
    daemon.ctl("view", "--png", tmp_path / "all.png")
    one = Image.open(tmp_path / "one.png").convert("RGB")
    left, top, right, bottom = one.getchannel("R").point(lambda red: red == 255).getbbox()
    wanted = 96 / 64 * client.panel("frameless")["pixel_aspect"]
    assert (right - left) / (bottom - top) == pytest.approx(wanted, rel=.01)
    assert Image.open(tmp_path / "all.png").width > 2 * one.width


def test_a_terminal_is_never_sent_a_png_and_is_told_the_size_of_a_stream(spawn, terminal):
    assert spawn("snapshot", "key", "-", **terminal.streams).wait(PATIENCE) == 2
    spawn("stream", "key", "display", stdin=subprocess.DEVNULL, stderr=terminal.slave)
    terminal.expect("128x48 pixels, 18432 bytes")


def test_the_manuals_film_is_of_the_size_of_its_key(daemon):
    width, height, words = re.search(r"scale=(\d+):(\d+) .*\n +oledctl (stream key.*)", (SOURCE / "man/oledctl.1.scd").read_text()).groups()
    picture = noise((int(width), int(height)))
    daemon.ctl(*words.split(), input=picture.tobytes(), text=False)
    assert same(daemon.client.snapshot("key"), picture)

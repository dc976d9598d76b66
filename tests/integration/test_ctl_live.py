"""The verbs of oledctl that keep running: watch, press --hold, view and stream."""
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

from harness import FOUR_BY_FOUR, PATIENCE, SIZES, SOURCE, board, eventually, noise, pad, program, same, with_switches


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


@pytest.mark.parametrize("panel", ["key", "rocker", "rocker:top", "pictiva"])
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


def screen_of(terminal, last_words):
    """The rows of the first screenful, by their numbers."""
    eventually(lambda: terminal.drain() or last_words.encode() in terminal.output)
    pieces = re.split(r"\033\[(\d+)H\033\[K", re.sub(r"\033\[[\d;]*m", "", terminal.output.decode(errors="replace")))
    return dict(zip(map(int, pieces[1::2]), pieces[2::2]))


def names_by_row(lines):
    return [names for line in lines if (names := re.findall(r"k\d+", line))]


@pytest.mark.parametrize("places, second", [(FOUR_BY_FOUR, "k5"), ([None] * 16, "k2")])
def test_view_draws_sixteen_keys_four_by_four_in_80_by_24(daemon, spawn, terminal, places, second):
    daemon.configure(pad(places))
    terminal.resize(80, 24)
    spawn("view", **terminal.streams)
    screen = screen_of(terminal, "q quits")
    rows = names_by_row(screen.values())
    assert [len(row) for row in rows] == [4] * 4 and rows[0][:2] == ["k1", second]
    assert max(screen) <= 24 and max(map(len, screen.values())) <= 80
    assert sum(bool(re.search("[▀-▟]", line)) for line in screen.values()) == 20
    events = daemon.subscribe()
    os.write(terminal.master, b"2")
    assert events.event("press")["panel"] == second


def test_a_small_key_in_view_has_two_pixels_across_each_cell(daemon):
    daemon.configure(pad([(1, column) for column in range(1, 5)]))
    daemon.client.call("fill all black")
    daemon.client.call("draw k1 rectangle 0 0 2 48 fill=red")
    out = daemon.ctl("view", env={**os.environ, "COLUMNS": "70", "COLORTERM": "truecolor"}).stdout
    assert out.count("\033[38;2;255;0;0m\033[48;2;0;0;0m▌") == 6


def test_view_wraps_a_board_that_is_too_wide_and_says_so(daemon, spawn, terminal):
    daemon.configure(pad([(1, column) for column in range(1, 13)]))
    terminal.resize(80, 24)
    spawn("view", **terminal.streams)
    screen = screen_of(terminal, "Not in position")
    assert sum(map(len, names_by_row(screen.values()))) == 12 and max(map(len, screen.values())) <= 80


@pytest.mark.parametrize("count, rows", [(3, [3]), (4, [2, 2]), (7, [3, 3, 1]), (8, [4, 4])])
def test_like_panels_without_positions_make_a_pad(daemon, count, rows):
    daemon.configure(pad([None] * count))
    out = daemon.ctl("view", env={**os.environ, "COLUMNS": "400"}).stdout
    assert [len(row) for row in names_by_row(out.splitlines())] == rows


def test_view_keeps_an_empty_cell_and_narrows_empty_columns(daemon):
    daemon.configure(pad([(9, 4), (8, 3), (8, 64)]))
    out = re.sub("\033.*?m", "", daemon.ctl("view", env={**os.environ, "COLUMNS": "400"}).stdout)
    assert {name: line.index(f"╭ {name}") for line in out.splitlines() for name in re.findall(r"k\d", line)} == {
        "k2": 0, "k1": 67, "k3": 136}


def test_the_sheet_follows_positions_and_has_a_limit(daemon, tmp_path):
    daemon.configure(pad([(2, 1), (1, 2)]))
    daemon.client.call("fill k2 blue")
    daemon.client.call("fill k1 red")
    daemon.ctl("view", "--png", tmp_path / "pad.png")
    sheet = Image.open(tmp_path / "pad.png").convert("RGB")
    _, top, right, _ = sheet.getchannel("R").point(lambda red: red == 255).getbbox()
    assert right < sheet.width / 2 and top > sheet.height / 2
    daemon.configure(pad([(2 * i, 2 * i) for i in range(1, 25)], "os128064pk16"))
    assert "at most 64 megapixels" in daemon.ctl("view", "--png", tmp_path / "pad.png", check=False).stderr


@pytest.mark.parametrize("places, words, size, corners", [
    ([(3, 4), (2, 2), (1, 1)], "k1 k2 --gap 2", (196, 98), {"k1": (132, 50), "k2": (0, 0)}),
    ([(2, 1), (1, 2)], "all", (128, 96), {"k1": (0, 48), "k2": (64, 0)}),
    ([(2, 1), (1, 2)], "k1 k2 --columns 2", (128, 48), {"k1": (0, 0), "k2": (64, 0)}),
    ([None] * 4, "all", (128, 96), {"k2": (64, 0), "k3": (0, 48)}),
    ([None] * 4, "k1 k2 k3 k4", (256, 48), {"k2": (64, 0), "k3": (128, 0)}),
    (FOUR_BY_FOUR, "all --gap 20", (316, 252), {"k2": (0, 68), "k16": (252, 204)}),
])
def test_a_stream_follows_positions_unless_it_is_given_columns(daemon, places, words, size, corners):
    daemon.configure(pad(places))
    picture = noise(size)
    daemon.ctl("stream", *words.split(), input=picture.tobytes(), text=False)
    for name, (x, y) in corners.items():
        assert same(daemon.client.glass(name), picture.crop((x, y, x + 64, y + 48))), name


def test_a_stream_ends_with_an_error_when_a_reload_rotates_its_panel(daemon, spawn):
    daemon.configure(board(("key", "isc15anp4-30k", "")))
    stream, picture = spawn("stream", "key", stdin=subprocess.PIPE, stderr=subprocess.PIPE), noise((64, 48))
    os.write(stream.stdin.fileno(), picture.tobytes())
    eventually(lambda: same(daemon.client.snapshot("key"), picture))
    daemon.reload(board(("key", "isc15anp4-30k", "rotate = 90")))
    daemon.client.call("fill key blue")
    os.write(stream.stdin.fileno(), picture.tobytes())
    assert stream.wait(PATIENCE) == 1
    assert b"is 48x64 pixels, not 64 wide" in os.read(stream.stderr.fileno(), 4096)
    assert daemon.client.snapshot("key").getcolors() == [(48 * 64, (0, 0, 255))]


def test_a_stream_over_panels_that_lie_far_apart_needs_a_size(daemon):
    daemon.configure(pad([(1, 1), (1, 64)]))
    assert "give --size" in daemon.ctl("stream", "all", "--gap", 100, input="", check=False).stderr
    daemon.ctl("stream", "all", "--gap", 100, "--size", "2x1", input=b"\xff\0\0\0\0\xff", text=False)
    assert [daemon.client.glass(name).getpixel((9, 9)) for name in ["k1", "k2"]] == [(255, 0, 0), (0, 0, 255)]


def test_view_has_a_key_for_each_of_twenty_switches(daemon, spawn, terminal):
    names = ["main", "top", "middle", "bottom", *(f"button-{i}" for i in range(16))]
    daemon.configure(board(with_switches("menu", "os128064pk16", *names)))
    terminal.resize(80, 24)
    spawn("view", **terminal.streams)
    keys = {name: key for key, name in re.findall(r"\[(\w)\]([\w-]+)", "\n".join(screen_of(terminal, "q quits").values()))}
    assert set(keys) == set(names)
    events = daemon.subscribe()
    os.write(terminal.master, keys["button-15"].encode())
    assert events.event("press")["switch"] == "button-15"


@pytest.mark.parametrize("switches, usual", [(["ok"], "ok"), (["left", "middle"], "middle"), (["middle", "main"], "main")])
def test_a_hold_that_names_no_switch_waits_for_the_usual_one(daemon, spawn, switches, usual):
    daemon.configure(board(with_switches("menu", "os128064pk16", *switches)))
    events, hold = daemon.subscribe(), spawn("press", "menu", "--hold")
    assert events.event("press")["switch"] == usual
    for other in set(switches) - {usual}:
        daemon.ctl("press", f"menu:{other}")
    assert daemon.client.panel("menu")["pressed"] == [usual]
    daemon.ctl("release", "menu")
    assert hold.wait(PATIENCE) == 0


def test_a_hold_ends_however_its_switch_was_spelt(daemon, spawn):
    daemon.configure(board(with_switches("menu", "os128064pk16", "ok", "go-back")))
    events, hold = daemon.subscribe(), spawn("press", "menu:Go_Back", "--hold")
    assert events.event("press")["switch"] == "go-back"
    daemon.ctl("release", "menu:go-back")
    assert hold.wait(PATIENCE) == 0


def test_switches_of_any_name_are_completed(daemon):
    daemon.configure(board(with_switches("menu", "os128064pk16", "left", "right"), with_switches("bell", "isc01p-30k", "ring")))
    for typed, offered in [("menu:r", "menu:right\n"), ("bell:", "bell:ring\n"), ("b", "bell\n")]:
        assert subprocess.check_output([program("oledctl"), "--complete", "--socket", daemon.socket, "press", typed], text=True) == offered

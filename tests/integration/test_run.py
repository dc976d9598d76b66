"""oledctl run, and the recipes that it runs."""
import contextlib
import os
import re
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest
from PIL import ImageColor

from harness import PATIENCE, SOURCE, board, eventually, program, same

KEY = "[start]\nkey = a\n[state a]\n"
# Stands in for the sound server, and answers as its tool does.
PACTL = """#!/bin/sh
cd "$(dirname "$0")"
case $1 in
get-source-mute) echo "Mute: $(cat mute 2>/dev/null || echo no)" ;;
set-source-mute) if [ "$3" = 1 ] || { [ "$3" = toggle ] && ! grep -qs yes mute; }; then echo yes; else echo no; fi >new && mv new mute ;;
get-sink-volume) v=$(cat volume 2>/dev/null || echo 50); printf 'Volume: left: 3 /  %s%% / -1 dB,   right: 3 /  99%%\\n  balance 0\\n' "$v" ;;
set-sink-volume) echo $(($(cat volume 2>/dev/null || echo 50) ${3%\\%})) >new && mv new volume ;;
esac
"""


class Runner:
    def __init__(self, daemon, deck, folder):
        self.deck, self.folder = deck, folder
        path = f"{folder}:{os.path.dirname(program('oledctl'))}:{os.environ['PATH']}"
        with open(folder / "log", "w") as log:
            self.process = subprocess.Popen([program("oledctl"), "--socket", daemon.socket, "run", deck],
                                            stderr=log, stdin=subprocess.DEVNULL, env={**os.environ, "PATH": path})

    def log(self):
        return (self.folder / "log").read_text()

    def until(self, words, count=1):
        eventually(lambda: self.log().count(words) >= count or self.process.poll() is not None)
        assert self.log().count(words) >= count, self.log()
        return self

    def done(self, count):
        """What the commands have appended to the file "done", once that is so many lines."""
        path = self.folder / "done"
        return eventually(lambda: path.exists() and len(lines := path.read_text().splitlines()) >= count and lines)

    def close(self):
        if self.process.poll() is None:
            self.process.terminate()
            assert self.process.wait(PATIENCE) == 0, self.log()
        assert "runtime error" not in self.log() and "Sanitizer" not in self.log()


@pytest.fixture
def run(start_daemon, tmp_path):
    """Asks for start_daemon so that runners end before their daemons."""
    (tmp_path / "pactl").write_text(PACTL)
    (tmp_path / "pactl").chmod(0o755)
    with contextlib.ExitStack() as stack:
        def start(daemon, deck, wait=True):
            if isinstance(deck, str):
                (tmp_path / "deck.ini").write_text(deck)
                deck = tmp_path / "deck.ini"
            runner = Runner(daemon, deck, tmp_path)
            stack.callback(runner.close)
            return runner.until("running") if wait else runner
        yield start


def until_value(client, name, text):
    eventually(lambda: client.json("values")["values"].get(name) == text)


def until_state(client, panel, state):
    eventually(lambda: client.panel(panel)["state"] == state)


def is_alive(pid):
    with contextlib.suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"


def test_a_command_is_the_shells_and_gets_values_only_as_variables(daemon, client, run):
    runner = run(daemon, "[value my-note]\n" + KEY +
                 'run = echo "$OLEDD_PANEL $OLEDD_SWITCH $OLEDD_STATE {my-note} $OLEDD_VALUE_MY_NOTE" \' ; # \' >>done ; true\n')
    client.call('set my-note "$(echo x); y"')
    client.call("press key")
    assert runner.done(1) == ["key main a {my-note} $(echo x); y  ; # "]


def test_each_trigger_has_its_action_and_belongs_to_the_state_that_took_the_press(daemon, client, run):
    actions = "".join(f"run{cue} = echo $OLEDD_STATE{cue} >>done\n" for cue in ("", "-hold", "-release", "-top", "-end"))
    runner = run(daemon, f"[start]\nrocker = a\n[state a]\non-press = b\ninterval = 1h\n{actions}"
                         "[state b]\ninterval = 100ms\non-end = a\nrun-end = echo b-end >>done\nrun-release = echo wrong >>done\n")
    client.call("press rocker top")
    assert runner.done(1) == ["a-top"]
    client.call("press rocker hold=yes")
    assert runner.done(2)[1:] == ["a-hold"] and client.panel("rocker")["state"] == "a"
    client.call("release rocker")
    assert runner.done(3)[2:] == ["a-release"]
    client.call("press rocker")
    assert sorted(runner.done(6)[3:]) == ["a", "a-release", "b-end"]


def test_nothing_is_done_under_a_layer_in_a_pause_or_for_a_cancelled_release(daemon, client, run):
    runner = run(daemon, KEY + "run = echo press >>done\nrun-release = echo release >>done\n[state z]\nrun = echo last >>done\n")
    for line in ("fill key red layer=1", "press key", "clear key layer=1", "fill key red for=1h", "press key", "goto key a",
                 "pause", "press key", "resume"):
        client.call(line)
    with daemon.connect() as dying:
        dying.call("press key hold=yes")
        runner.done(1)
        events = daemon.subscribe()
    events.event("release", cancelled="yes")
    client.call("goto key z")
    client.call("press key")
    assert runner.done(2) == ["press", "last"]


def test_values_come_from_files_commands_and_the_system(daemon, client, run, tmp_path):
    (tmp_path / "temp").write_bytes(b"\xef\xbb\xbf 41500\r\nmore\n")
    os.mkfifo(tmp_path / "pipe")
    runner = run(daemon, KEY + "[value temp]\nfile = temp\nevery = 50ms\nscale = 0.001\n[value once]\ncommand = printf 'a\\nb'\nevery = 1h\n"
                               "[value lines]\ncommand = cat pipe\n[value cpu]\nsystem = cpu\n[value memory]\nsystem = memory\n")
    until_value(client, "temp", "41.5")
    until_value(client, "once", "a")
    assert 0 < int(eventually(lambda: client.json("values")["values"]["memory"])) < 100
    assert 0 <= int(eventually(lambda: client.json("values")["values"]["cpu"])) <= 100
    with open(tmp_path / "pipe", "w", buffering=1) as pipe:
        for line in ("one", "two"):
            pipe.write(line + "\n")
            until_value(client, "lines", line)
    until_value(client, "lines", None)
    (tmp_path / "temp").unlink()
    until_value(client, "temp", None)
    time.sleep(.3)
    assert runner.log().count("deck.ini:5: ") == 1 and "deck.ini:12: the command has ended" in runner.log()
    runner.close()
    assert set(client.json("values")["values"].values()) == {None}


def test_bad_commands_hold_nothing_up_are_logged_and_end_with_their_children(daemon, client, run):
    runner = run(daemon, "[start]\nkey = a\nframeless = b\nrocker = c\n[state a]\nrun = trap '' TERM; sleep 99 & echo $! >>done; wait\n"
                         "[state b]\nrun = sleep 99 >/dev/null 2>&1 & echo $! >>done; exit 3\n[state c]\nrun = yes\n"
                         "[value flood]\ncommand = yes 7\n")
    client.call("press rocker")
    for _ in range(9):
        client.call("press key")
    runner.until("deck.ini:6: not started")
    client.call("press frameless")
    runner.until("deck.ini:8: the command failed with status 3").until("deck.ini:10: the command says much more")
    until_value(client, "flood", "7")
    children = runner.done(9)
    assert len(children) == 9 and all(map(is_alive, children)) and len(runner.log().splitlines()) < 20
    runner.close()
    eventually(lambda: not any(map(is_alive, children)))


@pytest.mark.soak
def test_a_hung_command_of_a_value_is_killed_and_tried_again(daemon, client, run):
    runner = run(daemon, KEY + "[value v]\ncommand = echo $$ >>done; [ $(wc -l <done) -gt 1 ] || sleep 99; echo back\nevery = 1s\n")
    until_value(client, "v", "back")
    assert "deck.ini:5: the command did not end in time" in runner.log() and not is_alive(runner.done(1)[0])


def test_it_outlives_the_daemon_and_replays_nothing(daemon, run):
    daemon.stop()
    runner = run(daemon, KEY + "run = echo press >>done\nrun-release = echo release >>done\n[value v]\ncommand = echo 5\nevery = 1h\n", wait=False)
    runner.until("waiting")
    daemon.start()
    runner.until("running")
    daemon.client.call("press key hold=yes")
    runner.done(1)
    daemon.kill()
    until_value(daemon.start().client, "v", "5")
    runner.until("running", 2)
    daemon.client.call("press key")
    assert sorted(runner.done(3)) == ["press", "press", "release"]

    daemon.stop()
    subprocess.run(["rm", "-r", daemon.store], check=True)
    until_state(daemon.start().client, "key", "a")


def test_a_saved_file_is_taken_up_unless_it_is_broken(daemon, client, run):
    deck = KEY + "on-press = b\n[state b]\nrun = echo {} >>done\n"
    runner = run(daemon, deck.format("one"))
    client.call("press key")
    runner.deck.write_text(deck.format("two") + "colr = red\n")
    runner.until("deck.ini:7: a state has no key").until("goes on as it was")
    client.call("press key")
    runner.done(1)
    (runner.folder / "saved").write_text(deck.format("three"))
    (runner.folder / "saved").rename(runner.deck)
    runner.until("running", 2)
    client.call("press key")
    assert runner.done(2) == ["one", "three"]
    runner.deck.write_text(KEY.replace(" a", " new"))
    until_state(client, "key", "new")


@pytest.mark.parametrize("while_away", [False, True])
def test_it_gives_way_to_another_deck(daemon, run, while_away):
    runner = run(daemon, KEY + "run = true\n")
    if while_away:
        runner.process.send_signal(signal.SIGSTOP)
        daemon.restart()
    daemon.ctl("deck", "load", SOURCE / "examples/decks/animation" if while_away else runner.deck)
    runner.process.send_signal(signal.SIGCONT)
    assert runner.process.wait(PATIENCE) == 0 and "another deck has been loaded" in runner.log()


def test_of_two_that_start_together_one_stays(daemon, run):
    daemon.stop()
    runners = [run(daemon, KEY + "run = true\n", wait=False) for _ in range(2)]
    time.sleep(.5)
    daemon.start()
    eventually(lambda: any(runner.process.poll() is not None for runner in runners))
    time.sleep(.5)
    assert sorted(runner.process.poll() is None for runner in runners) == [False, True]


def test_a_release_is_not_lost_when_the_file_is_saved_during_the_press(daemon, client, run):
    runner = run(daemon, KEY + "run-release = echo shut >>done\n")
    client.call("press key hold=yes")
    runner.deck.write_text(runner.deck.read_text() + "text = New\n")
    runner.until("running", 2)
    client.call("release key")
    assert runner.done(1) == ["shut"]


def test_an_action_for_a_hold_moves_nothing(daemon, client, run):
    runner = run(daemon, KEY + "on-press = b\nrun-hold = echo held >>done\n[state b]\n")
    client.call("press key hold=yes")
    client.call("goto key b")
    assert runner.done(1) and client.panel("key")["state"] == "b"


@pytest.mark.parametrize("interruption", ["pause", "save"])
def test_a_press_whose_move_is_dropped_runs_no_command(start_daemon, run, interruption):
    daemon = start_daemon(board(("key", "isc15anp4-30k", "hold-after = 10s")))
    deck = (KEY + "on-press = b\nrun = echo short >>done\nrun-hold = echo held >>done\nrun-release = echo up >>done\n"
            "[state b]\nrun = echo last >>done\n")
    runner = run(daemon, deck)
    daemon.client.call("press key hold=yes")
    if interruption == "pause":
        daemon.client.call("pause")
        daemon.client.call("resume")
    else:
        runner.deck.write_text(deck + "text = B\n")
        runner.until("running", 2)
    daemon.client.call("release key")
    assert daemon.client.panel("key")["state"] == "a"
    daemon.client.call("goto key b")
    daemon.client.call("press key")
    expected = ["last"] if interruption == "pause" else ["last", "up"]
    eventually(lambda: set(expected) <= set(runner.done(1)))
    assert sorted(runner.done(1)) == expected


def test_a_folder_that_is_replaced_is_watched_again(daemon, client, run, tmp_path):
    for name in ("a", "new"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "deck.ini").write_text(KEY.replace(" a", f" {name}"))
    run(daemon, tmp_path / "a")
    (tmp_path / "a").rename(tmp_path / "old")
    (tmp_path / "new").rename(tmp_path / "a")
    until_state(client, "key", "new")


def test_each_line_of_a_short_burst_is_a_value(daemon, client, run):
    run(daemon, KEY + "when = door == open then b\n[state b]\n[value door]\ncommand = printf 'open\\nshut\\n'; sleep 99\n")
    until_value(client, "door", "shut")
    assert client.panel("key")["state"] == "b"


def test_a_deck_that_is_broken_or_missing_at_the_start_is_a_failure(daemon, run, tmp_path):
    for deck, why in [(KEY + "colr = red\n", "deck.ini:4:"), (tmp_path / "none.ini", "No such file")]:
        runner = run(daemon, deck, wait=False)
        assert runner.process.wait(PATIENCE) == 1 and why in runner.log()


@pytest.mark.skipif(os.access("/dev/uinput", os.W_OK), reason="it would type on this machine")
def test_where_keys_cannot_be_typed_it_says_how_and_does_the_rest(daemon, client, run):
    runner = run(daemon, KEY + "key = F13\nrun = echo press >>done\n")
    client.call("press key")
    assert runner.done(1) and re.search(r'deck.ini:4: no keys can be typed.*"sudo (modprobe|usermod)', runner.log())


def test_watch_follows_across_a_restart(daemon):
    with subprocess.Popen([program("oledctl"), "--socket", daemon.socket, "watch", "--follow", "--events", "value"],
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as watch:
        os.set_blocking(watch.stdout.fileno(), False)
        for name in ("before", "after"):
            eventually(lambda: daemon.client.call(f"set {name} {time.monotonic()}") or name.encode() in (watch.stdout.read() or b""))
            daemon.restart()
        watch.terminate()


RECIPES = SOURCE / "examples/decks"
README_BOARD = re.search(r"```ini\n(.*?)```", (SOURCE / "README.md").read_text(), re.S)[1].replace("\n   ", "\n").strip()
SIXTEEN_KEYS = (SOURCE / "conf/sixteen-keys.conf").read_text()


@pytest.mark.parametrize("deck", sorted(RECIPES.iterdir()), ids=lambda path: path.name)
def test_an_example_runs_on_the_board_that_it_names_and_is_the_recipes_text(start_daemon, run, deck, tmp_path):
    heading, _, text = (deck / "deck.ini").read_text().split("\n", 2)
    boards = {"README": README_BOARD, "sixteen": SIXTEEN_KEYS, "one panel": board(("m", "os128064pk16", ""))}
    daemon = start_daemon(next((config for words, config in boards.items() if words in heading), None))
    assert "0 warnings" in daemon.ctl("deck", "check", deck).stdout
    run(daemon, deck)
    assert any(panel["state"] for panel in daemon.client.json("status")["panels"])
    page = (SOURCE / "docs/recipes.md").read_text()
    for _ in range(2):
        daemon.ctl("deck", "export", tmp_path / "export")
        daemon.ctl("deck", "load", tmp_path / "export")
        shutil.rmtree(tmp_path / "export")
    assert (f"```ini\n{text}```" in page) == ("one panel" not in heading and deck.name not in ("animation", "demo", "menu"))


def test_the_launchers_program_outlives_the_runner(start_daemon, run, tmp_path):
    (tmp_path / "firefox").write_text(f"#!/bin/sh\nfor i in $(seq 600); do echo log; echo log >&2; echo $$ >>{tmp_path}/done; sleep .1; done\n")
    (tmp_path / "firefox").chmod(0o755)
    daemon = start_daemon(README_BOARD)
    runner = run(daemon, RECIPES / "launcher")
    daemon.client.call("press mute")
    pid = int(runner.done(1)[0])
    runner.close()
    assert set(runner.done(len(runner.done(1)) + 2)) == {str(pid)}
    os.killpg(pid, signal.SIGKILL)


def until_colour(client, panel, colour):
    """Of the panel's corner, as near as its depth allows."""
    eventually(lambda: all(abs(a - b) < 12 for a, b in zip(client.glass(panel).getpixel((0, 0)), ImageColor.getrgb(colour))))


def test_the_mute_key_follows_the_microphone(start_daemon, run, tmp_path):
    daemon = start_daemon(README_BOARD)
    run(daemon, RECIPES / "mute")
    until_value(daemon.client, "muted", "no")
    live = daemon.client.glass("mute")
    for colour in ("darkred", "black"):
        daemon.client.call("press mute")
        until_colour(daemon.client, "mute", colour)
    (tmp_path / "mute").write_text("yes")
    until_colour(daemon.client, "mute", "darkred")
    (tmp_path / "hung").write_text("#!/bin/sh\nexec sleep 99\n")
    (tmp_path / "hung").chmod(0o755)
    (tmp_path / "hung").rename(tmp_path / "pactl")
    until_colour(daemon.client, "mute", "black")
    assert not same(daemon.client.glass("mute"), live) and daemon.client.json("store list")["deck"]["states"] == ["mic"]


def test_the_router_sends_each_input_to_the_output_that_was_chosen_at_its_press(start_daemon, run, tmp_path):
    (tmp_path / "feed").write_text('{"pgm": 2, "pvw": 7, "aux": 14}\n')
    (tmp_path / "routerctl").write_text(f'#!/bin/sh\ncd {tmp_path}\n[ $1 = route ] || exec tail -f feed\necho $2 $3 >>done\n')
    (tmp_path / "routerctl").chmod(0o755)
    daemon = start_daemon(SIXTEEN_KEYS)
    runner, client = run(daemon, RECIPES / "router"), daemon.client
    for panel, colour in [("k2", "red"), ("k7", "green"), ("k14", "blue"), ("k1", "black")]:
        until_colour(client, panel, colour)
    for line in ("press k3", "press k13", "press k4", "press k15", "press k16 hold=yes", "press k5"):
        client.call(line)
    assert sorted(runner.done(3)) == ["17 AUX", "3 PVW", "4 PGM"]
    for panel, colour in [("k2", "green"), ("k7", "black"), ("k14", "black"), ("k15", "blue"), ("k16", "white")]:
        until_colour(client, panel, colour)
    client.call("release k16")
    with open(tmp_path / "feed", "a") as feed:
        feed.write('{"pgm": 4, "pvw": 3, "aux": 17}\n')
    until_colour(client, "k4", "red")
    assert len((RECIPES / "router/deck.ini").read_text().splitlines()) < 50


def test_the_timer_counts_down_with_no_runner(daemon):
    daemon.ctl("deck", "load", RECIPES / "timer")
    for switch in ("bottom", "bottom", "top"):
        daemon.client.call(f"press rocker {switch}")
    client = daemon.restart().client
    events = daemon.subscribe("value")
    client.call("press rocker middle")
    assert [events.event("value")["value"] for _ in range(2)] == ["240", "239"]
    client.call("set left 1")
    until_state(client, "rocker", "done")


def test_push_to_talk_mutes_again_on_release(start_daemon, run, tmp_path):
    (tmp_path / "mute").write_text("yes")
    daemon = start_daemon(README_BOARD)
    run(daemon, RECIPES / "push-to-talk")
    daemon.client.call("press mute hold=yes")
    until_state(daemon.client, "mute", "talking")
    daemon.client.call("release mute")
    until_state(daemon.client, "mute", "quiet")


def test_the_rocker_sets_the_volume(daemon, client, run):
    run(daemon, RECIPES / "volume")
    for switch, volume in [("top", "55"), ("bottom", "50")]:
        client.call(f"press rocker {switch}")
        until_value(client, "volume", volume)


def test_an_alert_lasts_until_it_is_acknowledged(daemon, client, run):
    run(daemon, RECIPES / "alert")
    daemon.ctl("set", "door", "open")
    assert client.panel("frameless")["state"] == "alarm"
    client.call("press frameless")
    until_state(client, "frameless", "calm")


def test_the_demo_has_live_values_pages_and_an_action(daemon, client, run):
    run(daemon, RECIPES / "demo")
    eventually(lambda: client.json("values")["values"]["cpu"])
    client.call("press rocker top")
    until_value(client, "level", "60")
    client.call("press frameless")
    assert client.panel("pictiva")["state"] == "photo"


def test_a_named_switch_has_actions_of_its_own(start_daemon, run):
    daemon = start_daemon(board(("key", "isf15acp4", "switch-left = L\nswitch-right = R")))
    runner = run(daemon, KEY + "run-left = echo $OLEDD_SWITCH >>done\nrun = echo press >>done\n")
    for name in ("right", "left"):
        daemon.client.call(f"press key {name}")
    assert runner.done(1) == ["left"]

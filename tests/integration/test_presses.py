"""What a press began is ended, whatever happens to the panel, the daemon or the runner."""
import random
import re
import signal
import subprocess
import time

import pytest

from harness import PATIENCE, board, eventually, program
from test_run import KEY, PACTL, README_BOARD, RECIPES, run, until_state, until_value  # noqa: F401

__all__ = ["run"]


def ends(daemon, runner):
    def reload_deck():
        runner.deck.write_text(runner.deck.read_text().replace("quiet", "silent"))
        runner.until("running", 2)
        daemon.client.call("release mute")

    def load_another():
        (runner.folder / "other.ini").write_text("[start]\nmute = a\n[state a]\n")
        daemon.ctl("deck", "load", runner.folder / "other.ini")

    def unplug():
        """The bus is only written, so the daemon learns of it at the next change of the picture."""
        daemon.client.call("simulate mute unplug")
        daemon.client.call("fill mute red layer=1")

    return {"release": lambda: daemon.client.call("release mute"),
            "unplugged panel": unplug,
            "panel taken out of the configuration": lambda: daemon.reload(README_BOARD.replace("[panel mute]", "[panel other]")),
            "pause": lambda: daemon.client.call("pause"),
            "stopped daemon": daemon.stop, "killed daemon": daemon.kill, "stopped runner": runner.close,
            "saved deck": reload_deck, "other deck": load_another}


@pytest.fixture
def talk(start_daemon, run, tmp_path):
    """The recipe, with a pactl that is slow to unmute and notes each order."""
    (tmp_path / "mute").write_text("yes\n")
    (tmp_path / "pactl").write_text(PACTL.replace("set-source-mute)", 'set-source-mute) [ "$3" = 1 ] || sleep .15; echo $3 >>done;'))
    daemon = start_daemon(README_BOARD)
    return daemon, run(daemon, (RECIPES / "push-to-talk/deck.ini").read_text().replace("../..", str(RECIPES.parent)))


def test_push_to_talk_leaves_the_microphone_muted_after_a_quick_tap(talk, tmp_path):
    daemon, runner = talk
    for _ in range(2):
        daemon.client.call("press mute for=80ms")
    runner.done(4)
    runner.close()
    assert runner.done(4) == ["0", "1", "0", "1"] and (tmp_path / "mute").read_text() == "yes\n"


@pytest.mark.parametrize("end", ["release", "unplugged panel", "panel taken out of the configuration", "pause", "stopped daemon",
                                 "killed daemon", "stopped runner", "saved deck", "other deck"])
def test_push_to_talk_mutes_once_however_the_press_ends(talk, tmp_path, end):
    daemon, runner = talk
    daemon.client.call("press mute hold=yes")
    until_value(daemon.client, "muted", "no")
    ends(daemon, runner)[end]()
    runner.done(2)
    if end == "other deck":
        assert runner.process.wait(PATIENCE) == 0
    runner.close()
    assert runner.done(2) == ["0", "1"] and (tmp_path / "mute").read_text() == "yes\n"


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_real_runner_begins_and_ends_each_press_once_under_random_use(start_daemon, run, seed):
    chance, panels = random.Random(seed), ["k0", "k1"]
    daemon = start_daemon(board(*((name, "isc15anp4-30k", "hold-after = 10s") for name in panels)))

    def deck():
        return "[page one]\n* = a\n[page two]\n* = b\n" + "".join(
            f"[state {name}]\non-press = {chance.choice(['a', 'b', 'one', 'two', '[back]'])}\ntimeout = 50ms then {chance.choice('ab')}\n"
            f"run = sleep 0.0{chance.randrange(4)}; echo $OLEDD_PANEL begun >>done\nrun.finally = echo $OLEDD_PANEL ended >>done\n"
            for name in "ab")
    runner, starts, down, covered, taken = run(daemon, deck()), 1, set(), set(), dict.fromkeys(panels, 0)
    for _ in range(80):
        panel, what = chance.choice(panels), chance.randrange(20)
        if what < 13 and panel in down:
            daemon.client.call(f"release {panel}")
            down.remove(panel)
            if taken[panel]:
                eventually(lambda: runner.done(1).count(f"{panel} ended") >= taken[panel])
        elif what < 13:
            daemon.client.call(f"press {panel} hold=yes")
            down.add(panel)
            taken[panel] += panel not in covered
        elif what < 15:
            daemon.client.call(f"clear {panel} layer=1" if panel in covered else f"fill {panel} red layer=1")
            covered ^= {panel}
        elif what < 17:
            daemon.client.call(chance.choice(["page one", "page two", "pause"]))
            daemon.client.call("resume")
        else:
            if what == 17:
                runner.deck.write_text(deck())
            else:
                eventually(lambda: not any(taken.values()) or sum("begun" in line for line in runner.done(1)) == sum(taken.values()))
                daemon.kill() if what == 18 else daemon.stop()
                daemon.start()
                down, covered = set(), set()
            runner.until("running", starts := starts + 1)
    eventually(lambda: sum("begun" in line for line in runner.done(1)) == sum(taken.values()))
    runner.close()
    for panel in panels:
        assert [line[3:] for line in runner.done(1) if panel in line] == ["begun", "ended"] * taken[panel] and taken[panel] > 2


def test_a_release_runs_though_its_state_has_been_renamed_meanwhile(daemon, client, run):
    runner = run(daemon, KEY + "run-release = echo $OLEDD_STATE >>done\n")
    client.call("press key hold=yes")
    runner.deck.write_text(runner.deck.read_text().replace(" a", " b"))
    runner.until("running", 2)
    client.call("release key")
    assert runner.done(1) == ["a"]


def test_after_a_restart_of_the_daemon_the_same_deck_has_one_runner(daemon, run):
    old = run(daemon, KEY + "run = echo press >>done\n")
    old.process.send_signal(signal.SIGSTOP)
    daemon.restart()
    new = run(daemon, old.deck)
    old.process.send_signal(signal.SIGCONT)
    assert old.process.wait(PATIENCE) == 0
    daemon.client.call("press key")
    new.done(1)
    new.close()
    assert new.done(1) == ["press"]


def test_presses_that_a_suspended_runner_missed_are_dropped_and_logged(daemon, client, run):
    runner = run(daemon, KEY + "run = echo press >>done\nrun.finally = echo over >>done\n")
    runner.process.send_signal(signal.SIGSTOP)
    for _ in range(5):
        client.call("press key")
    time.sleep(2.2)
    runner.process.send_signal(signal.SIGCONT)
    runner.until("dropped")
    client.call("press key")
    runner.done(2)
    runner.close()
    assert runner.done(2) == ["press", "over"]


def test_the_actions_of_the_first_moments_are_not_lost(daemon, run):
    runner = run(daemon, KEY + "interval = 1ms\non-end = b\nrun-end = echo end >>done\nrun.enter = echo enter >>done\n"
                               "run.leave = echo leave >>done\n[state b]\n")
    lines = runner.done(3)
    assert sorted(lines) == ["end", "enter", "leave"] and lines.index("enter") < lines.index("leave")


def test_a_state_that_a_page_hands_to_another_panel_is_left_before_it_is_entered(daemon, client, run):
    runner = run(daemon, "[page p]\nkey = a\nrocker = x\n[page q]\nkey = x\nrocker = a\n[state x]\n"
                         "[state a]\nrun.enter = echo on >>done\nrun.leave = sleep .2; echo off >>done\n")
    runner.done(1)
    client.call("page q")
    assert runner.done(3) == ["on", "off", "on"]


def test_a_covered_state_still_comes_to_its_end(daemon, client, run):
    client.call("fill key red layer=1")
    assert run(daemon, KEY + "interval = 50ms\nrun-end = echo end >>done\n").done(3)


def test_a_command_that_fails_in_ever_new_ways_is_logged_ten_times_a_minute(daemon, run):
    runner = run(daemon, KEY + "[value v]\ncommand = echo $$ >>done; echo no $$ >&2; exit 1\nevery = 10ms\n")
    runner.done(40)
    assert 1 <= runner.log().count("deck.ini:5") <= 11


def test_a_value_that_was_set_in_another_case_reaches_the_commands(daemon, client, run):
    client.call("set TEMP 5")
    runner = run(daemon, "[value temp]\n" + KEY + "run = echo $OLEDD_VALUE_TEMP >>done\n")
    client.call("press key")
    runner.done(1)
    client.call("set Temp 6")
    client.call("press key")
    assert runner.done(2) == ["5", "6"]


def test_a_link_that_an_editor_replaces_with_a_file_is_still_watched(daemon, client, run, tmp_path):
    (tmp_path / "real").mkdir()
    (tmp_path / "real/deck.ini").write_text(KEY.replace(" a", " s0"))
    (tmp_path / "link.ini").symlink_to("real/deck.ini")
    run(daemon, tmp_path / "link.ini")
    for turn, path in enumerate(["real/deck.ini", "link.ini", "link.ini"]):
        subprocess.run(["sed", "-i", f"s/s{turn}/s{turn + 1}/", tmp_path / path], check=True)
        until_state(client, "key", f"s{turn + 1}")


def test_a_reload_that_turns_one_panel_leaves_the_states_of_the_others(start_daemon, run):
    daemon = start_daemon(board(("key", "isc15anp4-30k", ""), ("side", "isc15anp4-30k", "")))
    runner = run(daemon, "[start]\n* = a\n[state a]\ntext = A\non-press = b\n[state b]\nrun = echo b >>done\n")
    daemon.client.call("press key")
    daemon.reload(board(("key", "isc15anp4-30k", ""), ("side", "isc15anp4-30k", "rotate = 90")))
    runner.until("running", 2)
    daemon.client.call("press key")
    assert runner.done(1) == ["b"] and daemon.client.panel("side")["state"] == "a"


def test_a_deck_file_has_every_trigger(start_daemon, run):
    daemon = start_daemon(board(("key", "isf15acp4", "switch-left = L\nhold-after = 100ms\nrepeat-every = 50ms"), ("lamp", "isc01p-30k", "")))
    runner = run(daemon, KEY + "on-left.hold = b\nrun-left.repeat = echo repeat >>done\nrun-left.release = echo up >>done\n"
                               "[state b]\non.enter = lamp:c\non.leave = lamp:d\ntimeout = 200ms then [back]\n[state c]\n[state d]\n")
    events = daemon.subscribe("state")
    daemon.client.call("press key left hold=yes")
    runner.done(6)
    assert [f"{event['panel']} {event['state']}" for event in events.events_so_far("state")] == ["key b", "lamp c"]
    daemon.client.call("release key left")
    until_state(daemon.client, "lamp", "d")
    assert daemon.client.panel("key")["state"] == "a" and runner.done(7).count("up") == 1


def test_the_older_meaning_of_a_spelling_stands(start_daemon, run):
    daemon = start_daemon(board(("key", "isf15acp4", "switch-enter = E\nswitch-left-hold = L")))
    run(daemon, "[value a]\n[value b]\n" + KEY + "text = {a+b}\non-enter = back\n[state back]\non-left-hold = c\n"
                "[state c]\nwhen = a == b then back\n")
    client = daemon.client
    for line, state in [("set b 1", "a"), ("set a 1", "a"), ("press key enter", "back"), ("press key left-hold", "c"), ("set a b", "back")]:
        client.call(line)
        assert client.panel("key")["state"] == state, line
    assert client.call("deck export").startswith(b"oledd-bundle 2") and b"face a" not in client.call("deck export")


def test_the_trace_says_why_a_press_did_what_it_did_or_nothing(start_daemon, run, tmp_path):
    daemon = start_daemon(board(("key", "isf15acp4", "switch-left = L\nswitch = S")))
    runner = run(daemon, "[value n]\ndefault = 0\n" + KEY + "set = n += 1\non-press = b\nrun = exit 3\n[state b]\nrun = true\n")
    path = tmp_path / "trace"
    with open(path, "w") as out, subprocess.Popen([program("oledctl"), "--socket", daemon.socket, "trace"], stdout=out) as trace:
        def says(pattern, *lines):
            start = len(path.read_text())
            for line in lines:
                daemon.client.call(line)
            eventually(lambda: re.search(pattern, path.read_text()[start:], re.S))
        try:
            eventually(lambda: daemon.client.call("press key left") or path.read_text())
            says(r"press of left: \[state a\] has no line", "press key left")
            says("covered by a higher layer", "fill key red layer=1", "press key", "clear key layer=1")
            says("paused", "pause", "press key", "resume")
            says(r"n .*1.*b.*deck.ini:8.*status 3", "press key")
            runner.close()
            says("no runner|oledctl run", "press key")
        finally:
            trace.terminate()

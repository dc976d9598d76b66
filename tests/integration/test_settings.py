"""Values that a deck changes: sets, limits, formulas, cases, documents and kept values."""
import json
import shutil
import subprocess
import time

import pytest

from harness import SOURCE, board, eventually, same
from test_run import run  # noqa: F401
from test_values import load, shows, states  # noqa: F401

__all__ = ["load", "run"]

KEY = "[start]\nkey = a\n[state a]\n"
VOLUME = """
[value volume]
range = -60..0
step = 2
unit = dB
default = -20
[value input]
choices = USB, Optical, "Line, rear"
[value loud]
formula = volume > -6 and input != "usb"
"""


def values(client):
    return client.json("values")["values"]


def test_a_stored_deck_counts_and_computes_with_no_runner(daemon, load):
    load(VOLUME + "[start]\nrocker = a\n[state a]\nset-top = volume += 9\nset-bottom = volume previous\n"
         "set-middle = input next\nset-middle.hold = volume = -30\n")
    client = daemon.restart().client
    assert values(client) == {"volume": "-20", "input": None, "loud": "no"}
    for switch, expected in [("top", "-11 None no"), ("top", "-2 None None"), ("top", "0 None None"), ("middle", "0 USB no"),
                             ("middle", "0 Optical yes"), ("bottom", "-2 Optical yes"), ("middle", "-2 Line, rear yes"),
                             ("middle", "-2 USB no"), ("middle for=1s", "-30 USB no")]:
        client.call(f"press rocker {switch}")
        assert " ".join(map(str, values(client).values())) == expected


def test_the_limits_hold_for_whoever_sets_a_value(start_daemon, bus, load):
    daemon = start_daemon(bus=bus)
    load(VOLUME + KEY, daemon)
    client, manager = daemon.client, ("org.oledd.Daemon1", "/org/oledd", "org.oledd.Manager1")
    for line, name, expected in [("set volume 7", "volume", "0"), ('set volume "-70,5 dB"', "volume", "-60"), ("set volume by=2.5", "volume", "-57.5"),
                                 ("unset volume", "volume", "-20"), ("set input optical", "input", "Optical")]:
        client.call(line)
        assert values(client)[name] == expected
    for line, why in [("set volume much", "not a number"), ("set input HDMI", "USB, Optical"), ("set loud 1", "formula"),
                      ("unset loud", "formula"), ("set other by=1", "not set"), ("set volume", "usage")]:
        assert why in client.refusal(line).message
    daemon.ctl("set", "volume", "--by", "-100")
    assert values(client)["volume"] == "-60"
    bus.busctl("call", *manager, "SetValue", "ssa{sv}", "volume", "", 1, "by", "i", 100)
    assert values(client)["volume"] == "0"
    assert "choices" in bus.busctl("call", *manager, "SetValue", "ssa{sv}", "input", "x", 0, check=False).stderr
    assert client.json("values")["declared"] == {
        "volume": {"settable": True, "min": -60, "max": 0, "step": 2, "unit": "dB"},
        "input": {"settable": True, "choices": ["USB", "Optical", "Line, rear"]}, "loud": {"settable": False}}


def test_sets_come_in_order_then_moves_and_commands_see_the_result(daemon, client, run):
    runner = run(daemon, "[value a]\ndefault = 1\n[value b]\n[value twice]\nformula = a * 2\n" + KEY +
                 "run = echo $OLEDD_VALUE_A $OLEDD_VALUE_B >>done\non-press = next\nset = a += 1\nset = b = twice + 1\n"
                 "[state next]\nwhen = b == 5 then last\n[state last]\n")
    client.call("press key")
    assert runner.done(1) == ["2 5"] and states(client, "key") == ["last"]


def test_a_thousand_presses_count_a_thousand_and_run_change_ends_on_the_last(daemon, client, run):
    runner = run(daemon, "[value count]\ndefault = 0\nrun-change = mkdir busy && echo $OLEDD_VALUE_COUNT >>done && sleep 0.02 && rmdir busy\n"
                 + KEY + "text = {count}\nset = count += 1\n")
    client.socket.sendall(b"press key\n" * 1000)
    for _ in range(1000):
        client.reply()
    assert values(client) == {"count": "1000"} and shows(client, "1000")
    counts = eventually(lambda: (lines := runner.done(1))[-1] == "1000" and list(map(int, lines)))
    assert counts == sorted(set(counts)) and len(counts) < 1000 and "failed" not in runner.log()


def test_a_case_replaces_the_lines_of_the_same_keys_and_the_first_true_one_wins(daemon, client, load, tmp_path):
    load("[value muted]\n" + KEY + "text = Live\nbackground = navy\nif = not known(muted)\n  text = Mic?\n"
         "if = muted\n  text = Muted {muted}\n  background = darkred\nif = muted == \"yes\"\n  text = Never\n")
    events = daemon.subscribe()
    for line, face in [("unset muted", '"Mic?" background=navy'), ("set muted yes", '"Muted yes" background=darkred'), ("set muted off", "Live background=navy")]:
        client.call(line)
        assert shows(client, face)
    assert events.events_so_far("state") == [] and client.json("store list")["deck"]["states"] == ["a"]
    assert client.refusal("goto key a:1").code == "UnknownState"


def test_a_shift_key_is_a_value_and_a_gesture_stays_with_the_case_that_took_its_press(daemon, client, run):
    runner = run(daemon, "[value shift]\ndefault = 0\n[start]\nkey = a\nframeless = shift\n"
                 "[state shift]\nset = shift = 1\nset.finally = shift = 0\n"
                 "[state a]\nrun = echo plain >>done\nrun-release = echo up >>done\n"
                 "if = shift\nrun = echo $OLEDD_STATE shifted >>done\nrun-release = echo shifted up >>done\n")
    for line in ("press frameless hold=yes", "press key hold=yes", "release frameless", "release key"):
        client.call(line)
    runner.done(2)
    client.call("press key")
    assert runner.done(4) == ["a shifted", "shifted up", "plain", "up"]
    client.call("press frameless hold=yes")
    runner.deck.write_text(runner.deck.read_text() + "text = New\n")
    runner.until("running", 2)
    assert values(client)["shift"] == "0"


def test_setup_has_conditions_and_a_live_brightness_and_a_value_has_moves(daemon, client, load):
    load("[value night]\n[value level]\ndefault = 20\n[value door]\non-change = display:b\n"
         '[setup]\nbrightness = {=if(night, 2, 14)}, display:{level}\nwhen = (door == "Open" and night) then key:b\n'
         "[start]\nkey = a\ndisplay = a\n[state a]\n[state b]\n")

    def seen():
        return [f"{panel['state']}{panel['brightness']}" for panel in map(client.panel, ("key", "display"))]
    for line, expected in [("status", "a15 a15"), ("set night no", "a14 a15"), ("set level 3.4", "a14 a3"), ("brightness key 9", "a9 a3"),
                           ("set night 0", "a9 a3"), ("set door open", "a9 b3"), ("set night yes", "b2 b3")]:
        client.call(line)
        assert seen() == expected.split(), line


def test_members_of_a_document_are_picked_and_broken_json_is_logged_once(daemon, client, load):
    load("[value lamp]\nformat = json\n[value names]\nformat = lines\n" + KEY +
         'text = {lamp.state} {lamp.color.x:.2f} {lamp.list.1} {=join(names, "+")}\n')
    events = daemon.subscribe("value")
    client.call("set names", b"a\r\n\nb\n")
    client.call("set lamp", json.dumps({"state": "{names}", "color": {"x": 0.314}, "list": [1, True], "pad": "x" * 60000}).encode())
    assert shows(client, '"{names} 0.31 true a+b"')
    assert [("value" in event, "bytes" in event) for event in events.events_so_far("value")] == [(True, False), (False, True)]
    for broken in (b'{"state": ', b"[" * 100):
        client.call("set lamp", broken)
    assert shows(client, '"-- -- -- a+b"') and daemon.log().count("is not JSON") == 1
    assert client.refusal("set lamp", b" " * 65537).code == "TooLarge"


KEPT = "[value count]\ndefault = 0\nkeep = yes\n" + KEY + "set = count += 1\nwhen = count == 3 then b\n[state b]\n"


def test_a_kept_value_survives_a_stop_and_other_decks_and_is_read_before_the_conditions(daemon, load):
    load(KEPT)
    for _ in range(3):
        daemon.client.call("press key")
    client = daemon.restart().client
    assert values(client) == {"count": "3"} and states(client, "key") == ["b"]
    load(KEY)
    assert values(daemon.restart().client) == {}
    load(KEPT)
    assert values(daemon.client) == {"count": "3"}
    daemon.client.call("set count 9 for=1h")
    assert values(daemon.restart().client) == {"count": "3"}
    daemon.client.call("unset count")
    assert values(daemon.restart().client) == {"count": "0"}


def test_a_kept_value_is_written_at_most_every_two_seconds_and_so_survives_a_kill(daemon, client, load):
    load(KEPT)
    path, versions, begun = daemon.store / "values.txt", set(), time.monotonic()
    for count in range(10, 60):
        client.call(f"set count {count}")
        time.sleep(.01)
        versions.add(path.exists() and path.read_text())
    eventually(lambda: path.exists() and '"59"' in path.read_text())
    assert len(versions - {False}) <= 1 + (time.monotonic() - begun) / 2
    daemon.kill()
    assert values(daemon.start().client) == {"count": "59"}


def test_a_damaged_line_of_kept_values_costs_only_its_own(daemon, load):
    load("[value other]\nkeep = yes\n" + KEPT)
    daemon.client.call("set other one")
    daemon.client.call("set count 1")
    daemon.stop()
    path = daemon.store / "values.txt"
    path.write_text(path.read_text().replace("one", "two"))
    client = daemon.start().client
    assert values(client) == {"other": None, "count": "1"}
    assert [damage["file"] for damage in client.json("store list")["damaged"]] == ["values.txt"]


def test_with_a_full_disk_a_kept_value_loses_nothing_else(start_daemon, load):
    daemon = start_daemon(board(("key", "isc15anp4-30k", "")))
    daemon.stop()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=256k", "none", daemon.store], capture_output=True).returncode:
        pytest.skip("mounting is not allowed")
    try:
        load("[value other]\nkeep = yes\n" + KEPT + "text = B\n", daemon.start())
        daemon.client.call("set other safe")
        daemon.restart()
        subprocess.run(["dd", "if=/dev/zero", f"of={daemon.store}/filler"], capture_output=True)
        daemon.client.call("set count 3")
        eventually(lambda: "kept values cannot be saved" in daemon.log())
        assert states(daemon.client, "key") == ["b"]
        assert values(daemon.restart().client) == {"other": "safe", "count": "0"}
        daemon.client.call("set count 2")
        eventually(lambda: daemon.log().count("kept values cannot be saved") == 2)
        (daemon.store / "filler").unlink()
        assert values(daemon.restart().client) == {"other": "safe", "count": "2"}
        assert daemon.client.json("store list")["damaged"] == []
    finally:
        daemon.stop()
        subprocess.run(["umount", daemon.store], check=True)


@pytest.mark.parametrize("reading", ["85%", "+85.0°C", "85,0 W", "85 dB"])
def test_a_reading_counts_as_the_number_that_it_begins_with(client, load, reading):
    load("[value v]\n" + KEY + "when = v >= 70 then b\n[state b]\ntext = {v:.1f}\nbar = {v}\n")
    client.call(f'set v "{reading}"')
    assert shows(client, "85.0 bar=85")


@pytest.mark.parametrize("constant, text", [('""', ""), (r'"say \"hi\""', 'say "hi"'), ('"a # b"', "a # b"), ('"a ; b"', "a ; b"), ('"x then y"', "x then y")])
def test_a_constant_in_quotes_is_as_the_manual_says_also_in_an_export(daemon, client, load, tmp_path, constant, text):
    load("[value v]\n" + KEY + f"when = v == {constant} then b ; why\n[state b]\nwhen = v != {constant} then a # why not\n")
    daemon.ctl("deck", "export", tmp_path / "out")
    for _ in range(2):
        for value, state in [(text, "b"), ("other", "a")]:
            daemon.ctl("set", "v", value)
            assert states(client, "key") == [state]
        daemon.ctl("deck", "load", tmp_path / "out")


def test_a_value_that_will_not_do_empties_the_meter_or_is_left_out_and_is_logged_once(daemon, client, load):
    load("[value length]\n[value ink]\n[value f]\n" + KEY + "text = A\nbar = 5\nrange = 0..{length}\ncolor = {ink}\nfont = {f}\n")
    for line in ("set length 0", "set ink blurple", "set ink bleen"):
        client.call(line)
        assert shows(client, "A bar=0")
    assert daemon.log().count("it is left out") == 1
    client.call("set length 10s")
    assert shows(client, "A bar=5 range=0..10")


@pytest.mark.parametrize("lines, place, why", [
    ("if = not mutd", "8:10", 'no value "mutd"; did you mean "muted"?'), ("  set = muted = 1 +", "8:20", "ends where"),
    ("text = é {=muted = 1}", "8:18", "compare with =="), ("when = (muted-1) then a", "8:9", "spaces round a minus"),
    ("if = muted > 1 > 2", "8:16", 'with "and"'), ("if = mx(muted)", "8:6", 'no function "mx"'), ("if = if(muted, 1)", "8:6", "if takes 3 arguments"),
    ("if = muted.x", "8:11", "format = json"), ("if = " + "(" * 40 + "muted" + ")" * 40, "8:39", "32 deep"), ("if = muted" + " " * 1020 + "+ 1", "8:1030", "1024 bytes"),
    ("set = mute = 1", "8:7", "no [value mute]"), ("set = muted up", "8:13", "next or previous"), ("set = f = 1", "8", "the daemon sets"),
    ("set = muted += 1", "8", "give that value a default"), ("text = {=nothing + 1}", "8", "names no value"),
    ("[value g]\nformula = g + 1", "9:11", "circle"), ("[value g]\nrange = 5..1", "9", "lower end"), ("[value g]\nrange = 1..5\ndefault = 9", "8", "outside the range"),
    ("[value g]\nchoices = a, b\ndefault = c", "8", "not one of the choices"), ("[value g]\non-change = a", "9", "PANEL:a"),
    ("if = muted\nicon = gone.png\nif = f\ntext = x", "9", "no such file"), ("icon = gone.png\nif = muted\ntext = x", "8", "no such file")])
def test_a_mistake_is_named_once_with_its_place(load, lines, place, why):
    done = load(f"[value muted]\n[value f]\nformula = muted\n[start]\nkey = a\n\n[state a]\n{lines}\n", verb="check")
    problems = [line for line in done.stderr.splitlines() if "deck.ini:" in line]
    assert len(problems) == 1 and f"deck.ini:{place}: " in problems[0] and why in problems[0], problems


def test_an_export_with_cases_behaves_the_same_and_is_stable(daemon, client, load, tmp_path):
    load(VOLUME + '[setup]\nbrightness = key:{=if(loud, 15, 3)}\nwhen = (loud) then display:a\n[value v]\non-change = display:a\n' + KEY +
         'text = {volume}\nset = volume += 30\nif = volume == 0\ntext = Top\nset = volume = -20\nif = "x" == input\ntext = ?\n')
    looks = []
    for name in ("first", "second", "third"):
        for _ in range(2):
            looks.append(client.glass("key"))
            client.call("press key")
        daemon.ctl("deck", "export", tmp_path / name)
        daemon.ctl("deck", "load", tmp_path / name)
    assert all(same(look, looks[i % 2]) for i, look in enumerate(looks)) and not same(looks[0], looks[1])
    assert (tmp_path / "second/deck.ini").read_text() == (tmp_path / "third/deck.ini").read_text()


def test_a_document_that_is_too_long_for_an_event_reaches_the_commands(daemon, client, run):
    runner = run(daemon, "[value doc]\nformat = lines\nrun-change = echo ${#OLEDD_VALUE_DOC} >>done\n" + KEY)
    client.call("set doc", b"x" * 60000)
    assert runner.done(1) == ["60000"]


def test_run_change_runs_at_the_start_only_for_a_kept_value(daemon, run):
    lines = "default = 4\nrun-change = echo $OLEDD_VALUE_KEPT >>done\n"
    runner = run(daemon, f"[value other]\n{lines}[value kept]\nkeep = yes\n{lines}" + KEY)
    runner.done(1)
    daemon.client.call("set kept 5")
    runner.done(2)
    daemon.restart()
    runner.done(3)
    runner.close()
    assert runner.done(3) == ["4", "5", "5"]


@pytest.mark.soak
def test_a_hung_run_change_makes_way_for_the_latest_value(daemon, client, run):
    runner = run(daemon, "[value v]\nrun-change = echo $OLEDD_VALUE_V >>done; [ $OLEDD_VALUE_V != 1 ] || sleep 99\n" + KEY)
    client.call("set v 1")
    runner.done(1)
    for line in ("set v 2", "set v 3"):
        client.call(line)
    assert runner.done(2) == ["1", "3"]


@pytest.mark.soak
def test_a_slow_run_change_that_is_in_nobodys_way_may_end_by_itself(daemon, client, run):
    runner = run(daemon, "[value v]\nrun-change = sleep 10.5; echo ended >>done\n" + KEY)
    client.call("set v 1")
    assert runner.done(1) == ["ended"]


def test_a_command_sees_its_own_triggers_sets_and_no_later_ones(daemon, client, run):
    echo = "echo $OLEDD_VALUE_V >>done"
    runner = run(daemon, "[value v]\n" + KEY + f"on-hold = a\non-press = b\nset = v = 1\nrun = {echo}\nset-release = v = 2\nrun-release = {echo}\n"
                         f"set.finally = v = 3\nrun.finally = {echo}\nset.leave = v = 4\n[state b]\n")
    events = daemon.subscribe("value")
    client.call("press key")
    assert runner.done(3) == ["1", "2", "3"] and events.events_so_far("value")[-1]["value"] == "4"


def test_a_panel_that_a_reload_starts_afresh_follows_the_conditions_of_setup(start_daemon, load):
    daemon = start_daemon(board(("key", "isc15anp4-30k", "")))
    load("[value n]\n[setup]\nwhen = n == 1 then key:b\n" + KEY + "[state b]\n", daemon)
    daemon.client.call("set n 1")
    daemon.reload(board(("key", "isc15anp4-30k", "rotate = 180")))
    assert states(daemon.client, "key") == ["b"]


def test_quoted_hashes_and_the_most_cases_survive_an_export(daemon, client, load, tmp_path):
    load('[value v]\nchoices = "a ; b", "c # d" # why\ndefault = "c # d"\n' + KEY + 'color = {=if(v == "c # d", "red", "blue")} # why\n' +
         "".join(f'if = "x # {i}" == v\ntext = {i}\n' for i in range(32)))
    daemon.ctl("deck", "export", tmp_path / "out")
    for _ in range(2):
        assert client.json("values")["declared"]["v"]["choices"] == ["a ; b", "c # d"] and values(client) == {"v": "c # d"}
        daemon.ctl("deck", "load", tmp_path / "out")


def test_a_store_of_format_3_opens_and_runs(daemon):
    """The fixture stands for what users have on their boards: never write it again."""
    daemon.stop()
    shutil.copytree(SOURCE / "tests/fixtures/store-format-3", daemon.store, dirs_exist_ok=True)
    client = daemon.start().client
    stored = (daemon.store / "content/deck/states.txt").read_bytes().splitlines(True)[:-1]
    assert client.call("deck export").endswith(b"".join(line[len("crc32sum "):] for line in stored))
    assert client.json("store list")["damaged"] == [] and values(client)["volume"] == "-2"
    assert states(client, "rocker") == ["loud"] and client.glass("key").getpixel((0, 0)) == (0, 0, 255)
    client.call("press key")
    assert client.glass("key").getpixel((0, 0)) == (255, 0, 0) and client.panel("key")["brightness"] == 15

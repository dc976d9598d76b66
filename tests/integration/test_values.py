"""Values, the faces and conditions that follow them, and pages."""
import json
import shutil
import time

import pytest

from harness import SOURCE, board, eventually, flat, same

PAD = """
[page main]
key = a
frameless = more
[page second]
key = c
display = c
frameless = back
[state a]
on-press = b
[state b]
[state c]
[state more]
on-press = second
[state back]
on-press = main
"""


@pytest.fixture
def load(daemon, tmp_path):
    flat((40, 40), "blue").save(tmp_path / "blue.png")

    def load(text, into=daemon, verb="load"):
        (tmp_path / "deck.ini").write_text(text)
        return into.ctl("deck", verb, tmp_path / "deck.ini", check=verb == "load")
    return load


def shows(client, words, panel="key", payload=None):
    """Whether the panel shows what this request would."""
    glass = client.glass(panel)
    client.call(f"text {panel} {words} layer=9", payload)
    expected = client.snapshot(panel)
    client.call(f"clear {panel} layer=9")
    return same(glass, expected)


def states(client, *panels):
    return [client.panel(panel)["state"] for panel in panels]


def test_a_value_is_set_read_listed_announced_and_unset(daemon, client):
    events, plain = daemon.subscribe("value"), daemon.subscribe()
    daemon.ctl("set", "Note", 'two "words"\n')
    daemon.ctl("set", "note", 'two "words"\n')
    assert daemon.ctl("get", "NOTE").stdout == 'two "words"\n\n'
    assert json.loads(daemon.ctl("values", "--json").stdout)["values"] == {"Note": 'two "words"\n'}
    daemon.ctl("unset", "note")
    assert client.refusal("get note").code == "NotFound"
    assert [(event["name"], "value" in event) for event in events.events_so_far("value")] == [("Note", True), ("Note", False)]
    assert plain.events_so_far("value") == []


def test_values_have_limits(client):
    assert client.refusal("set a " + "x" * 1025).code == "TooLarge"
    assert client.refusal('set "a b" 1').code == "InvalidArgument"
    for i in range(256):
        client.call(f"set v{i} " + "x" * 1024)
    assert "256" in client.refusal("set one-more 1").message
    client.call("unset v0")
    client.call("set one-more 1")


def test_a_face_follows_its_values_and_shows_dashes_without_them(client, load, tmp_path):
    load("[start]\nkey = a\n[state a]\nicon = blue.png\ntext = {t:.0f} {u} {}\nbar = {t}\nrange = 0..{top}\n"
         "[value t]\n[value u]\n[value top]\n")
    icon = (tmp_path / "blue.png").read_bytes()
    assert shows(client, '"-- -- {}" layout=below lines=1 bar=0', payload=icon)
    for line in ("set t 41.6", "set u {t}", "set top 50"):
        client.call(line)
    assert shows(client, '"42 {t} {}" layout=below lines=1 bar=41.6 range=0..50', payload=icon)


@pytest.mark.parametrize("template, value, shown", [("{v:03d}", "7.2", "007"), ("{v:.1f}", "-0.04", "0.0"), ("{V:.2f}", "off", "off"), ("{w}", "1", "{w}")])
def test_formats(client, load, template, value, shown):
    load(f"[start]\nkey = a\n[value v]\n[state a]\ntext = {template}\n")
    client.call(f"set v {value}")
    assert shows(client, shown)


def test_a_value_goes_when_it_is_stale_its_time_is_up_or_its_owner_leaves(daemon, client, load):
    load("[start]\nkey = a\n[value v]\nstale-after = 300ms\n[state a]\ntext = {v}\n")
    events = daemon.subscribe("value")
    with daemon.connect() as owner:
        for line in ("set v 1", "set brief 1 for=100ms", "set mine 1 owned=yes", "set lasting 1"):
            owner.call(line)
    eventually(lambda: client.json("values")["values"] == {"v": None, "lasting": "1"})
    assert shows(client, "--") and len(events.events_so_far("value")) == 7


def test_a_flood_collapses_to_its_last(client, load):
    load("[start]\nkey = a\n[value v]\n[state a]\ntext = {v}\n")
    for first in range(0, 2000, 100):
        client.socket.sendall("".join(f"set v {i}\n" for i in range(first, first + 100)).encode())
        for _ in range(100):
            client.reply()
    assert shows(client, "1999")


def test_a_graph_has_the_samples_from_before_its_state_was_shown(client, load):
    load("[start]\nkey = b\n[value v]\n[state a]\ngraph = {v}\n[state b]\non-press = a\n")
    for sample in (90, 10, 10, 50):
        client.call(f"set v {sample}")
        client.call(f'text key "" graph={sample} layer=1')
    expected = client.snapshot("key")
    client.call("clear key layer=1")
    client.call("press key")
    assert same(client.glass("key"), expected)


def test_a_value_is_no_use_of_the_panel_but_a_move_that_it_causes_is(start_daemon, load):
    daemon = start_daemon(board(("key", "isc15anp4-30k", "off-after = 500ms")))
    load("[start]\nkey = a\n[value v]\n[state a]\ntext = {v}\nwhen = v < 0 then b\n[state b]\ntext = {v}\n", daemon)
    eventually(lambda: daemon.client.call(f"set v {time.monotonic()}") or daemon.client.panel("key")["idle"] == "off")
    events = daemon.subscribe()
    daemon.client.call("set v -1")
    assert events.event("status")["idle"] == "awake"


def test_the_first_condition_that_holds_wins_also_on_entering(daemon, client, load):
    load("[start]\nkey = cool\n[value t]\n[value mode]\n"
         '[state cool]\nwhen = mode == "shut down" then off\nwhen = t >= 70 then hot, display:hot\nwhen = t>50 then warm\n'
         "[state warm]\non-press = cool\n[state hot]\nwhen = t != 70.0 then cool\n[state off]\n")
    events = daemon.subscribe()
    for line, expected in [("set t many", "cool"), ("set t 70", "hot"), ("unset t", "hot"), ("set t 60", "warm"),
                           ('set mode "shut down"', "warm"), ("press key", "off")]:
        client.call(line)
        assert states(client, "key") == [expected], line
    assert [e["state"] for e in events.events_so_far("state") if e["panel"] == "key"] == ["hot", "warm", "off"]


def test_conditions_wait_for_the_end_of_a_pause_or_a_notice(client, load):
    load("[start]\nkey = a\n[value v]\n[state a]\nwhen = v == 1 then b\n[state b]\nwhen = v == 0 then a\n")
    for line in ("pause", "set v 1"):
        client.call(line)
    assert states(client, "key") == ["a"]
    client.call("resume")
    assert states(client, "key") == ["b"]
    for line in ("fill key red for=300ms", "set v 0"):
        client.call(line)
    eventually(lambda: states(client, "key") == ["a"])


def test_a_cycle_of_conditions_cannot_spin(daemon, client, load):
    load("[start]\nkey = a\n[value v]\n[state a]\nwhen = v > 0 then b\n[state b]\nwhen = v > 0 then a\n")
    client.call("set v 1")
    client.call("set v 2")
    eventually(daemon.stays_asleep)
    assert daemon.log().count("circle") == 1


def test_a_clock_is_the_daemons_and_in_local_time(start_daemon, load):
    daemon = start_daemon(env={"TZ": "NPT-5:45"})
    load("[start]\nkey = a\n[value zone]\nclock = %z\n[value now]\nclock = %s\n[state a]\ntext = {zone}\n", daemon)
    client = daemon.restart().subscribe("value")
    assert shows(client, "+0545") and "clock" in client.refusal("set now 1").message
    assert abs(int(client.event("value", name="now")["value"]) - time.time()) < 30
    load("[state a]\n", daemon)
    assert client.json("values")["values"] == {}
    eventually(daemon.stays_asleep)


def test_a_page_remembers_its_states_and_leaves_other_panels_alone(daemon, client, load):
    load(PAD)
    events = daemon.subscribe("page")
    client.call("press key")
    client.call("press frameless")
    assert states(client, "key", "frameless", "display") == ["c", "back", "c"]
    assert daemon.ctl("page").stdout == "second\n"
    daemon.ctl("page", "Main")
    assert states(client, "key", "frameless", "display") == ["b", "more", "c"]
    assert [(e["kind"], e["page"]) for e in events.events_so_far("press", "page")] == [
        ("press", "main"), ("press", "main"), ("page", "second"), ("page", "main")]
    assert client.refusal("page a").code == "UnknownState"
    assert states(daemon.restart().client, "key") == ["a"]


def test_a_clock_does_not_draw_over_another_page(client, load):
    load(PAD.replace("[state a]", "[value v]\n[state a]\ntext = {v}"))
    client.call("set v 1")
    client.call("page second")
    client.call("set v 2")
    assert client.glass("key").getbbox() is None
    client.call("page main")
    assert shows(client, "2")


def test_over_d_bus(start_daemon, bus, load):
    daemon = start_daemon(bus=bus)
    load(PAD, daemon)
    manager = ("org.oledd.Daemon1", "/org/oledd", "org.oledd.Manager1")
    bus.busctl("call", *manager, "SetValue", "ssa{sv}", "v", "21 C", 0)
    assert bus.busctl("call", *manager, "GetValue", "s", "v").stdout == 's "21 C"\n'
    bus.busctl("call", *manager, "UnsetValue", "s", "v")
    assert "21" not in bus.busctl("call", *manager, "Values").stdout
    bus.busctl("call", *manager, "ShowPage", "s", "second")
    assert bus.busctl("get-property", *manager, "Page").stdout == 's "second"\n'


@pytest.mark.parametrize("lines, why", [
    ("when = v = 1 then a", "with one of == !="), ("when = v == 'on' then a", "single quotes"), ("when = v == 1 and v == 2 then a", "one comparison"),
    ("text = {v:.1f", "no closing brace"), ("when = w == 1 then a", "no [value w]"), ("when = v < much then a", "not a number"),
    ("when = v == 1 then nowhere", 'no state or page "nowhere"'), ("text = {v:x}", "{v:.1f}"), ("on-press = key:p", "is a page"),
    ("background = {v}\nbackdrop = blue.png", "beside a backdrop"), ("key = ctrl+nosuch", 'no key "nosuch"'), ("[state p]", "a page is called"),
    ("[value V]", "already on line"), ("[value a b]", "cannot name a value"), ("text = {vv}", "warning: there is no [value vv]")])
def test_a_mistake_is_named_once_with_its_line(load, lines, why):
    problems = [line for line in load(f"[page p]\nkey = a\n[value v]\n[state a]\n{lines}\n", verb="check").stderr.splitlines() if "deck.ini:" in line]
    assert len(problems) == 1 and "deck.ini:5:" in problems[0] and why in problems[0]


def test_an_exported_deck_is_the_same_deck_but_for_its_commands(daemon, client, load, tmp_path):
    shutil.copy(tmp_path / "blue.png", tmp_path / "a.png")
    assert "oledctl run" in load((SOURCE / "tests/fuzz/deck/live.ini").read_text()).stderr
    bundle, before = client.call("deck export"), client.glass("key")
    assert b"echo" not in bundle and b"F13" not in bundle
    daemon.ctl("deck", "export", tmp_path / "out")
    daemon.ctl("deck", "load", tmp_path / "out")
    assert same(client.glass("key"), before)
    (pictures, lines), (old_pictures, old_lines) = (each.split(b"states size=") for each in (client.call("deck export"), bundle))
    assert pictures == old_pictures
    assert lines.splitlines()[1:] == [line for line in old_lines.splitlines()[1:] if line != b"wait live"]


def test_a_store_takes_format_2_only_for_a_deck_that_needs_it(daemon, load):
    daemon.stop()
    shutil.copytree(SOURCE / "tests/fixtures/store-format-1", daemon.store, dirs_exist_ok=True)
    client = daemon.start().client
    before = client.json("store list")
    client.call("set v 1")
    load("[start]\nkey = a\n[state a]\ntext = {v}\nbar = 3\nrun = true\n")
    assert (daemon.store / "format").read_text() == "oledd store format 1\n"
    load(PAD)
    after = daemon.restart().client.json("store list")
    assert (before.pop("format"), after.pop("format"), after["deck"]["pages"]) == (1, 2, ["main", "second"])
    assert {**after, "deck": None} == {**before, "deck": None}


def test_a_store_of_format_2_opens_and_runs(daemon):
    """The fixture stands for what users have on their boards: never write it again."""
    daemon.stop()
    shutil.copytree(SOURCE / "tests/fixtures/store-format-2", daemon.store, dirs_exist_ok=True)
    client = daemon.start().client
    assert client.json("store list")["damaged"] == [] and client.call("get now")
    assert states(client, "key", "rocker") == ["live", "heat"] and client.glass("key").getpixel((32, 12)) == (0, 0, 255)
    stored = (daemon.store / "content/deck/states.txt").read_bytes().splitlines(True)[:-1]
    assert client.call("deck export").endswith(b"".join(line[len("crc32sum "):] for line in stored))
    assert client.json("status")["deck"] == "94e5ecbc9aa08cbe", "a runner of that release knows its deck by this"
    client.call("set temp 71")
    assert client.call("page") == b"second" and states(client, "key") == ["time"]


@pytest.mark.parametrize("first, on_second, on_main", [
    ("key = a\ndisplay = a\n", ["c", "c"], ["b", "d"]), ("[start]\nkey = a\n", ["c", "d"], ["c", "d"])])
def test_a_press_that_outlasts_its_page_moves_that_page_and_not_the_next(start_daemon, load, first, on_second, on_main):
    daemon = start_daemon(board(("key", "isc15anp4-30k", "hold-after = 10s"), ("display", "isc01p-30k", ""), ("more", "isc01p-30k", "")))
    load(f"[page main]\nmore = c\n{first}[page second]\nkey = c\ndisplay = c\n"
         "[state a]\non-press = b, display:d\non-hold = c\n[state b]\n[state c]\n[state d]\n", daemon)

    def seen():
        return [daemon.client.panel(name)["state"] for name in ("key", "display")]
    for line in ("press key hold=yes", "page second", "release key"):
        daemon.client.call(line)
    assert seen() == on_second
    daemon.client.call("page main")
    assert seen() == on_main


def test_the_decks_brightness_outlasts_a_change_of_the_configured_one(start_daemon, load):
    def configuration(level):
        return board(*((name, "isc15anp4-30k", f"brightness = {level}") for name in ("key", "other")))
    daemon = start_daemon(configuration(9))
    load("[setup]\nbrightness = key:2\n[start]\nkey = a\n[state a]\n", daemon)
    daemon.reload(configuration(12))
    assert [daemon.client.panel(name)["brightness"] for name in ("key", "other")] == [2, 12]

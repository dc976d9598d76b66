import random
import time

import pytest
from PIL import Image

from harness import board, eventually, flat, noise, png, same
from stored import BLACK, BLUE, GREEN, KEY, RED, WHITE, block, bundle, colour_of, load, put

MUTE = """[start]
key = live
display = dark
[state live]
background = lime
on-press = muted, display:alarm
[state muted]
background = red
on-press = live, display:dark
on-hold = alarm
[state alarm]
background = blue
[state dark]
"""
KEY_PANEL = ("key", "isc15anp4-30k", "switch = SWITCH")


@pytest.fixture
def muting(daemon):
    load(daemon, MUTE)
    return daemon


def states(client):
    return {panel["name"]: panel["state"] for panel in client.json("status")["panels"] if panel["state"]}


def test_a_board_comes_up_in_its_start_states_and_reacts_by_itself(muting):
    client = muting.restart().client
    assert states(client) == {"key": "live", "display": "dark"}
    assert colour_of(client, "key") == GREEN
    events = muting.subscribe()
    client.call("simulate key close main")
    assert [(e["kind"], e["panel"], e.get("state")) for e in (events.event("press", "state") for _ in range(3))] == [
        ("press", "key", None), ("state", "key", "muted"), ("state", "display", "alarm")]
    assert (colour_of(client, "key"), colour_of(client, "display")) == (RED, BLUE)


def test_a_hold_runs_its_own_action_and_not_the_short_one(muting, client):
    client.call("goto key muted")
    events = muting.subscribe()
    client.call("press key hold=yes")
    events.event("hold")
    client.call("release key")
    events.event("release")
    assert states(client) == {"key": "alarm", "display": "dark"}


def test_live_content_takes_a_panel_and_goto_hands_it_back(muting, client):
    client.call("fill key white")
    client.call("press key")
    assert (states(client), colour_of(client, "key")) == ({"display": "dark"}, WHITE)
    client.call("goto key LIVE")
    assert (states(client)["key"], colour_of(client, "key")) == ("live", GREEN)
    assert client.refusal("goto key nowhere").code == client.refusal("goto key 7").code == "UnknownState"


def test_timed_content_returns_to_the_state_and_its_drawing(muting, client):
    client.call("draw key rectangle 0 0 4 4 fill=blue")
    before = client.glass("key")
    events = muting.subscribe()
    client.call("fill key white for=30ms")
    assert [events.event("state")["state"] for _ in range(2)] == ["", "live"]
    assert same(client.glass("key"), before)
    client.call("press key")
    assert states(client)["key"] == "muted"


def test_a_drawing_sent_straight_after_goto_lies_on_top(client):
    put(client, "key", 5, RED)
    client.socket.sendall(b"goto key 5\ndraw key rectangle 0 0 64 10 fill=blue\n")
    client.reply()
    client.reply()
    glass = client.glass("key")
    assert (glass.getpixel((0, 0)), glass.getpixel((0, 20))) == (BLUE, RED)


def test_pause_stops_timers_and_presses(daemon, client):
    load(daemon, "[start]\nkey = a\n[state a]\ninterval = 5ms\non-end = a\non-press = b\n[state b]\n")
    client.call("pause")
    events = daemon.subscribe("timer")
    client.call("press key for=50ms")
    assert events.events_so_far("timer", "state") == [] and client.json("status")["paused"]
    client.call("resume")
    events.event("timer", panel="key")


def test_goto_scales_a_state_for_a_panel_that_the_deck_never_gave_it(muting, client):
    client.call("goto frameless muted")
    assert client.glass("frameless").getpixel((48, 32)) == RED


def test_blocks_start_by_themselves_and_report_in_the_order_of_the_manual(daemon):
    client = daemon.client
    for address in 1, 4, 5, 6:
        put(client, "key", address, RED)
    put(client, "frameless", 3, BLUE, (96, 64))
    put(client, "frameless", 7, GREEN, (96, 64))
    for address, text in {0: "000000030A" + "00" * 11, 1: block(1, targets=(4, 3, 0, 0)), 3: block(3), 6: block(6),
                          4: block(4, 5, (200, 2), (0, 0, 6, 7)), 7: block(7)}.items():
        client.call(f"store attribute color {address} {text}")
    client = daemon.restart().client
    assert states(client) == {"key": "1", "frameless": "3"}
    assert [client.panel(name)["brightness"] for name in ("key", "frameless", "display")] == [10, 10, 15]

    events, seen = daemon.subscribe("timer picture"), []
    client.call("press key")
    while seen[-1:] != [("picture", "frameless", "7")]:
        event = events.event("press", "timer", "picture")
        seen.append((event["kind"], event["panel"], event.get("address")))
    assert seen == [("press", "key", None), ("picture", "key", "4"), ("picture", "frameless", "3"),
                    ("timer", "key", None), ("picture", "key", "5"),
                    ("timer", "key", None), ("picture", "key", "6"), ("picture", "frameless", "7")]


def test_a_missing_picture_is_black_and_logged_once(daemon, client):
    client.call(f"store attribute key 8 {block(8, timers=(5, 1))}")
    events = daemon.subscribe("timer")
    client.call("goto key 8")
    for _ in range(5):
        events.event("timer")
    assert colour_of(client, "key") == BLACK
    assert daemon.log().count("no 64x48-color picture 8") == 1


def test_a_commit_starts_only_the_kit_panels_that_show_nothing(client):
    client.call("fill frameless white")
    client.call("store begin")
    put(client, "key", 1, RED)
    put(client, "frameless", 2, RED)
    client.call("store commit")
    assert (states(client), colour_of(client, "frameless")) == ({"key": "1"}, WHITE)


def test_a_panel_on_its_side_shows_an_upright_picture_as_it_lies_on_the_glass(start_daemon):
    client = start_daemon(board(("key", "isc15anp4-30k", "rotate = 90"))).client
    client.call("store put 64x48-color 1", png(noise(KEY)))
    client.call("goto key 1")
    assert same(client.snapshot("key").transpose(Image.ROTATE_270), noise(KEY))
    put(client, "key", 1, RED, (48, 64))
    assert colour_of(client, "key") == RED


def test_the_fastest_cycle_leaves_the_daemon_answering(daemon, client):
    """More pictures than the cache holds, so each must come from the disk."""
    pictures = {("52x36-color", n): flat((52, 36), (n % 32 * 8, n // 32 * 4, 0)) for n in range(1, 601)}
    text = "state a 0\nstate b 0\nstart a panel=display\nstart b panel=key\nframe b 1 1ms\nmove b end b\n"
    client.call("deck load", bundle(text + "".join(f"frame a {n} 1ms\n" for n in range(1, 601)), pictures))
    events, began = daemon.subscribe("timer"), time.monotonic()
    seen = set()
    eventually(lambda: seen.add(colour_of(client, "display")) or len(seen) > 10)
    client.call("pause")
    wakes = [event for event in events.events_so_far("timer") if event["panel"] == "key"]
    assert 0 < len(wakes) <= (time.monotonic() - began) / .004 + 2


def test_a_reload_keeps_states_starts_new_panels_and_passes_over_lost_ones(start_daemon):
    display = ("display", "isc01p-30k", "")
    daemon = start_daemon(board(KEY_PANEL, display))
    load(daemon, MUTE)
    client = daemon.client
    daemon.reload(board(KEY_PANEL))
    assert 'the panel "display", which is not configured' in daemon.log()
    client.call("press key")
    assert states(client) == {"key": "muted"}
    daemon.reload(board(display, KEY_PANEL))
    assert states(client) == {"key": "muted", "display": "dark"}
    assert colour_of(client, "key") == RED
    client.call("press key")
    assert colour_of(client, "key") == GREEN


def test_the_glass_matches_the_state_after_clients_have_raced(daemon, client):
    colours = {"red": RED, "green": GREEN, "7": BLUE}

    def deck(first, second):
        text = ("state red 0\nstate green 0\nstate spin 0\nstart red panel=key\nstart spin panel=display\n"
                f"frame red {first} 0s\nframe green {second} 0s\nframe spin 1 1ms\nframe spin 2 1ms\n"
                "move red press green\nmove green press red\nmove green press red panel=frameless\n")
        return bundle(text, {("64x48-color", first): flat(KEY, RED), ("64x48-color", second): flat(KEY, GREEN)})

    requests = [("deck load", deck(1, 2)), ("deck load", deck(2, 1)), ("store put key 7", png(flat(KEY, BLUE))),
                *((line, None) for line in ("goto key red", "goto key green", "goto key 7", "press key", "sync",
                                            "fill key white", "fill key white for=2ms", "goto frameless spin"))]
    client.call(*requests[0])
    client.call(*requests[2])
    chance, racers = random.Random(1), [daemon.connect() for _ in range(3)]
    for _ in range(40):
        for racer in racers * 2:
            racer.send(*chance.choice(requests))
        for racer in racers * 2:
            racer.reply()
        state = client.panel("key")["state"]
        assert not state or colour_of(client, "key") == colours[state]
    assert "damaged" not in daemon.log() and "showing black" not in daemon.log()


@pytest.mark.parametrize("line, payload", [
    ("store erase", None),
    ("deck load", bundle("state other 0\nframe other 1 0s\n", {("64x48-color", 1): flat(KEY, RED)}))], ids=["erase", "deck"])
def test_a_state_that_ends_beneath_a_notice_does_not_come_back(muting, line, payload):
    client = muting.client
    client.call("fill key white for=1h")
    client.call(line, payload)
    assert colour_of(client, "key") == WHITE
    client.call("fill key white for=1ms")
    eventually(lambda: colour_of(client, "key") == BLACK)
    assert states(client) == {}


@pytest.mark.parametrize("notice", [False, True])
def test_a_write_redraws_only_the_picture_that_it_changed(client, notice):
    def colours_after(*lines):
        if notice:
            client.call("fill key white for=1h")
        for line, *payload in lines:
            client.call(line, *payload)
        assert client.refusal("store remove key 9").code == "NotFound"
        if notice:
            client.call("fill key white for=1ms")
            eventually(lambda: client.panel("key")["state"])
        return {colour for _, colour in client.glass("key").getcolors()}

    put(client, "key", 1, RED)
    client.call("goto key 1")
    client.call("draw key line 0 0 9 0 color=blue")
    white = png(flat(KEY, WHITE))
    assert colours_after(["store begin"], ["store put rocker 1", white], ["store put key 2", white], ["store commit"],
                         [f"store attribute rocker 5 {block(5)}"]) == {RED, BLUE}
    assert colours_after(["store begin"], ["store put key 1", png(flat(KEY, GREEN))], ["store commit"]) == {GREEN}

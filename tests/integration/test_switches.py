"""From a contact to an event."""
import time

import pytest

from harness import board, eventually
from stored import load

GESTURES = ("press", "release", "hold", "repeat")
ROCKER = "switch-top = T\nswitch-middle = M\nswitch-bottom = B\n"


def names(events):
    return [(event["kind"], event["switch"]) for event in events]


def test_a_bouncing_press_is_one_event_with_the_time_of_its_first_edge(start_daemon):
    daemon = start_daemon(board(("key", "isf15acp4", "switch = S\ndebounce = 500ms\nhold-after = never")))
    client = daemon.subscribe()
    before = time.monotonic()
    client.call("simulate key close")
    after = time.monotonic()
    for move in ("open", "close", "open", "close"):
        client.send(f"simulate key {move}")
    for _ in range(4):
        client.reply()
    assert before <= int(client.event("press")["time"]) / 1e6 + 1e-6 <= after + 1e-6
    time.sleep(.6)
    assert client.events_so_far(*GESTURES) == []


def test_a_quick_release_is_not_lost_and_nor_is_the_next_press(daemon):
    client = daemon.subscribe()
    for _ in range(2):
        client.socket.sendall(b"simulate key close\nsimulate key open\n")
        client.reply()
        client.reply()
        assert [client.event("press", "release")["kind"] for _ in range(2)] == ["press", "release"]
        time.sleep(.03)  # or the next press would be the chatter of this release


def test_a_held_switch_reports_hold_and_repeats_until_released(start_daemon):
    daemon = start_daemon(board(("key", "isf15acp4", "switch = S\nhold-after = 50ms\nrepeat-every = 20ms")))
    client = daemon.subscribe()
    client.call("simulate key close")
    press, hold, repeat = (client.event(*GESTURES) for _ in range(3))
    assert [event["kind"] for event in (press, hold, repeat)] == ["press", "hold", "repeat"]
    assert int(hold["time"]) - int(press["time"]) == 50000
    client.call("simulate key open")
    client.event("release")
    time.sleep(.1)
    assert client.events_so_far(*GESTURES) == []


def test_pressing_between_two_of_the_rockers_switches_is_not_the_middle(start_daemon):
    client = start_daemon(board(("rocker", "is18wwc1w", ROCKER + "hold-after = never"))).subscribe()
    client.call("simulate rocker close top")
    client.event("press", switch="top")
    for move in ("close middle", "open top", "open middle"):
        client.call(f"simulate rocker {move}")
        time.sleep(.06)
    client.call("simulate rocker close middle")
    assert names(client.event(*GESTURES) for _ in range(2)) == [("release", "top"), ("press", "middle")]


def test_a_client_can_press_any_panel(daemon):
    client = daemon.subscribe()
    for words in ("display", "rocker", "rocker bottom for=10ms"):
        client.call(f"press {words}")
    assert names(client.events_so_far("press", "release")) == [
        (kind, switch) for switch in ("main", "middle", "bottom") for kind in ("press", "release")]


def test_a_switch_that_a_client_holds_is_released_when_it_leaves(daemon):
    events = daemon.subscribe()
    with daemon.connect() as holder:
        holder.call("press key hold=yes")
        assert daemon.client.panel("key")["pressed"] == ["main"]
        assert daemon.client.refusal("press key").code == "Busy"
    events.event("release", panel="key")
    daemon.client.call("press key hold=yes")
    daemon.client.call("release key")
    assert daemon.client.panel("key")["pressed"] == []


@pytest.mark.parametrize("manner", ["hold=yes", "for=1min"])
def test_a_clients_press_is_over_once_a_reload_has_released_the_switch(start_daemon, manner):
    daemon = start_daemon(board(("key", "isf15acp4", "switch = S")))
    presser = daemon.subscribe()
    presser.send(f"press key {manner}")
    eventually(lambda: daemon.client.panel("key")["pressed"])
    daemon.reload(board(("key", "isf15acp4", "switch = T")))
    presser.reply()
    presser.event("release")
    daemon.client.call("press key")


HOLDING = "[start]\nkey = a\n[state a]\non-press = short\non-hold = long\n[state short]\n[state long]\n"
SLOW_KEY = ("key", "isc15anp4-30k", "switch = SWITCH\nhold-after = 1h")


@pytest.mark.parametrize("cause", ["fault", "reload", "departure"])
def test_a_release_that_no_finger_made_is_cancelled_and_fires_nothing(start_daemon, cause):
    daemon = start_daemon(board(SLOW_KEY))
    load(daemon, HOLDING)
    events, presser = daemon.subscribe(), daemon.connect()
    presser.call("press key hold=yes" if cause == "departure" else "simulate key close main")
    events.event("press")
    if cause == "fault":
        daemon.client.call("simulate key fail 1")
        daemon.client.call("draw key line 0 0 9 9")
    elif cause == "reload":
        daemon.reload(board(SLOW_KEY, ("other", "isc01p-30k", "")))
    else:
        presser.close()
    assert events.event("release")["cancelled"] == "yes"
    assert daemon.client.panel("key")["state"] == "a"
    daemon.client.call("press key")
    assert "cancelled" not in events.event("release") and daemon.client.panel("key")["state"] == "short"


def test_a_hold_ends_with_its_client_even_while_a_timed_press_of_it_goes_on(daemon, client):
    with daemon.connect() as presser:
        presser.call("press key hold=yes")
        presser.send("press rocker for=1min")
        presser.send("status")
        eventually(lambda: client.panel("rocker")["pressed"])
    eventually(lambda: not client.panel("key")["pressed"])
    assert client.panel("rocker")["pressed"]


def test_release_ends_a_timed_press(daemon, client):
    presser = daemon.connect()
    presser.send("press key for=1min")
    eventually(lambda: client.panel("key")["pressed"])
    client.socket.sendall(b"release key\npress key\n")
    assert (client.reply(), client.reply(), client.panel("key")["pressed"]) == (b"", b"", [])
    presser.reply()
    presser.call("press key")


def test_a_client_that_does_not_wait_still_makes_its_own_release(start_daemon):
    daemon = start_daemon(board(SLOW_KEY))
    events = daemon.subscribe()

    def released_by_itself():
        with daemon.connect() as hasty:
            hasty.socket.sendall(b"press key hold=yes\nstore get key 1\nrelease key\n")
        return "cancelled" not in events.event("release")
    eventually(released_by_itself)


def test_a_press_wakes_the_panel_before_it_moves_its_state(start_daemon):
    daemon = start_daemon(board(("key", "isc15anp4-30k", "dim-after = 200ms")))
    load(daemon, "[start]\nkey = a\n[state a]\non-press = a\n")
    eventually(lambda: daemon.client.panel("key")["idle"] == "dimmed")
    events = daemon.subscribe()
    daemon.client.call("press key")
    assert [events.event("press", "status", "state")["kind"] for _ in range(3)] == ["press", "status", "state"]


JOYSTICK = "switch-left = L\nswitch-top = T\nswitch-middle = M\nSwitch_Key 1 = K\nhold-after = never"


def test_any_panel_has_switches_of_any_name(start_daemon):
    client = start_daemon(board(("hat", "os128064pk16", JOYSTICK))).subscribe()
    assert client.panel("hat")["switches"] == ["top", "middle", "left", "key-1"]
    # Only a rocker's middle gives way to its neighbours.
    for name in ("top", "middle", "left", "key-1"):
        client.call(f"simulate hat close {name}")
        assert client.event("press")["switch"] == name
    assert client.panel("hat")["pressed"] == client.panel("hat")["switches"]
    assert "only top, middle, left and key-1" in client.refusal("press hat main").message


def test_a_deck_follows_named_switches_and_keeps_them_through_a_restart_and_an_export(start_daemon):
    daemon = start_daemon(board(("hat", "os128064pk16", JOYSTICK)))
    deck = daemon.dir / "deck.ini"
    deck.write_text("[start]\nhat = a\n[state a]\non-left = b\non-press = c\n[state b]\nOn_Key 1 = a\n[state c]\n")
    assert daemon.ctl("deck", "load", deck).stderr == ""
    daemon.ctl("deck", "export", daemon.dir / "out")
    daemon.ctl("deck", "load", daemon.dir / "out")
    daemon.restart()
    for name, state in [("key-1", "a"), ("left", "b"), ("left", "b"), ("key-1", "a"), ("middle", "c")]:
        daemon.client.call(f"press hat {name}")
        assert daemon.client.panel("hat")["state"] == state
    deck.write_text("[start]\nhat = a\n[state a]\non-right = a\n")
    assert 'deck.ini:4: a state has no key "on-right"' in daemon.ctl("deck", "load", deck, check=False).stderr


def test_panels_without_a_position_go_beneath_those_with_one(start_daemon, client):
    assert "position" not in client.panel("key")
    places = ["position = 2,2", "", "position = 1,1", "", ""]
    panels = start_daemon(board(*((f"k{i}", "isf15acp4", place) for i, place in enumerate(places)))).client.json("status")
    assert [tuple(panel["position"].values()) for panel in panels["panels"]] == [(2, 2), (3, 1), (1, 1), (3, 2), (4, 1)]

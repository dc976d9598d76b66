"""Layers, and requests for several panels."""
import json
import subprocess
import time

import pytest
from PIL import Image

from harness import PATIENCE, SIZES, board, eventually, flat, noise, png, program, same
from kit_host import Host, config
from stored import BLACK, BLUE, GREEN, KEY, RED, WHITE, block, bundle, colour_of, layers_of, load, put

TOGGLE = """[start]
key = live
[state live]
background = lime
on-press = muted
[state muted]
background = red
on-press = live
on-hold = alarm
[state alarm]
background = blue
"""
BLINK = png(flat(KEY, RED)) + png(flat(KEY, BLUE))


def blinking_deck(interval, loops=0):
    return bundle(f"state a {loops}\nstart a panel=key\nframe a 1 {interval}\nframe a 2 {interval}\n",
                  {("64x48-color", 1): flat(KEY, RED), ("64x48-color", 2): flat(KEY, BLUE)})


@pytest.mark.parametrize("line, payload", [
    ("show key", png(noise(KEY))), ("frame key", noise(KEY).tobytes()), ("text key Door", None), ("fill key white", None),
    ("play key", png(noise(KEY))), ("identify key", None), ("draw key line 0 0 9 9", None)], ids=lambda value: str(value)[:5])
def test_each_request_fills_the_layer_that_it_names(client, line, payload):
    client.call("fill key black")
    client.call(line, payload)
    expected = client.glass("key")
    client.call("fill key red")
    client.call("fill key blue layer=6")
    client.call(f"{line} layer=5", payload)
    assert colour_of(client, "key") == BLUE and layers_of(client, "key") == [0, 5, 6]
    client.call("clear key layer=6")
    assert same(client.glass("key"), expected)
    client.call("clear key layer=5")
    assert colour_of(client, "key") == RED and layers_of(client, "key") == [0]


def test_an_alert_outlasts_a_clock_and_a_bar_beneath_it(daemon, client):
    events = daemon.subscribe("picture")
    client.call("fill key red layer=5 for=1h")
    client.call("sync")
    shown = client.panel("key")["frames_shown"]
    events.events_so_far()
    client.call("text key 12:00")
    client.call("fill key blue")
    client.call("draw key rectangle 0 0 32 48 fill=lime")
    assert colour_of(client, "key") == RED
    assert client.panel("key")["frames_shown"] == shown and events.events_so_far("picture") == []
    client.call("fill key red layer=5 for=20ms")
    assert events.event("status", panel="key")["layers"] == "0"
    assert {colour for _, colour in client.glass("key").getcolors()} == {GREEN, BLUE}


def test_what_a_client_owns_goes_when_it_does_even_while_a_request_of_it_waits(daemon, client):
    client.call("fill key red")
    with daemon.connect() as owner:
        owner.call("fill key lime layer=3 owned=yes")
        owner.call("fill key,display blue layer=4 owned=yes")
        owner.call("fill frameless blue owned=yes")
        owner.call("fill key white layer=2")
        client.call("fill display lime layer=4")
        owner.send("press rocker for=1min")
        eventually(lambda: client.panel("rocker")["pressed"])
    eventually(lambda: layers_of(client, "key") == [0, 2])
    assert [colour_of(client, panel) for panel in ("key", "display", "frameless")] == [WHITE, GREEN, BLACK]
    assert client.panel("rocker")["pressed"]


def test_clearing_layer_0_ends_its_state(daemon, client):
    load(daemon, TOGGLE)
    client.call("clear key")
    assert colour_of(client, "key") == BLACK and client.panel("key")["state"] == ""


def test_a_covered_state_takes_no_press_and_events_say_what_did(daemon, client):
    load(daemon, TOGGLE)
    plain, curious = daemon.subscribe(), daemon.subscribe("context")
    client.call("press key")
    client.call("fill key white layer=5")
    client.call("press key hold=yes")
    client.call("clear key layer=5")
    client.call("release key")
    assert colour_of(client, "key") == RED

    def contexts(events):
        return [(e.get("layer"), e.get("state"), e.get("page")) for e in events.events_so_far("press", "release")]
    assert contexts(curious) == [("0", "live", "")] * 2 + [("5", "muted", "")] * 2
    assert contexts(plain) == [(None, None, None)] * 2 + [("5", "muted", "")] * 2


def test_a_gesture_stays_with_the_state_that_took_it_when_a_layer_comes(start_daemon):
    daemon = start_daemon(board(("key", "isc15anp4-30k", "hold-after = never")))
    load(daemon, TOGGLE)
    for line in "goto key muted", "press key hold=yes", "fill key white layer=1", "release key":
        daemon.client.call(line)
    assert daemon.client.panel("key")["state"] == "live" and colour_of(daemon.client, "key") == WHITE


def test_a_covered_state_keeps_time_and_a_deck_loads_beneath_a_layer(client):
    client.call("fill key white layer=9")
    client.call("deck load", blinking_deck("20ms", loops=2))
    time.sleep(.2)
    assert colour_of(client, "key") == WHITE
    client.call("draw key rectangle 0 0 64 1 fill=lime")
    client.call("clear key layer=9")
    assert {colour for _, colour in client.glass("key").getcolors()} == {BLUE, GREEN}


@pytest.mark.parametrize("hide, reveal", [("power key standby", "power key on"), ("mode key all-off", "mode key normal"),
                                          ("fill key white layer=1", "clear key layer=1")])
@pytest.mark.parametrize("line, payload", [("play key interval=1ms", BLINK), ("deck load", blinking_deck("1ms"))],
                         ids=["play", "deck"])
def test_what_nobody_can_see_wakes_nobody_and_moves_again_when_it_can_be_seen(daemon, client, hide, reveal, line, payload):
    client.call(line, payload)
    client.call("scroll key up speed=100")
    client.call(hide)
    eventually(daemon.stays_asleep)
    events = daemon.subscribe("picture")
    client.call(reveal)
    for _ in range(5):
        events.event("picture", panel="key")


def test_an_animation_on_an_offline_panel_stands_still_until_it_is_back(daemon, client):
    client.call("simulate key unplug")
    client.call("play key interval=1ms", BLINK)
    eventually(lambda: not client.panel("key")["online"])
    events = daemon.subscribe("picture")
    time.sleep(.3)
    assert len(events.events_so_far("picture")) <= 2
    client.call("simulate key plug")
    for _ in range(9):
        events.event("picture", panel="key")


@pytest.mark.parametrize("hide, reveal", [("power key off", "power key on"), ("fill key white layer=1", "clear key layer=1")])
@pytest.mark.parametrize("first, colour", [("1h", RED), ("20ms", BLUE)])
def test_a_drawing_lands_on_the_frame_that_a_hidden_state_has_reached(daemon, client, hide, reveal, first, colour):
    client.call(hide)
    client.call("deck load", bundle(f"state a 0\nstart a panel=key\nframe a 1 {first}\nframe a 2 1h\n",
                                    {("64x48-color", 1): flat(KEY, RED), ("64x48-color", 2): flat(KEY, BLUE)}))
    time.sleep(.1)
    client.call("draw key rectangle 0 0 32 48 fill=lime")
    events = daemon.subscribe("picture")
    client.call(reveal)
    assert {found for _, found in client.glass("key").getcolors()} == {colour, GREEN}
    assert len(events.events_so_far("picture")) == 1


def test_an_animation_that_has_ended_no_longer_counts(start_daemon):
    client = start_daemon(board(("a", "os128064pk16", ""))).client
    client.call("fill a red layer=9")
    for layer in range(3):
        client.call(f"play a layer={layer} interval=1ms loops=1", png(flat((1, 1), RED)) * 1500)
        time.sleep(1.6 if layer == 1 else 0)


def test_a_request_for_all_goes_on_through_a_reload_that_adds_a_panel(start_daemon):
    daemon = start_daemon(board(("a", "isc15anp4-30k", "")))
    picture, slow = png(noise((1200, 900))), daemon.connect()
    slow.socket.sendall(f"show all layer=3 size={len(picture)}\n".encode() + picture[:-99])
    daemon.client.call("status")
    daemon.reload(board(("a", "isc15anp4-30k", ""), ("b", "isc15anp4-30k", "")))
    slow.socket.sendall(picture[-99:])
    slow.reply()
    assert layers_of(daemon.client, "a") == [0, 3]


def test_those_who_listen_to_timers_hear_them_from_a_dark_panel(start_daemon):
    daemon = start_daemon(config())
    name = daemon.client.json("status")["panels"][0]["name"]
    daemon.client.call(f"store attribute color 1 {block(1, 2, (10, 1))}")
    daemon.client.call(f"goto {name} 1")
    daemon.client.call("power all off")
    with daemon.subscribe("timer") as events:
        for _ in range(3):
            events.event("timer", panel=name)
    eventually(daemon.stays_asleep)
    with Host(daemon) as host:
        host.write(b"\x01")
        assert len(host.read(40)) == 40


def test_scrolling_belongs_to_its_layer(client):
    assert client.refusal("scroll key left layer=2").code == "NotFound"
    client.call("show key layer=2", png(noise(KEY)))
    client.call("scroll key left")
    assert client.panel("key")["scroll"] == "stop" and same(client.glass("key"), noise(KEY))
    client.call("scroll key right layer=2")
    assert client.panel("key")["scroll"] == "right"
    client.call("clear key layer=2")
    assert client.panel("key")["scroll"] == "left"


@pytest.mark.parametrize("size", [(200, 100), (1200, 900)], ids=["held", "streamed"])
def test_one_picture_is_fitted_to_each_of_several_kinds(client, size):
    picture = png(noise(size))
    expected = {}
    for name in SIZES:
        client.call(f"show {name} fit=cover", picture)
        expected[name] = client.glass(name)
    for line in "show all fit=cover", "play ALL fit=cover":
        client.call("fill all black")
        client.call(line, picture)
        assert all(same(client.glass(name), expected[name]) for name in SIZES)


def test_an_animation_on_several_panels_is_in_step(start_daemon):
    client = start_daemon(board(("a", "isc15anp4-30k", ""), ("b", "isc15anp4-30k", ""))).client
    client.call("play a,b,a interval=1h,1ms,1h loops=1", BLINK + png(flat(KEY, GREEN)))
    assert [colour_of(client, name) for name in "ab"] == [RED, RED]
    client.call("play a,b interval=20ms loops=1", BLINK)
    eventually(lambda: [colour_of(client, name) for name in "ab"] == [BLUE, BLUE])


def test_an_animation_counts_once_however_many_panels_share_it_and_on_every_layer(start_daemon):
    client = start_daemon(board(*((name, "os128064pk16", "") for name in "abc"))).client
    long = png(flat((1, 1), RED)) * 1500
    client.call("play all layer=1 interval=1h", long)
    client.call("play a layer=2 interval=1h", long)
    assert client.refusal("play a layer=3 interval=1h", long).code == "TooLarge"
    client.call("play all layer=1 interval=1h", long)


def test_settings_states_and_sync_take_several_panels(daemon, client):
    load(daemon, TOGGLE)
    for line in "brightness key,rocker 3", "goto key,display alarm", "sync key,display", "mode all inverse":
        client.call(line)
    panels = client.json("status")["panels"]
    assert [p["name"] for p in panels if p["brightness"] == 3] == ["key", "rocker"]
    assert [p["name"] for p in panels if p["state"] == "alarm"] == ["key", "display"]
    assert {p["mode"] for p in panels} == {"inverse"}


def test_a_panel_that_is_called_all_is_that_panel(start_daemon):
    client = start_daemon(board(("All", "isc15anp4-30k", ""), ("b", "isc15anp4-30k", ""))).client
    client.call("fill all,b blue")
    client.call("fill all red")
    assert [colour_of(client, name) for name in ("all", "b")] == [RED, BLUE]


@pytest.mark.parametrize("line, payload, code, words", [
    ("fill key,nobody red", None, "UnknownPanel", '"nobody"'),
    ("fill key, red", None, "UnknownPanel", '""'),
    ("fill key red layer=10", None, "InvalidArgument", "layer"),
    ("fill key red owned=perhaps", None, "InvalidArgument", "owned"),
    ("frame key,display", flat(KEY, RED).tobytes(), "BadPicture", "display"),
    ("colors key,rocker 256", None, "Unsupported", "rocker"),
    ("scroll key,display left rows=0-40", None, "InvalidArgument", "rows"),
    ("goto key,rocker 7", None, "UnknownState", "96x64-mono"),
    ("snapshot key,display", None, "UnknownPanel", "one panel"),
    ("show all", bytes(17 << 20), "TooLarge", "each kind"),
    ("kit reboot", None, "UnknownRequest", "kit"),
], ids=lambda value: str(value)[:20])
def test_a_request_that_fails_for_one_panel_changes_none(client, line, payload, code, words):
    put(client, "key", 7, RED)
    client.call("fill all blue")

    def looks():
        return [(colour_of(client, "key"), p["colors"], p["scroll"], p["layers"]) for p in client.json("status")["panels"]]
    before = looks()
    error = client.refusal(line, payload)
    assert error.code == code and words in error.message
    assert looks() == before


def test_layers_stay_through_a_reload_that_rewires(start_daemon):
    daemon = start_daemon(board(("a", "isc15anp4-30k", ""), ("b", "isc15anp4-30k", "")))
    with daemon.connect() as owner:
        owner.call("fill b blue")
        owner.call("fill b red layer=4 owned=yes")
        daemon.reload(board(("b", "isc15anp4-30k", "")))
        assert colour_of(daemon.client, "b") == RED
    eventually(lambda: colour_of(daemon.client, "b") == BLUE)


def test_oledctl_layers_several_kinds_of_panel_and_clears_them(daemon, client, tmp_path):
    left = Image.new("RGB", (300, 200), WHITE)
    left.paste(BLACK, (150, 0, 300, 200))
    left.save(tmp_path / "left.gif", save_all=True, append_images=[flat((300, 200), RED)], duration=600000)
    for verb in "show", "play":
        daemon.ctl("fill", "all", "black")
        daemon.ctl(verb, "all", tmp_path / "left.gif", "--layer", 5, "--fit", "stretch")
        assert "layers 0+5" in daemon.ctl("status").stdout
        for name, (width, height) in SIZES.items():
            glass = client.glass(name)
            assert [glass.getpixel((x, height - 1)) for x in (0, width - 1)] == [WHITE, BLACK]
        daemon.ctl("clear", ",".join(SIZES), "--layer", 5)
        assert colour_of(client, "rocker") == BLACK


def test_oledctl_stays_for_what_it_owns(daemon, client):
    command = [program("oledctl"), "--socket", daemon.socket]
    client.call("simulate rocker unplug")
    with subprocess.Popen([*command, "fill", "all", "red", "--layer=3", "--owned"], stderr=subprocess.PIPE) as owner:
        assert b"rocker is offline" in owner.stderr.readline()
        eventually(lambda: layers_of(client, "key") == [0, 3])
        with subprocess.Popen([*command, "watch", "--json", "--events=press", "--count=1"], stdout=subprocess.PIPE) as watch:
            eventually(lambda: client.call("press key") or watch.poll() is not None)
            assert json.loads(watch.stdout.read())["layer"] == 3
        assert owner.poll() is None
        owner.kill()
    eventually(lambda: layers_of(client, "key") == [0])
    subprocess.run([*command, "fill", "key", "red", "--layer=3", "--owned", "--for=50ms"], check=True, timeout=PATIENCE)

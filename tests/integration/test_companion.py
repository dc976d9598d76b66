"""oledd-companion between the simulated board and a stand-in server."""
import base64
import contextlib
import signal
import subprocess
import time

import pytest
from PIL import Image, ImageChops, ImageDraw

from bridge_harness import Bridge, load_toggle_deck, middle, need
from companion_server import LOCK_COLOUR, NEW, OLD, RELEASES, Companion, numbers
from harness import PATIENCE, SIZES, board, eventually, flat, noise, pad, program, same

BLACK, RED, GREEN, BLUE, WHITE = (0, 0, 0), (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 255)
# Of the built-in board.
KEY, FRAMELESS, DISPLAY, ROCKER, PICTIVA = ((0, column) for column in range(5))

old_and_new = pytest.mark.parametrize("api", [OLD, NEW])
every_release = pytest.mark.parametrize("api", RELEASES.values(), ids=RELEASES.keys())


class Studio:
    """A daemon, a Companion and the bridge between them."""

    def __init__(self, stack, daemon, api, arguments):
        self.stack, self.daemon, self.arguments = stack, daemon, arguments
        self.companion = stack.enter_context(contextlib.closing(Companion(api)))
        self.start_bridge()

    def start_bridge(self):
        self.bridge = self.stack.enter_context(contextlib.closing(Bridge(
            "oledd-companion", self.daemon.dir / "companion.log", "--socket", self.daemon.socket,
            "--host", f"127.0.0.1:{self.companion.port}", "--id", "desk", *self.arguments)))

    def join(self, brightness=100):
        """Waits until every panel shows Companion's blue."""
        surface = self.companion.surface(brightness)
        for place in surface.sizes:
            surface.draw(place, BLUE)
        eventually(lambda: all(panel["layers"] != [0] for panel in self.daemon.client.json("status")["panels"]))
        return surface

    def call(self, *requests):
        for request in requests:
            self.daemon.client.call(request)

    def shows(self, panel, colour):
        eventually(lambda: max(abs(a - b) for a, b in zip(middle(self.daemon.client, panel), colour)) < 8)

    def reads(self, panel, label):
        client = self.daemon.client
        client.call(f"text {panel} {label} layer=9")
        wanted = client.snapshot(panel)
        client.call(f"clear {panel} layer=9")
        eventually(lambda: same(client.snapshot(panel), wanted))

    def has(self, panel, **members):
        eventually(lambda: members.items() <= self.daemon.client.panel(panel).items())

    def logs(self, words):
        eventually(lambda: words in self.bridge.log())


@pytest.fixture
def studio(start_daemon):
    with contextlib.ExitStack() as stack:
        yield lambda *arguments, api=NEW, config=None: Studio(stack, start_daemon(config), api, arguments)


def edge(api, column, down):
    return f"KEY-PRESS {'KEY=' if numbers(api) < (1, 9) else 'CONTROLID=0/'}{column} PRESSED={down}"


def tap(api, column):
    return [edge(api, column, 1), edge(api, column, 0)]


def take(surface, count):
    return [surface.next() for _ in range(count)]


def keys(count):
    """On one bus, as a board of many keys has them."""
    return "[supply main]\nvcc = VCC\n" + "".join(
        f"[panel k_{i}]\nmodel = isc15anp4-30k\nspi = /dev/spidev0.{i}\nsupply = main\ndc = DC\nreset = RESET\n"
        for i in range(count))


def placed(*positions):
    return board(*((f"k_{i}", "isc15anp4-30k", f"position = {position}") for i, position in enumerate(positions)))


@pytest.mark.parametrize("api", ["1.9.0", "1.10.0", NEW])
def test_a_new_server_draws_each_panel_in_its_true_shape(studio, api):
    site = studio(api=api)
    surface, client = site.join(), site.daemon.client
    assert surface.id == "oledd:desk"
    assert surface.sizes == {KEY: (64, 48), FRAMELESS: (96, 85), DISPLAY: (52, 36), ROCKER: (96, 64), PICTIVA: (128, 64)}
    for place, name in zip(sorted(surface.sizes), SIZES):
        picture = flat(surface.sizes[place], WHITE) if place == FRAMELESS else noise(SIZES[name])
        surface.draw(place, picture)
        wanted = picture.resize(SIZES[name]).point(lambda level: level // 128)
        eventually(lambda: same(client.glass(name).point(lambda level: level // 128), wanted))
        assert client.panel(name)["layers"] == [0, 5]


@pytest.mark.parametrize("api", [OLD, "1.8.0"])
def test_an_old_server_draws_squares_that_stay_square(studio, api):
    site = studio(api=api)
    surface = site.join()
    assert surface.sizes == {(0, column): (85, 85) for column in range(5)}
    for place in surface.sizes:
        surface.draw(place, WHITE)
    site.shows("pictiva", WHITE)
    site.shows("frameless", WHITE)
    assert site.daemon.client.glass("pictiva").getbbox() == (32, 0, 96, 64)
    left, top, right, bottom = site.daemon.client.glass("frameless").getbbox()
    assert (right - left, bottom - top) == (85, 64)


def test_a_square_of_the_panels_height_is_shown_pixel_for_pixel(studio):
    site = studio(api=OLD, config=keys(1))
    site.join().draw(KEY, noise((48, 48)))
    eventually(lambda: same(site.daemon.client.snapshot("k_0").crop((8, 0, 56, 48)), noise((48, 48))))


@pytest.mark.parametrize("api, address", [(OLD, "KEY=5"), (NEW, "CONTROLID=1/2")])
def test_positions_place_the_panels_with_gaps(studio, api, address):
    site = studio(api=api, config=placed("2,3", "1,1"))
    surface = site.join()
    assert len(surface.sizes) == (6 if api == OLD else 2)
    surface.draw((1, 2), RED)
    site.shows("k_0", RED)
    site.shows("k_1", BLUE)
    site.call("press k_0")
    assert surface.next() == f"KEY-PRESS {address} PRESSED=1"


def test_positions_too_far_apart_for_an_old_server_are_explained(studio):
    site = studio(api=OLD, config=placed("1,1", "64,64"))
    assert site.companion.accept().greet().rest() == []
    site.logs("span 64 rows of 64")


@every_release
def test_a_press_goes_to_whoever_drew_the_picture(studio, api):
    site = studio("--layer", "3", api=api)
    load_toggle_deck(site.daemon)
    surface = site.join()
    site.call("fill key red layer=4", "press key", "clear key layer=4", "press frameless", "press key for=1s")
    assert take(surface, 4) == tap(api, 1) + tap(api, 0)
    surface.draw(KEY, RED)
    site.shows("key", RED)
    site.has("key", state="live", layers=[0, 3])
    site.call("clear key layer=3", "press key", "press frameless")
    assert take(surface, 2) == tap(api, 1)
    site.has("key", state="muted")


@pytest.mark.parametrize("api, address", [(OLD, "KEY=3"), (NEW, "CONTROLID=0/3")])
def test_a_rocker_turns_and_presses(studio, api, address):
    site = studio(api=api)
    surface = site.join()
    site.call("press rocker top", "press rocker bottom", "press rocker middle", "press rocker top hold=yes")
    right, left = (f"KEY-ROTATE {address} DIRECTION={direction}" for direction in (1, 0))
    assert take(surface, 7) == [right, left, *tap(api, 3), right, right, right]
    assert "CAN_CHANGE_PAGE" not in surface.fields


def test_a_rocker_that_is_held_through_a_reconnection_turns_no_further(studio):
    site = studio()
    surface, events = site.join(), site.daemon.subscribe()
    site.call("press rocker top hold=yes")
    assert "KEY-ROTATE" in surface.next()
    surface.close()
    surface = site.join()
    events.events_so_far()
    events.event("repeat")
    site.call("press key")
    assert take(surface, 2) == tap(NEW, 0)


def test_a_page_rocker_changes_one_page_for_each_push(studio):
    site = studio("--page-rocker", "rocker")
    surface, events = site.join(), site.daemon.subscribe()
    site.call("press rocker top hold=yes")
    events.event("repeat")
    site.call("release rocker top", "press rocker bottom", "press rocker")
    assert take(surface, 4) == ["CHANGE-PAGE DIRECTION=1", "CHANGE-PAGE DIRECTION=0", *tap(NEW, 3)]
    assert surface.fields["CAN_CHANGE_PAGE"]


@pytest.mark.parametrize("api, name, words", [("1.9.0", "rocker", "needs Companion 4.3"), (NEW, "key", 'no rocker called "key"')])
def test_a_page_rocker_that_cannot_work_is_explained(studio, api, name, words):
    site = studio("--page-rocker", name, api=api)
    surface = site.join()
    site.call("press rocker top")
    assert surface.next() == "KEY-ROTATE CONTROLID=0/3 DIRECTION=1"
    site.logs(words)


def test_a_panel_with_named_switches_presses_with_its_only_one_or_with_none(studio):
    site = studio(config=board(("two", "os128064pk16", "switch-left = L\nswitch-top = T"), ("one", "os128064pk16", "switch-go = G")))
    surface = site.join()
    site.call("press two left", "press two top", "press one go")
    assert take(surface, 2) == tap(NEW, 1)


def test_brightness_follows_companion_and_then_returns(studio):
    site = studio()
    site.call("brightness key 9")
    surface = site.join(brightness=20)
    site.has("key", brightness=3)
    surface.tell("BRIGHTNESS", "VALUE=0")
    site.shows("key", BLACK)
    surface.draw(KEY, RED)
    surface.tell("BRIGHTNESS", "VALUE=1")
    site.shows("key", RED)
    site.has("key", brightness=0)
    surface.close()
    site.has("key", brightness=9)
    site.has("rocker", brightness=15)
    site.join(brightness=40)
    site.has("pictiva", brightness=6)
    site.call("brightness rocker 11", "press key")
    assert take(site.companion.connections[-1], 2) == tap(NEW, 0)
    site.bridge.close()
    assert [site.daemon.client.panel(name)["brightness"] for name in ("key", "rocker", "pictiva")] == [9, 11, 15]


def test_companions_brightness_outlasts_a_deck_load_and_can_be_said_again(studio):
    site = studio()
    surface = site.join(brightness=20)
    site.has("key", brightness=3)
    (deck := site.daemon.dir / "deck.ini").write_text("[setup]\nbrightness = 14\n[start]\nkey = a\n[state a]\n")
    site.daemon.ctl("deck", "load", deck)
    site.has("key", brightness=3)
    site.call("brightness rocker 11", "press key")
    assert take(surface, 2) == tap(NEW, 0)
    surface.tell("BRIGHTNESS", "VALUE=20")
    site.has("rocker", brightness=3)
    surface.close()
    site.has("key", brightness=14)
    site.has("rocker", brightness=11)


def test_a_brightness_with_a_fraction_is_rounded(studio):
    site = studio()
    surface = site.join(brightness=33.333333333333336)
    site.has("key", brightness=5)
    surface.tell("BRIGHTNESS", "VALUE=36.666666666666664")
    site.has("key", brightness=6)


@pytest.mark.parametrize("ending", ["companion", "close", "kill"])
def test_a_panel_gets_back_an_own_level_that_equals_companions(studio, ending):
    site = studio()
    surface = site.join(brightness=20)
    site.has("pictiva", brightness=3)
    (deck := site.daemon.dir / "deck.ini").write_text("[setup]\nbrightness = key:3\n[start]\nkey = a\n[state a]\n")
    site.daemon.ctl("deck", "load", deck)
    site.call("brightness rocker 3")
    surface.close() if ending == "companion" else getattr(site.bridge, ending)()
    site.has("pictiva", brightness=15)
    assert [site.daemon.client.panel(name)["brightness"] for name in ("key", "rocker")] == [3, 3]


def test_a_reload_that_changes_nothing_wakes_no_panel(studio):
    config = board(("asleep", "isc15anp4-30k", "off-after = 1s"), ("other", "isc15anp4-30k", ""))
    site = studio(config=config)
    surface = site.join(brightness=20)
    site.has("asleep", idle="off")
    site.call("clear other layer=5")
    events = site.daemon.subscribe()
    site.daemon.reload(config)
    site.shows("other", BLUE)
    surface.draw((0, 1), RED)
    site.shows("other", RED)
    assert not [event for event in events.events_so_far("status") if event.get("panel") == "asleep"]


@every_release
@pytest.mark.parametrize("count", [2, 10])
@pytest.mark.parametrize("reconnects", [False, True])
def test_a_button_that_is_let_go_while_locked_is_up_after_the_unlock(studio, api, count, reconnects):
    site = studio(api=api, config=keys(count))
    surface = site.join()
    assert ("PINCODE_LOCK" in surface.fields) == (count == 10 and api != OLD)
    site.call("press k_0 hold=yes")
    assert surface.next() == edge(api, 0, 1)
    surface.set_lock(True)
    assert surface.so_far() == []
    if reconnects:
        surface.close()
        site.has("k_0", layers=[0])
        surface = site.join()
    site.call("release k_0")
    assert surface.next() == edge(api, 0, 0)
    assert site.companion.down == {KEY}
    surface.set_lock(False)
    assert surface.so_far() == [edge(api, 0, 0)]
    assert site.companion.down == set()


def test_a_button_that_another_surface_holds_is_left_down(studio):
    site = studio(api=OLD)
    surface = site.join()
    site.call("press key")
    assert take(surface, 2) == tap(OLD, 0)
    site.companion.down.add(KEY)
    surface.set_lock(True)
    surface.set_lock(False)
    assert surface.so_far() == []


@every_release
@pytest.mark.parametrize("count", [2, 10])
def test_clearing_the_layer_of_a_locked_surface_does_not_leave_the_deck_uncovered(studio, api, count):
    site = studio(api=api, config=keys(count))
    surface, client = site.join(), site.daemon.client
    surface.set_lock(True)
    if surface.client_draws_lock():
        site.reads("k_1", "2")
    else:
        site.shows("k_1", LOCK_COLOUR)
    locked = client.snapshot("k_1")
    for _ in range(2):
        site.call("clear all layer=5")
        site.has("k_1", layers=[0, 5])
        assert same(client.snapshot("k_1"), locked)

    surface.set_lock(False)
    site.shows("k_1", BLUE)
    site.call("clear k_1 layer=5", "press k_0")
    assert take(surface, 2) == tap(api, 0)
    surface.draw(KEY, RED)
    site.shows("k_0", RED)
    unlock_is_told = surface.client_draws_lock() or numbers(api) >= (1, 10)
    assert client.panel("k_1")["layers"] == ([0] if unlock_is_told else [0, 5])


# Companion turns pictures anticlockwise, as Pillow does: at 90, its top left corner is the board's bottom left.
@pytest.mark.parametrize("rotation, digits", [(0, "1234 5678 90--"), (90, "369- 258- 1470"), (180, "--09 8765 4321"), (-90, "0741 -852 -963")])
def test_the_keypad_is_turned_with_the_surface(studio, rotation, digits):
    site = studio(config=pad([(row, column) for row in (1, 2, 3) for column in (1, 2, 3, 4)]))
    surface, client, digits = site.join(), site.daemon.client, digits.replace(" ", "")
    surface.set_lock(True, rotation=rotation)
    seven = f"k{digits.index('7') + 1}"

    def is_upright_seven():
        """A bar along the top, on a narrow foot."""
        glyph = client.snapshot(seven).rotate(-rotation, expand=True).convert("L").point(lambda level: 255 * (level > 127))
        if not glyph.getbbox():
            return False
        glyph = glyph.crop(glyph.getbbox())
        top, foot = (sum(glyph.crop((0, y, glyph.width, y + 1)).tobytes()) // 255 for y in (1, glyph.height - 2))
        return glyph.height > max(glyph.width, 30) and top > .9 * glyph.width and foot < glyph.width / 2
    eventually(is_upright_seven)
    site.call(*(f"press k{number}" for number in range(1, 13)))
    assert take(surface, 10) == [f"PINCODE-KEY KEY={digit}" for digit in digits if digit != "-"]


def button(size, ground, ink, is_square):
    """Laid out as Companion does: a bar above, and before 5.0 black beside a square. Also gives where its text is."""
    box = ((size[0] - size[1]) // 2, 0, (size[0] + size[1]) // 2, size[1]) if is_square else (0, 0, *size)
    picture, text, bar = flat(size, BLACK), Image.new("1", size), Image.new("1", size)
    picture.paste(ground, (box[0], 14, *box[2:]))
    ImageDraw.Draw(text).text((size[0] // 2 - 18, 32), "ON AIR", 1)
    ImageDraw.Draw(bar).text((box[0] + 2, 0), "1/0/3", 1)
    picture.paste(ink, mask=text)
    picture.paste((255, 198, 0), mask=bar)
    lit_ground = Image.new("1", size)
    lit_ground.paste(1, (box[0], 14, *box[2:]))
    return picture, ImageChops.logical_or(text, bar), lit_ground


@pytest.mark.parametrize("api", [RELEASES["4.3.4"], NEW])
def test_a_buttons_text_and_tally_are_plain_on_a_1_bit_panel(studio, api):
    site = studio(api=api)
    surface = site.join()
    for ground, ink, is_lit in [(GREEN, WHITE, True), (BLACK, WHITE, False), ((192, 0, 0), WHITE, True), (BLACK, RED, False),
                                ((0, 102, 0), WHITE, True), ((0, 0, 64), WHITE, False), ((255, 255, 0), BLACK, True)]:
        picture, words, lit_ground = button(SIZES["rocker"], ground, ink, is_square=api != NEW)
        surface.draw(ROCKER, picture)
        wanted = ImageChops.logical_xor(words, lit_ground) if is_lit else words
        eventually(lambda: same(site.daemon.client.glass("rocker"), wanted))


def test_a_shaded_icon_keeps_its_mark_on_a_1_bit_panel(studio):
    site = studio()
    picture, wanted, shade = flat(SIZES["rocker"], BLACK), flat(SIZES["rocker"], BLACK), Image.linear_gradient("L").resize((40, 40))
    picture.paste(Image.composite(flat((40, 40), (255, 80, 50)), flat((40, 40), (230, 50, 40)), shade), (28, 12))
    wanted.paste(WHITE, (28, 12, 68, 52))
    picture.paste(WHITE, (36, 31, 60, 33))
    wanted.paste(BLACK, (36, 31, 60, 33))
    site.join().draw(ROCKER, picture)
    eventually(lambda: same(site.daemon.client.glass("rocker"), wanted))


def test_a_picture_with_no_ground_keeps_its_shades_on_a_1_bit_panel(studio):
    site = studio()
    ramp = Image.linear_gradient("L").point(lambda level: 80 + level * 2 // 3).resize(SIZES["rocker"]).convert("RGB")
    site.daemon.client.call("frame rocker", ramp.tobytes())
    dithered = site.daemon.client.snapshot("rocker")
    site.join().draw(ROCKER, ramp)
    eventually(lambda: same(site.daemon.client.snapshot("rocker"), dithered))


def test_a_board_of_ten_keys_or_more_is_a_keypad_while_it_is_locked(studio):
    site = studio(config=keys(11))
    surface = site.join()
    assert surface.fields["PINCODE_LOCK"] == "FULL"
    site.call("press k_2 hold=yes")
    assert surface.next() == edge(NEW, 2, 1)
    surface.set_lock(True)
    surface.send(surface.key_state(KEY, base64.b64encode(flat(SIZES["key"], RED).tobytes()).decode()))
    assert surface.so_far() == []
    for panel, label in (("k_0", "1"), ("k_9", "0"), ("k_10", "Locked")):
        site.reads(panel, label)
    site.call("release k_2", "press k_10", "press k_0", "press k_9")
    assert take(surface, 3) == [edge(NEW, 2, 0), "PINCODE-KEY KEY=1", "PINCODE-KEY KEY=0"]
    surface.set_lock(True, typed=2)
    site.reads("k_10", "**")
    surface.set_lock(False)
    surface.draw(KEY, GREEN)
    site.shows("k_0", GREEN)
    site.call("press k_0")
    assert take(surface, 3) == [edge(NEW, 2, 0), *tap(NEW, 0)]


@old_and_new
def test_a_restart_of_companion_uncovers_the_deck_and_replays_only_the_owed_release(studio, api):
    site = studio(api=api)
    load_toggle_deck(site.daemon)
    surface = site.join()
    site.call("press rocker", "press frameless hold=yes")
    assert take(surface, 3) == [*tap(api, 3), edge(api, 1, 1)]
    assert surface.so_far() == []
    site.companion.stop()
    site.shows("key", GREEN)
    site.call("release frameless", "press key", "press rocker top")
    site.shows("key", RED)
    site.logs("Connection refused")
    site.companion.start()
    surface = site.join()
    site.shows("key", BLUE)
    site.call("press rocker")
    assert take(surface, 3) == [edge(api, 1, 0), *tap(api, 3)]


def test_a_key_that_is_held_through_a_reconnection_is_released_by_the_finger(studio):
    site = studio()
    surface = site.join()
    site.call("press key hold=yes")
    assert surface.next() == edge(NEW, 0, 1)
    surface.close()
    surface = site.join()
    assert surface.so_far() == []
    site.call("release key")
    assert surface.next() == edge(NEW, 0, 0)


@old_and_new
@pytest.mark.parametrize("ending", ["stop", "kill"])
def test_a_restart_of_the_daemon_releases_and_adds_the_surface_again(studio, api, ending):
    site = studio(api=api)
    surface = site.join(brightness=20)
    site.call("press key hold=yes")
    assert surface.next() == edge(api, 0, 1)
    getattr(site.daemon, ending)()
    assert surface.rest() == [edge(api, 0, 0), "QUIT"]
    site.daemon.start()
    surface = site.join(brightness=20)
    site.shows("key", BLUE)
    site.has("key", brightness=3)
    site.call("press frameless")
    assert take(surface, 2) == tap(api, 1)


@old_and_new
def test_the_bridge_leaves_no_picture_however_it_ends(studio, api):
    site = studio(api=api)
    site.join()
    site.bridge.kill()
    site.has("key", layers=[0])
    site.start_bridge()
    surface = site.join()
    site.call("press key hold=yes")
    assert surface.next() == edge(api, 0, 1)
    site.bridge.close()
    assert surface.rest() == [edge(api, 0, 0), "QUIT"]
    site.has("key", layers=[0])


@old_and_new
def test_a_reload_that_changes_the_panels_adds_the_surface_anew(studio, api):
    site = studio(api=api, config=keys(2))
    surface = site.join(brightness=20)
    site.call("press k_1 hold=yes")
    assert surface.next() == edge(api, 1, 1)
    site.daemon.reload(keys(1))
    assert surface.rest() == [edge(api, 1, 0), "QUIT"]
    site.has("k_0", layers=[0], brightness=15)
    surface = site.join()
    assert list(surface.sizes) == [KEY]
    site.daemon.reload("")
    assert surface.rest() == ["QUIT"]
    site.logs("no panel")
    site.daemon.reload(keys(9))
    site.join().draw((1, 0), RED)
    site.shows("k_8", RED)


def test_a_panel_that_a_reload_replaces_by_its_like_gets_its_picture_back(studio):
    site = studio(config=keys(1))
    surface = site.join(brightness=20)
    site.has("k_0", brightness=3)
    site.daemon.reload(keys(1).replace("-30k", "-15k"))
    site.has("k_0", model="isc15anp4-15k", layers=[0, 5], brightness=3)
    site.shows("k_0", BLUE)
    assert surface.so_far() == []


def test_a_daemon_that_falls_behind_gets_only_the_newest_picture(studio):
    site = studio()
    surface, events = site.join(), site.daemon.subscribe("picture")
    site.daemon.process.send_signal(signal.SIGSTOP)
    try:
        for seed in range(200):
            surface.draw(KEY, noise(SIZES["key"], seed))
        surface.draw(KEY, RED)
        assert surface.so_far() == []
    finally:
        site.daemon.process.send_signal(signal.SIGCONT)
    site.shows("key", RED)
    assert len([event for event in events.events_so_far("picture") if event["panel"] == "key"]) <= 2


def test_a_press_that_waited_for_a_stopped_bridge_is_dropped(studio):
    site = studio()
    surface = site.join()
    site.bridge.process.send_signal(signal.SIGSTOP)
    site.call("press key")
    time.sleep(2.1)
    site.bridge.process.send_signal(signal.SIGCONT)
    site.call("press frameless")
    assert take(surface, 2) == tap(NEW, 1)


def test_a_silent_server_loses_the_keys_and_then_gets_the_release_that_it_never_answered(studio):
    site = studio()
    surface = site.join()
    assert surface.pinged.wait(PATIENCE)
    surface.mute = True
    site.call("press key")
    assert surface.rest() == tap(NEW, 0)
    site.has("key", layers=[0])
    site.logs("silent for 5 s")
    assert site.join().so_far() == [edge(NEW, 0, 0)]


def test_a_server_that_never_greets_is_given_up(studio):
    site = studio()
    site.companion.accept().send("HTTP/1.1 400 Bad Request")
    site.logs("no greeting")
    site.join()


def test_a_server_that_does_not_read_is_given_up(studio):
    site = studio()
    deaf = site.companion.accept()
    with pytest.raises(ConnectionError):
        deaf.send(f"BEGIN ApiVersion={NEW}")
        while True:
            deaf.send("PING " + "x" * 100_000)
    site.logs("does not read")
    site.join()


def test_an_add_without_an_answer_is_repeated(studio):
    site = studio()
    surface = site.companion.accept().greet().read_device().read_device().add()
    surface.tell("ADD-DEVICE ERROR", 'MESSAGE="Device already added"')
    surface.draw(KEY, RED)
    site.shows("key", RED)
    assert surface.so_far() == []
    site.logs("does another board have this --id?")


def test_a_refusal_and_a_version_that_is_too_old_are_explained_once_and_tried_again(studio):
    site = studio(api="1.6.0")
    for _ in range(2):
        assert site.companion.accept().greet().rest() == []
    site.companion.api = NEW
    site.companion.accept().greet().read_device().tell("ADD-DEVICE ERROR", 'MESSAGE="Invalid LAYOUT_MANIFEST"')
    site.join()
    assert site.bridge.log().count('ApiVersion is "1.6.0"') == site.bridge.log().count("Invalid LAYOUT_MANIFEST") == 1


def test_a_line_may_come_in_pieces(studio):
    site = studio()
    surface = site.join()
    line = surface.key_state(KEY, base64.b64encode(flat(SIZES["key"], RED).tobytes()).decode()).encode() + b"\r\n"
    with surface.lock:
        for at in range(0, len(line), 500):
            surface.socket.sendall(line[at:at + 500])
            time.sleep(.01)
    site.shows("key", RED)


@old_and_new
def test_a_picture_that_is_missing_or_broken_turns_its_key_black(studio, api):
    site = studio(api=api)
    surface = site.join()
    for line in (surface.key_state(KEY, None), surface.key_state(KEY, "AAAA"), surface.key_state(KEY, "data:image/png;base64,AAAA"),
                 surface.key_state(KEY, "AAAA") + ' TEXT="a', surface.key_state(KEY, "A" * 3_000_000)):
        surface.draw(KEY, RED)
        site.shows("key", RED)
        surface.send(line)
        site.shows("key", BLACK)
    for words in ("picture for key is not", "quote is not closed", "at most 512 KiB"):
        site.logs(words)


def test_lines_that_mean_nothing_change_nothing_and_do_not_flood_the_log(studio):
    site = studio()
    surface = site.join()
    surface.write(b'\n\0\xff\nNEWS A=1\nKEYS-CLEAR DEVICEID="other"\nKEY-STATE\nKEY-STATE CONTROLID="9/9"\nBEGIN\n'
                  b'BRIGHTNESS VALUE=101\nLOCKED-STATE LOCKED=maybe\nKEY-PRESS OK\n' + b'ERROR MESSAGE="Unknown command"\n' * 50)
    surface.draw(FRAMELESS, RED)
    site.shows("frameless", RED)
    site.shows("key", BLUE)
    site.has("key", brightness=15)
    assert surface.so_far() == []
    assert "brightness: " in site.bridge.log() and site.bridge.log().count("Unknown command") == 9


@pytest.mark.parametrize("arguments, words", [
    ([], "--host"), (["--host", "127.0.0.1:x"], "--host: "), (["--layer", "0"], "--layer: "), (["--layer", "10"], "--layer: "),
    (["--host", "127.0.0.1", "--id", 'a" b'], "--id: "), (["--host", "127.0.0.1", "--id", "a" * 65], "1 to 64"), (["x"], "only options")])
def test_misuse_is_explained(tmp_path, arguments, words):
    done = subprocess.run([need(program("oledd-companion"), "oledd-companion"), "--socket", tmp_path / "none", *arguments],
                          capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 2 and words in done.stderr

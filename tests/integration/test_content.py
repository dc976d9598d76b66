"""What is sent is what the simulated parts show."""
import contextlib
import io
import select
import time

import pytest
from PIL import Image, ImageChops

from harness import PATIENCE, SIZES, Refused, board, eventually, flat, noise, png, same

MODELS = {"isc15anp4-15k": (64, 48), "isc15anp4-30k": (64, 48), "isc01p-15k": (52, 36), "isc01p-30k": (52, 36),
          "isf15acp4": (96, 64), "is18wwc1w": (96, 64), "is18wwc1w-legacy": (96, 64), "os128064pk16": (128, 64)}


def colours(image):
    return {colour for _, colour in image.getcolors(65536)}


@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
def test_a_png_and_a_frame_reach_every_model_at_every_rotation(start_daemon, rotate):
    client = start_daemon(board(*[(model, model, f"rotate = {rotate}") for model in MODELS])).client
    for model, size in MODELS.items():
        size = size[::-1] if rotate % 180 else size
        client.call(f"show {model}", png(noise(size, 1)))
        assert same(client.glass(model), noise(size, 1))
        client.call(f"frame {model}", noise(size, 2).tobytes())
        assert same(client.glass(model), noise(size, 2))
        assert same(client.snapshot(model), noise(size, 2))


def test_a_panel_starts_with_its_test_card_and_identify_brings_it_back(client):
    cards = {name: client.glass(name) for name in SIZES}
    assert {(255, 0, 0), (0, 255, 0), (0, 0, 255)} <= colours(cards["key"])
    for name in SIZES:
        client.call(f"fill {name} white")
    client.call("identify key")
    assert same(client.glass("key"), cards["key"])
    assert colours(client.glass("rocker")) == {(255, 255, 255)}
    client.call("identify")
    assert all(same(client.glass(name), card) for name, card in cards.items())


def test_content_outlives_a_client_that_does_not_wait_for_its_reply(daemon):
    with daemon.connect() as hasty:
        hasty.send("show key", png(noise(SIZES["key"])))
        hasty.send("brightness key 4")
    eventually(lambda: daemon.client.panel("key")["brightness"] == 4)
    assert same(daemon.client.glass("key"), noise(SIZES["key"]))


def test_transparency_is_blended_onto_the_background(client):
    client.call("show key background=blue", png(Image.new("RGBA", (10, 10))))
    assert colours(client.glass("key")) == {(0, 0, 255)}


def test_timed_content_returns_to_what_was_there_before_the_first(client):
    client.call("fill key red")
    client.call("fill key lime for=1h")
    assert colours(client.glass("key")) == {(0, 255, 0)}
    client.call("fill key blue for=30ms")
    eventually(lambda: colours(client.glass("key")) == {(255, 0, 0)})


def test_lasting_content_cancels_the_return(client):
    client.call("fill key red")
    client.send("fill key lime for=200ms")
    client.call("fill key blue")
    client.reply()
    client.call("press key for=300ms")
    assert colours(client.glass("key")) == {(0, 0, 255)}


def test_an_animation_plays_its_loops_and_stays_on_the_last_frame(daemon):
    frames = [noise(SIZES["key"], seed) for seed in range(3)]
    events = daemon.subscribe("picture")
    start = time.monotonic_ns() // 1000
    with daemon.connect() as sender:
        sender.call("play key interval=400ms,20ms loops=2", b"".join(map(png, frames)))
    times = [int(events.event("picture")["time"]) for _ in range(2)]
    assert times[1] - start >= 400000
    events.call("press key for=600ms")
    assert same(daemon.client.glass("key"), frames[2])


def test_an_animation_goes_on_after_a_notice(daemon):
    frames = [flat(SIZES["key"], colour) for colour in ("red", "lime")]
    daemon.client.call("play key interval=30ms", b"".join(map(png, frames)))
    daemon.client.call("fill key blue for=50ms")
    for frame in frames * 2:
        eventually(lambda: same(daemon.client.snapshot("key"), frame))


@pytest.mark.parametrize("request_line, code", [
    ("play key interval=1s,1s,1s", "InvalidArgument"), ("play key interval=0s", "InvalidArgument"),
    ("play key loops=-1", "InvalidArgument"),
])
def test_a_wrong_animation_is_refused(client, request_line, code):
    assert client.refusal(request_line, png(flat((4, 4), "red")) * 2).code == code


def test_an_animation_has_a_limit_on_frames(client):
    assert client.refusal("play display", png(flat((1, 1), "red")) * 2049).code == "TooLarge"


def test_text_takes_colours_an_icon_and_any_words(client):
    client.call('text key "size=5 \\"Ünï\\"\\nok" color=lime background=blue')
    assert {(0, 255, 0), (0, 0, 255)} <= colours(client.glass("key"))
    client.call("text frameless LIVE", png(flat(SIZES["frameless"], "red")))
    assert {(255, 0, 0), (255, 255, 255)} <= colours(client.glass("frameless"))


def test_shapes_go_on_top_on_every_kind_of_part(client):
    for name, size in SIZES.items():
        expected = flat(size, "black")
        for box in ((2, 3, 12, 9), (20, 3, 30, 9), (0, 20, size[0], 21)):
            expected.paste("white", box)
        expected.paste("black", (4, 4, 6, 6))
        for line in ("fill {} black", "draw {} rectangle 2 3 10 6 fill=white", "draw {} copy 2 3 10 6 20 3",
                     "draw {} line -5 20 500 20", "draw {} clear 4 4 2 2"):
            client.call(line.format(name))
        assert same(client.glass(name), expected), name


def test_a_progress_bar_grows_and_a_dimmed_region_darkens(client):
    lit = []
    for percent in (0, 50, 100):
        client.call(f"draw key progress 0 0 64 48 {percent}")
        lit.append(client.glass("key").convert("L").histogram()[255])
    assert lit[0] < lit[1] < lit[2]
    client.call("fill key white")
    client.call("draw key dim 0 0 10 10")
    glass = client.glass("key")
    assert 0 < glass.getpixel((5, 5))[1] < 128 and glass.getpixel((10, 10)) == (255, 255, 255)


def test_modes_and_power_show_in_the_snapshot_as_on_the_glass_and_lose_nothing(client):
    pictures = {name: noise(size) for name, size in SIZES.items()}
    for name, picture in pictures.items():
        client.call(f"show {name}", png(picture))
    for request, change in [
        ("mode {} inverse", ImageChops.invert), ("mode {} all-on", lambda p: flat(p.size, "white")),
        ("mode {} all-off", lambda p: flat(p.size, "black")), ("mode {} normal", lambda p: p),
        ("power {} off", lambda p: flat(p.size, "black")), ("power {} dim", lambda p: p),
        ("power {} standby", lambda p: flat(p.size, "black")), ("power {} on", lambda p: p),
    ]:
        for name in pictures:
            client.call(request.format(name))
        for name, picture in pictures.items():
            assert same(client.glass(name), change(picture)), (request, name)
            assert same(client.snapshot(name), change(picture)), (request, name)


def test_every_part_scrolls_every_way_and_comes_back_exact(client):
    for name, size in SIZES.items():
        client.call(f"show {name}", png(noise(size)))
    for how in ("left", "right speed=100 rows=8-15", "up", "down speed=50 rows=4-30"):
        for name in SIZES:
            client.call(f"scroll {name} {how}")
        client.call("sync")
        for name, size in SIZES.items():
            eventually(lambda: not same(client.snapshot(name), noise(size)))
            top = (0, 0, size[0], 4)
            assert "rows" not in how or same(client.snapshot(name).crop(top), noise(size).crop(top))
    for name in SIZES:
        client.call(f"scroll {name} stop")
    assert all(same(client.glass(name), noise(size)) for name, size in SIZES.items())


def test_the_256_colour_mode_shows_on_the_glass_and_in_the_snapshot(client):
    def show_noise():
        picture = Image.effect_noise((96 * 3, 64), 100).tobytes()
        client.call("frame frameless", picture)
        return client.glass("frameless")
    assert len(colours(show_noise())) > 256
    client.call("colors frameless 256")
    glass = show_noise()
    assert len(colours(glass)) <= 256 and same(glass, client.snapshot("frameless"))
    assert client.panel("frameless")["colors"] == 256
    assert client.refusal("colors rocker 256").code == "Unsupported"


def test_a_burst_of_frames_ends_on_the_last_and_counts_the_dropped(client):
    frames = [Image.effect_noise(SIZES["frameless"], 200).convert("1").convert("RGB") for _ in range(60)]
    before = client.panel("frameless")
    for frame in frames:
        client.send("frame frameless", frame.tobytes())
    for _ in frames:
        client.reply()
    assert same(client.glass("frameless"), frames[-1])
    after = client.panel("frameless")
    assert sum(after[count] - before[count] for count in ("frames_shown", "frames_dropped")) == 60
    assert client.json("status")["buses"][0]["busy_us"] > 0


@pytest.mark.parametrize("verb", ["show", "play"])
@pytest.mark.parametrize("notice_ends_first", [False, True])
def test_a_slow_picture_that_a_notice_overtakes_is_there_after_it(daemon, verb, notice_ends_first):
    picture, slow, client = io.BytesIO(), daemon.connect(), daemon.client
    flat((200, 150), "lime").save(picture, "PNG", compress_level=0)
    picture = picture.getvalue()
    client.call("fill key red")
    slow.socket.sendall(f"status\n{verb} key fit=cover size={len(picture)}\n".encode() + picture[:1000])
    slow.reply()
    client.call(f"fill key blue for={'1ms' if notice_ends_first else '1h'}")
    eventually(lambda: colours(client.glass("key")) == {(255, 0, 0) if notice_ends_first else (0, 0, 255)})
    slow.socket.sendall(picture[1000:])
    slow.reply()
    if not notice_ends_first:
        assert colours(client.glass("key")) == {(0, 0, 255)}
        client.call("fill key white for=1ms")
        eventually(lambda: colours(client.glass("key")) != {(255, 255, 255)})
    assert colours(client.glass("key")) == {(0, 255, 0)}


def test_animations_that_are_still_arriving_have_a_limit_on_memory(daemon):
    frame = png(flat((1, 1), "red"))
    senders = {sender.socket: sender for sender in (daemon.connect() for _ in range(3))}
    for sender in senders.values():
        sender.socket.sendall(b"play pictiva fit=none size=%d\n" % (1501 * len(frame)) + frame * 1500)
    refused = select.select(senders, [], [], 4 * PATIENCE)[0][0]
    assert senders.pop(refused).refusal().code == "Busy"
    for sender in senders.values():
        sender.socket.sendall(frame)
        with contextlib.suppress(Refused):
            sender.reply()
    daemon.client.call("play pictiva fit=none", frame * 1500)


@pytest.mark.parametrize("mode", ["inverse", "all-on"])
def test_a_mode_covers_the_gap_in_a_scrolling_picture(client, mode):
    for line in ("fill {} black", "mode {} " + mode, "scroll {} left speed=10"):
        for name in SIZES:
            client.call(line.format(name))
    client.call("sync")
    time.sleep(.4)
    for name in SIZES:
        assert colours(client.glass(name)) == colours(client.snapshot(name)) == {(255, 255, 255)}, name


def test_event_picture_comes_exactly_when_a_snapshot_changes(daemon, client):
    events = daemon.subscribe("picture")

    def changes(*lines):
        for line in lines:
            client.call(line)
        return len(events.events_so_far("picture"))

    assert changes("fill key red") == 1
    assert changes("brightness key 3", "power key dim", "power key on", "fill key red", "colors key 256") == 0
    assert changes("power key off") == 1
    assert changes("fill key blue", "mode key inverse", "power key standby") == 0
    assert changes("power key on", "mode key normal") == 2
    assert changes("scroll key left", "brightness key 4") == 0
    assert changes("text key Hi for=1h", "scroll key left") == 1
    assert changes("scroll key stop") == 1


def test_event_picture_comes_when_a_notice_gives_way_to_a_scroll(daemon, client):
    client.call("scroll key left")
    events = daemon.subscribe("picture")
    client.send("fill key red for=300ms")
    client.call("scroll key left")
    client.reply()
    events.event("picture")
    events.event("picture")
    assert len(client.snapshot("key").getcolors()) > 1


def test_a_reload_to_plain_writes_ends_a_clients_256_colours(start_daemon):
    daemon = start_daemon(board(("key", "isc15anp4-30k", "")))
    daemon.client.call("colors key 256")
    daemon.reload(board(("key", "isc15anp4-30k", "accelerate = no")))
    assert daemon.client.panel("key")["colors"] == 65536

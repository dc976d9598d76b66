"""Labels, icons and meters in one request, from oledctl, the socket and decks."""
import json
import time

import pytest
from PIL import Image

from harness import SIZES, eventually, flat, noise, png, same

WHITE, BLACK = (255, 255, 255), (0, 0, 0)
TITLE = "Bohemian Rhapsody, remastered"


def face(daemon, *words, panel="key"):
    """What oledctl text leaves on the panel, with no warning."""
    assert daemon.ctl("text", panel, *words).stderr == ""
    return daemon.client.snapshot(panel)


def bands(picture):
    """The first and last row of each stretch of rows with ink."""
    rows = [y for y in range(picture.height) if picture.crop((0, y, picture.width, y + 1)).getbbox()]
    return list(zip([y for y in rows if y - 1 not in rows], [y for y in rows if y + 1 not in rows]))


def colours(picture):
    return {colour: count for count, colour in picture.getcolors(1 << 16)}


def pictures(client, panel, count):
    """The next so many different ones."""
    seen = {}

    def look():
        picture = client.snapshot(panel)
        seen.setdefault(picture.tobytes(), picture)
        return len(seen) >= count
    eventually(look)
    return list(seen.values())


def load(daemon, folder, states, verb="load", start="key = a"):
    (folder / "deck.ini").write_text(f"[start]\n{start}\n[state a]\n{states}\n")
    return daemon.ctl("deck", verb, folder / "deck.ini", check=False)


@pytest.fixture
def icons(tmp_path):
    square = Image.new("RGBA", (96, 96))
    square.paste("black", (8, 8, 88, 88))
    square.save(tmp_path / "black.png")
    frames = [flat((40, 40), colour) for colour in ("red", "lime", "blue")]
    frames[0].save(tmp_path / "spin.gif", save_all=True, append_images=frames[1:], duration=40, loop=0)
    frames[0].save(tmp_path / "slow.gif", save_all=True, append_images=frames[1:], duration=[20, 600000, 20], loop=0)
    Image.new("RGBA", (8, 8)).save(tmp_path / "empty.png")
    return tmp_path


@pytest.mark.parametrize("panel", SIZES)
def test_a_label_on_white_is_black(daemon, panel):
    counts = colours(face(daemon, "Mic", "--background", "white", panel=panel))
    assert counts[WHITE] > counts[BLACK] > 50


@pytest.mark.parametrize("panel", SIZES)
def test_a_changing_value_keeps_its_lines_and_its_size(daemon, panel):
    shown = [face(daemon, value, "--widest", "-88 dB", panel=panel) for value in ("-8 dB", "-18 dB", "-80 dB")]
    assert bands(shown[0]) == bands(shown[1]) == bands(shown[2])


def test_the_widest_text_may_break_at_punctuation_or_have_line_ends(daemon):
    shown = [face(daemon, address, "--widest", "188.188.188.188") for address in ("172.16.254.100", "192.168.1.20", "10.0.0.1")]
    assert bands(shown[0]) == bands(shown[1]) == bands(shown[2])
    assert same(face(daemon, r"CPU\n9%", "--widest", r"CPU\n100%"), face(daemon, "CPU\n9%", "--widest", "CPU\n100%"))


@pytest.mark.parametrize("words", [["Hi", "--max-font-size", "40"], ["Two words", "--graph", "0"]])
def test_a_label_below_leaves_room_for_its_icon(daemon, icons, words):
    top, bottom = bands(face(daemon, *words, "--icon", icons / "black.png", "--layout", "below"))[0]
    assert bottom - top >= 6


def test_lines_and_the_largest_size_are_limits(daemon):
    assert len(bands(face(daemon, "-10 dB"))) == 2
    assert len(bands(face(daemon, "-10 dB", "--lines", "1"))) == 1
    assert "cut" in daemon.ctl("text", "key", "1013 hPa", "--size", "28").stderr
    assert len(bands(face(daemon, "1013 hPa", "--max-font-size", "28"))) == 2
    assert same(face(daemon, "1", "--max-font-size", "28"), face(daemon, "1", "--size", "28"))


def test_breaks_are_where_a_reader_expects_them(daemon):
    assert same(face(daemon, "172.16.254.100"), face(daemon, "172.16.\n254.100"))
    assert same(face(daemon, "Laut\u00adstärke\u00adregler"), face(daemon, "Laut-\nstärke-\nregler"))


def test_given_lines_are_kept_where_they_can_be_read(daemon):
    assert len(bands(face(daemon, "IP 10.120.130.140\nCPU 3%   Mem 41%\nDisk   12/64 GB", panel="pictiva"))) == 3


def test_a_line_end_can_be_typed_and_a_word_with_a_space_is_no_option(daemon, client):
    for typed, meant in [(r"Hall\n21°C", r"Hall\n21°C"), (r"C:\\new", r"C:\\new"), (r"a\b", r"a\\b"), ("-inf dB", "-inf dB")]:
        shown = face(daemon, typed)
        client.call(f'text key "{meant}"')
        assert same(shown, client.snapshot("key"))


def test_a_marquee_shows_the_whole_text_and_a_short_one_stands_still(daemon, client):
    face(daemon, "IIIIIIIIIIIIIIIIII🔴", "--overflow", "scroll")
    eventually(lambda: any(red > 200 > 100 > green for red, green, _ in colours(client.snapshot("key"))))
    face(daemon, "Hi", "--overflow", "scroll")
    eventually(daemon.stays_asleep)


def test_a_marquee_goes_on_while_its_bar_changes(client):
    client.call(f'text key "{TITLE}" overflow=scroll bar=0')
    at_rest = client.snapshot("key")

    def has_moved():
        client.call(f'text key "{TITLE}" overflow=scroll bar=50')
        client.call(f'text key "{TITLE}" overflow=scroll bar=0')
        return not same(client.snapshot("key"), at_rest)
    eventually(has_moved)


@pytest.mark.parametrize("panel", SIZES)
def test_a_label_below_leaves_the_icon_whole(daemon, icons, panel):
    shown = face(daemon, r"Main\ncam", "--icon", icons / "black.png", "--layout", "below", panel=panel)
    (top, bottom), _, _ = bands(shown)
    icon = shown.crop((0, top, shown.width, bottom + 1))
    left, _, right, _ = icon.getbbox()
    assert bottom - top >= 10 and colours(icon.crop((left + 1, 1, right - 1, icon.height - 1))).keys() == {WHITE}


def test_a_label_and_its_bar_come_in_one_frame(client):
    client.call("sync")
    before = client.panel("key")["frames_shown"]
    client.call("text key 42.5 bar=42.5 meter-color=lime")
    shown = client.glass("key")
    assert client.panel("key")["frames_shown"] == before + 1
    assert [shown.getpixel((x, 43)) == (0, 255, 0) for x in (2, 26, 28, 61)] == [True, True, False, False]


def test_each_panel_keeps_the_samples_of_its_own_graph(client):
    def height(panel, age):
        shown = client.snapshot(panel)
        return shown.height - shown.crop((shown.width - 3 - 2 * age, 0, shown.width - 2 - 2 * age, shown.height)).getbbox()[1]
    for line in ['text key "" graph=100'] * 3 + ['text key,pictiva "" graph=0'] * 3:
        client.call(line)
    assert height("key", 4) == 46 and height("key", 0) == height("pictiva", 4) == 3
    client.call("fill key black")
    client.call('text key "" graph=0')
    assert height("key", 4) == 3


def test_keys_with_one_period_blink_together(client):
    client.call("text key REC blink=400ms")
    time.sleep(.2)
    client.call("text frameless REC blink=400ms")
    seen = set()

    def look():
        first, other, again = (client.snapshot(panel).getbbox() is None for panel in ("key", "frameless", "key"))
        seen.update([(first, other)] * (first == again))
        return len(seen) >= 2
    eventually(look)
    assert seen == {(False, False), (True, True)}


def test_an_animated_icon_moves_under_its_label(daemon, client, icons):
    face(daemon, "Busy", "--icon", icons / "spin.gif", "--layout", "below")
    frames = pictures(client, "key", 3)
    assert {frame.getpixel((32, 12)) for frame in frames} == {(255, 0, 0), (0, 255, 0), (0, 0, 255)}
    assert len({frame.crop((0, 36, 64, 48)).tobytes() for frame in frames}) == 1


def test_an_animated_icon_goes_on_while_its_label_changes(daemon, client, icons):
    gif = Image.open(icons / "slow.gif")
    payload = b"".join(png(gif.seek(i) or gif.convert("RGB")) for i in range(2))
    client.call("text key 1 interval=1s,1h", payload)
    eventually(lambda: client.snapshot("key").getpixel((32, 12)) == (0, 255, 0))
    client.call("text key 2 interval=1s,1h", payload)
    assert client.snapshot("key").getpixel((32, 12)) == (0, 255, 0)


def test_nothing_is_invisible_in_silence(daemon, icons):
    for words, warning in [(["text", "key", "\U0010fffd"], 'key: no font has "\U0010fffd" (U+10FFFD)'),
                           (["text", "key", "word " * 60], "key: the label does not fit, and was cut"),
                           (["text", "key", "a", "--color", "black"], "the label has the colour of its background"),
                           (["text", "key", "a", "--color", "#080808"], "the label has the colour"),
                           (["text", "key", "--bar", "5", "--color", "black"], "the meter has the colour"),
                           (["show", "key", icons / "black.png", "--tint", "none"], "only background"),
                           (["play", "key", icons / "empty.png", icons / "empty.png"], "only background"),
                           (["text", "key", "a", "--icon", icons / "empty.png"], "only background")]:
        done = daemon.ctl(*words, "--json")
        assert warning in done.stderr and warning in json.loads(done.stdout)["warnings"][0]


def test_a_reply_has_warnings_only_if_they_are_asked_for(client):
    assert client.call("text key a color=black") == b""
    assert client.call("text key a warnings=yes") == client.call("text key 🔴 color=black warnings=yes") == b""
    assert client.call("text key a color=black warnings=yes").count(b"\n") == 1


def test_deck_check_warns_with_the_line(daemon, icons):
    done = load(daemon, icons, f"image = black.png\nimage = empty.png\ntint = none\ntext = \U0010fffd {'word ' * 60}", "check")
    assert done.returncode == 0
    assert [line.split("deck.ini:")[1][:24] for line in done.stderr.splitlines()] == [
        "4: warning: black.png: t", "7: warning: no font has ", "7: warning: the label do"]


@pytest.mark.parametrize("panel", SIZES)
@pytest.mark.parametrize("options", [{"bar": "-18.5", "range": "-60..0", "meter-color": "orange", "bold": "yes"},
                                     {"gauge": "70", "background": "white", "widest": "88 %"}, {"graph": "30"}])
def test_a_deck_shows_the_same_face_as_a_request(daemon, client, icons, panel, options):
    client.call(f"text {panel} Mic layout=below " + " ".join(f'{name}="{value}"' for name, value in options.items()),
                (icons / "black.png").read_bytes())
    requested = client.snapshot(panel)
    client.call(f"fill {panel} red")
    keys = "".join(f"{name} = {value}\n" for name, value in options.items())
    assert load(daemon, icons, f"icon = black.png\ntext = Mic\n{keys}", start=f"{panel} = a").returncode == 0
    assert same(client.glass(panel), requested)


def test_a_deck_has_marquees_and_blinks_also_over_an_animation(daemon, client, icons):
    assert load(daemon, icons, f"text = {TITLE}\noverflow = scroll", start="key = a\npictiva = a").returncode == 0
    assert pictures(client, "key", 5) and pictures(client, "pictiva", 5)
    assert load(daemon, icons, "icon = spin.gif\ntext = REC\nblink = 500ms").returncode == 0
    assert {frame.getpixel((32, 12)) for frame in pictures(client, "key", 4)} == {BLACK, (255, 0, 0), (0, 255, 0), (0, 0, 255)}


def test_a_bad_face_is_explained_and_changes_nothing(daemon, client):
    before = face(daemon, "Mic")
    for words, status, why in [(["a", "--bar", "4,5"], 2, "such as 42"), (["a", "--bar", "1", "--gauge", "1"], 2, "one meter"),
                               (["a", "--range", "3"], 2, "-60..0"), ([], 2, "an icon or a meter"),
                               (["a", "--font", "No Such Sans"], 1, '"No Such Sans" is no installed family')]:
        done = daemon.ctl("text", "key", *words, check=False)
        assert done.returncode == status and why in done.stderr
    assert same(client.snapshot("key"), before)


@pytest.mark.parametrize("name", ["art.png", "art.gif"])
def test_pixel_art_grows_by_a_whole_multiple(daemon, client, tmp_path, name):
    art, expected = noise((10, 9)), flat((64, 48), "black")
    art.save(tmp_path / name)
    expected.paste(art.resize((50, 45), Image.NEAREST), (7, 1))
    assert same(face(daemon, "--icon", tmp_path / name, "--fit", "pixels"), expected)
    noise((100, 90)).save(tmp_path / name)
    assert same(face(daemon, "--icon", tmp_path / name, "--fit", "pixels"), face(daemon, "--icon", tmp_path / name))


@pytest.mark.parametrize("key, number", [("overflow = scroll", 2), ("overflow = cut", 3), ("layout = left", 3),
                                         ("fit = pixels", 3), ("qr = x", 3)])
def test_a_live_face_is_stored_in_the_oldest_format_that_holds_it(daemon, icons, key, number):
    assert load(daemon, icons, f"text = a\nblink = 1s\n{key}").returncode == 0
    assert (daemon.store / "format").read_text() == f"oledd store format {number}\n"


@pytest.mark.parametrize("colour, background, shown", [("black", "navy", WHITE), ("black", "darkred", WHITE), ("white", "yellow", BLACK),
                                                       ("black", "red", BLACK), ("lime", "navy", (0, 255, 0))])
def test_an_icon_that_is_barely_visible_takes_the_labels_colour(daemon, tmp_path, colour, background, shown):
    icon = Image.new("RGBA", (48, 48))
    icon.paste(colour, (8, 8, 40, 40))
    icon.save(tmp_path / "icon.png")
    assert face(daemon, "--icon", tmp_path / "icon.png", "--background", background).getpixel((32, 24)) == shown


@pytest.mark.parametrize("ground, colour, words, lit", [
    ((0, 0, 0, 0), "red", [], "shape"), ((0, 0, 0, 0), "dodgerblue", ["--background", "navy"], "shape"),
    ((0, 0, 0, 0), "black", ["--tint", "orange"], "shape"), ("green", "white", [], "ground"), ("black", "blue", [], "shape")])
def test_flat_colours_are_solid_with_one_bit(daemon, tmp_path, ground, colour, words, lit):
    icon, expected = Image.new("RGBA", (96, 64), ground), flat((96, 64), "white" if lit == "ground" else "black")
    for stroke in (20, 28, 76, 36), (44, 8, 52, 56):
        icon.paste(colour, stroke)
        expected.paste("black" if lit == "ground" else "white", stroke)
    icon.save(tmp_path / "icon.png")
    assert same(face(daemon, "--icon", tmp_path / "icon.png", *words, panel="rocker"), expected)
    assert not same(face(daemon, "--icon", tmp_path / "icon.png", *words, "--dither", "yes", panel="rocker"), expected)


def test_a_gradient_a_plain_colour_and_colour_bars_are_still_dithered(client):
    ramp, bars = Image.linear_gradient("L").resize((96, 64)), flat((96, 64), "red")
    bars.paste("blue", (48, 0, 96, 64))
    for picture in Image.merge("RGB", (ramp, ramp.point(lambda _: 0), ramp)), flat((96, 64), "green"), bars:
        client.call("show rocker dither=yes", png(picture))
        dithered = client.snapshot("rocker")
        client.call("show rocker", png(picture))
        assert same(client.snapshot("rocker"), dithered)

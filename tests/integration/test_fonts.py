"""Scripts, emoji and fonts. Pillow, with libraqm, is the independent renderer."""
import shutil
import subprocess

import pytest
from PIL import Image, ImageChops, ImageDraw, ImageFont, features

from harness import board, same
from test_faces import colours, face

MICROPHONE, FILLED_GLASS = "\uf130", "\uf000"  # DejaVu Sans has a glyph of its own for the second
SCRIPTS = [("DejaVu Sans", "שלום (12)"), ("Noto Sans Arabic", "لا مرحبا"), ("Noto Sans Devanagari", "हिन्दी क्षेत्र"),
           ("Noto Sans Bengali", "কোর্ট বিশ্ব"), ("Noto Sans Tamil", "கொடி"), ("Noto Sans Thai", "น้ำที่ญู่"),
           ("Noto Sans Khmer", "ខ្មែរ ស្រី"), ("Noto Sans Myanmar", "မြန်မာ")]


def file_of(family):
    paths = subprocess.check_output(["fc-list", "--format=%{file}\n", f"{family}:weight=80:slant=0:width=100"], text=True)
    assert paths, f"{family} is not installed"
    return sorted(paths.split("\n"))[1]


def with_fonts(start_daemon, *fonts, **options):
    lines = "".join(f"font = {font}\n" for font in fonts)
    return start_daemon(board(("key", "isc15anp4-30k", ""), more=f"[daemon]\n{lines}"), **options)


def ink(picture):
    picture = picture.convert("L")
    return picture.crop(picture.getbbox())


def drawn_by_pillow(path, text, engine):
    picture = Image.new("L", (400, 120))
    ImageDraw.Draw(picture).text((40, 30), text, 255, ImageFont.truetype(path, 20, layout_engine=engine))
    return ink(picture)


def mismatch(one, other):
    """The share of the ink that has none of the other's within a pixel, which hinting may move it by."""
    def dots(picture):
        return {(i % picture.width, i // picture.width) for i, value in enumerate(picture.tobytes()) if value > 127}

    def strays(these, those):
        return sum(all((x + dx, y + dy) not in those for dx in (-1, 0, 1) for dy in (-1, 0, 1)) for x, y in these)
    a, b = dots(one), dots(other.resize(one.size) if abs(one.width - other.width) <= 3 else other)
    return (strays(a, b) + strays(b, a)) / (len(a) + len(b))


@pytest.mark.parametrize("family, text", SCRIPTS)
def test_a_script_is_shaped_as_pillow_shapes_it(daemon, family, text):
    assert features.check("raqm")
    shown = ink(face(daemon, text, "--font", family, "--size", "20", panel="pictiva"))
    shaped = mismatch(shown, drawn_by_pillow(file_of(family), text, ImageFont.Layout.RAQM))
    unshaped = mismatch(shown, drawn_by_pillow(file_of(family), text, ImageFont.Layout.BASIC))
    print(f"{family}: {shaped:.1%} astray, and {unshaped:.1%} against unshaped text")
    assert shaped < .02 < unshaped


def test_a_script_needs_no_font_to_be_named(daemon):
    assert same(face(daemon, "हिन्दी"), face(daemon, "हिन्दी", "--font", "Noto Sans Devanagari"))


def test_emoji_have_colours_and_a_sequence_is_one_picture(daemon):
    red, green, blue = face(daemon, "🔴").getpixel((32, 28))
    assert red > 200 and max(green, blue) < 100
    assert len(colours(face(daemon, "🔇"))) > 100
    for sequence in ("🇳🇴", "👍🏽", "👩‍💻", "1️⃣", "❤️"):
        shown = face(daemon, sequence, "--size", "20")
        assert ink(shown).width <= 25 and any(abs(r - b) > 40 for r, _, b in colours(shown)), sequence
    assert not same(face(daemon, "👍🏽"), face(daemon, "👍"))


def test_with_one_bit_a_disc_is_solid(daemon):
    assert colours(face(daemon, "🔴", panel="rocker").crop((38, 28, 58, 48))).keys() == {(255, 255, 255)}


def test_a_missing_character_is_named_with_its_package(daemon):
    for character, package in [("\U0001fadd", "fonts-noto-color-emoji"), ("\U0003fff0", "fonts-noto-cjk"), ("\u0df5", "fonts-noto-core")]:
        assert f"(U+{ord(character):04X}); install {package}" in daemon.ctl("text", "key", character).stderr


@pytest.mark.parametrize("fonts", [("FontAwesome", "DejaVu Sans"), ("DejaVu Sans", "FontAwesome")])
def test_an_icon_font_gives_its_icons_and_no_letters_wherever_it_stands(daemon, start_daemon, fonts):
    configured = with_fonts(start_daemon, *map(file_of, fonts))
    for text in (FILLED_GLASS, MICROPHONE):
        assert same(face(configured, text), face(daemon, text, "--font", "FontAwesome"))
    assert same(face(configured, "Mic ©"), face(daemon, "Mic ©"))


def test_a_configured_family_comes_first_and_the_systems_fonts_stay(daemon, start_daemon):
    configured = with_fonts(start_daemon, "dejavu serif")
    assert same(face(configured, "Mic"), face(daemon, "Mic", "--font", "DejaVu Serif"))
    assert not same(face(configured, "Mic"), face(daemon, "Mic"))
    assert same(face(configured, "🔇"), face(daemon, "🔇"))


def test_a_pixel_font_grows_by_whole_multiples_and_the_systems_fonts_stay(daemon, start_daemon):
    configured = with_fonts(start_daemon, "/usr/share/fonts/X11/misc/ter-u12n_unicode.pcf.gz")
    small, large = (ink(face(configured, "Жé", "--size", size)) for size in (12, 30))
    assert set(small.tobytes()) == {0, 255}
    assert not ImageChops.difference(small.resize((2 * small.width, 2 * small.height), Image.NEAREST), large).getbbox()
    assert same(face(configured, "録"), face(daemon, "録"))


def test_bold_is_the_familys_own_or_else_thickened(daemon):
    assert same(face(daemon, "Mic", "--bold"), face(daemon, "Mic", "--bold", "--font", "DejaVu Sans"))
    for text in ("Mic", "録音"):
        assert sum(ink(face(daemon, text, "--size", "20", "--bold")).tobytes()) > 1.2 * sum(ink(face(daemon, text, "--size", "20")).tobytes())


def test_a_font_that_is_overwritten_is_opened_again(daemon, start_daemon, tmp_path):
    shutil.copy(file_of("DejaVu Sans"), tmp_path / "own.ttf")
    configured = with_fonts(start_daemon, tmp_path / "own.ttf")
    face(configured, "Mic")
    shutil.copy(file_of("DejaVu Serif"), tmp_path / "own.ttf")
    assert same(face(configured, "Mic"), face(daemon, "Mic", "--font", "DejaVu Serif"))
    (tmp_path / "own.ttf").write_bytes(b"")
    assert same(face(configured, "Mute"), face(daemon, "Mute"))


def blocks(path, size, charset="ISO10646-1", code=ord("H")):
    """A pixel font whose one glyph is a block, 4 pixels wide and one less than its size high."""
    registry, encoding = charset.split("-")
    path.write_text(
        f"STARTFONT 2.1\nFONT blocks\nSIZE {size} 72 72\nFONTBOUNDINGBOX 5 {size} 0 -1\nSTARTPROPERTIES 6\n"
        f'FAMILY_NAME "Blocks"\nPIXEL_SIZE {size}\nFONT_ASCENT {size - 1}\nFONT_DESCENT 1\n'
        f'CHARSET_REGISTRY "{registry}"\nCHARSET_ENCODING "{encoding}"\nENDPROPERTIES\nCHARS 1\n'
        f"STARTCHAR block\nENCODING {code}\nSWIDTH 600 0\nDWIDTH 5 0\nBBX 4 {size - 1} 0 0\nBITMAP\n"
        + "F0\n" * (size - 1) + "ENDCHAR\nENDFONT\n")
    return path


@pytest.mark.parametrize("sizes", [(8, 12), (12, 8)])
def test_a_pixel_family_in_several_files_gives_its_nearest_size(start_daemon, tmp_path, sizes):
    configured = with_fonts(start_daemon, *(blocks(tmp_path / f"{size}.bdf", size) for size in sizes))
    for words in [], ["--font", "Blocks"]:
        shown = [ink(face(configured, "H", "--size", size, *words)).size for size in (8, 11, 12, 16, 24)]
        assert shown == [(4, 7), (4, 7), (4, 11), (8, 14), (8, 22)]


@pytest.mark.parametrize("charset, code, text", [("ISO8859-2", 0xA3, "Ł"), ("KOI8-R", 0xF6, "Ж"), ("microsoft-cp1251", 0xC6, "Ж"),
                                                 ("JISX0208.1983-0", 0x2422, "あ"), ("Misc-FontSpecific", 72, "H")])
def test_a_pixel_font_in_another_encoding_is_used(start_daemon, tmp_path, charset, code, text):
    shown = ink(face(with_fonts(start_daemon, blocks(tmp_path / "own.bdf", 12, charset, code)), text, "--size", 12))
    assert shown.size == (4, 11) and set(shown.tobytes()) == {255}


@pytest.mark.parametrize("harm, reason", [(lambda text: text.replace("BBX 4 11 0 0\n", ""), "is damaged: `BBX' field missing"),
                                          (lambda text: text[:150], "is damaged"), (lambda text: text[:-30], "is damaged"),
                                          (lambda text: "words", "not a font")])
def test_a_font_that_cannot_be_read_is_given_its_real_reason(start_daemon, tmp_path, harm, reason):
    path = blocks(tmp_path / "own.bdf", 12)
    path.write_text(harm(path.read_text()))
    configured = with_fonts(start_daemon, path)
    face(configured, "H")
    assert reason in configured.log()

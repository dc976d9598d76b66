"""WebP, animated PNG and ICO against Pillow's reading of them, and what holds for every format."""
import io
import random
import struct
import zlib

import pytest
from PIL import Image, ImageChops, ImageOps, ImageSequence

from harness import SIZES, eventually, flat, noise, png, same
from test_picture_files import save, send

KEY = SIZES["key"]


def on(background, image):
    return Image.alpha_composite(Image.new("RGBA", image.size, background), image.convert("RGBA"))


def near(shown, expected):
    """Within the three bits that a colour part drops, and one for rounding."""
    return max(high for _, high in ImageChops.difference(shown, expected.convert("RGB")).getextrema()) <= 8


def random_picture(size, seed=1):
    return Image.frombytes("RGBA", size, random.Random(seed).randbytes(4 * size[0] * size[1]))


def square(colour):
    icon = Image.new("RGBA", (48, 48))
    icon.paste(colour, (12, 12, 36, 36))
    return icon


def refusal(daemon, path):
    done = daemon.ctl("play", "key", path, check=False)
    assert done.returncode == 1 and path.name in done.stderr
    return done.stderr


def frames_of(daemon, path):
    """As a deck stores them, which is every frame without a race against the clock."""
    deck = path.with_name("deck.ini")
    deck.write_text(f"[start]\nkey = a\n[state a]\nimage = {path.name}\nbackground = teal\n")
    send(daemon, "deck", "load", deck)
    return [Image.open(found).convert("RGB") for found in sorted(daemon.store.glob("content/deck/64x48-color/*.png"))]


@pytest.mark.parametrize("lossless", [True, False])
def test_a_webp_looks_as_in_pillow(daemon, tmp_path, lossless):
    path = save(tmp_path, random_picture(KEY), "WEBP", lossless=lossless)
    send(daemon, "show", "key", path, "--background", "teal")
    assert near(daemon.client.glass("key"), on("teal", Image.open(path)))


@pytest.mark.parametrize("kind, options", [
    ("WEBP", {"lossless": True}), ("WEBP", {}), ("PNG", {"default_image": True}),
    *(("PNG", {"disposal": disposal, "blend": blend}) for disposal in range(3) for blend in range(2))])
def test_each_frame_of_an_animation_looks_as_in_pillow(daemon, tmp_path, kind, options):
    frames = [Image.new("RGBA", KEY) for _ in range(4)]
    for i, frame in enumerate(frames):
        frame.paste(random_picture((20, 20), i).convert("RGB"), (12 * i, 8 * i))
        # Without a hole, the WebP would claim to have no alpha, and Pillow would believe it.
        frame.putpixel((12 * i + 5, 8 * i + 5), 0)
    path = save(tmp_path, frames[0], kind, save_all=True, append_images=frames[1:], duration=50, **options)
    expected = [on("teal", frame) for frame in ImageSequence.Iterator(Image.open(path))]
    expected = expected[options.get("default_image", False):]
    shown = frames_of(daemon, path)
    assert len(shown) == len(expected) and all(map(near, shown, expected))


def test_a_translucent_frame_of_a_png_is_laid_over_the_last(daemon, tmp_path):
    # Pillow's reader gets the alpha of this wrong, but its compositing is right.
    under, over = random_picture(KEY, 1), random_picture(KEY, 2)
    path = save(tmp_path, under, "PNG", save_all=True, append_images=[over], blend=1)
    assert near(frames_of(daemon, path)[1], on("teal", Image.alpha_composite(under, over)))


@pytest.mark.parametrize("kind", ["WEBP", "PNG"])
def test_an_animation_keeps_its_loop_count_and_ends_on_its_last_frame(daemon, tmp_path, kind):
    path = save(tmp_path, flat(KEY, "red"), kind, save_all=True, append_images=[noise(KEY)], duration=[30, 70],
                loop=2, lossless=True)
    send(daemon, "play", "key", path)
    eventually(daemon.stays_asleep)
    assert same(daemon.client.glass("key"), noise(KEY))


@pytest.mark.parametrize("entries", ["bmp", "png"])
def test_of_an_ico_the_size_that_suits_is_shown_as_in_pillow(daemon, tmp_path, entries):
    sizes = [(16, 16), (32, 32), (48, 48), (256, 256)]
    *small, large = (random_picture(size) for size in sizes)
    path = save(tmp_path, large, "ICO", sizes=sizes, append_images=small, bitmap_format=entries)
    send(daemon, "show", "key", path, "--fit", "none", "--background", "teal")
    assert near(daemon.client.glass("key").crop((8, 0, 56, 48)), on("teal", Image.open(path).ico.getimage((48, 48))))
    send(daemon, "show", "frameless", path)
    shown = daemon.client.glass("frameless")
    daemon.client.call("show frameless", png(large))
    assert same(shown, daemon.client.glass("frameless"))


@pytest.mark.parametrize("kind, moves", [("PNG", False), ("PNG", True), ("WEBP", False), ("WEBP", True)])
def test_every_orientation_counts(daemon, tmp_path, kind, moves):
    for orientation in range(1, 9):
        exif, stored = Image.Exif(), noise(KEY if orientation < 5 else KEY[::-1])
        exif[0x0112] = orientation
        more = {"save_all": True, "append_images": [flat(stored.size, "red")]} if moves else {}
        path = save(tmp_path, stored, kind, exif=exif, lossless=True, **more)
        send(daemon, "show", "key", path)
        assert same(daemon.client.glass("key"), ImageOps.exif_transpose(Image.open(path))), orientation


def test_vast_exif_data_turns_a_png_and_adds_little_to_the_daemon(daemon):
    exif, plain = Image.Exif(), png(noise(KEY))
    exif[0x0112] = 3
    body = b"eXIf" + exif.tobytes()[6:] + bytes(40 << 20)
    chunk = struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))
    before_kib = daemon.proc_status("VmHWM")
    daemon.client.call("show key", plain[:33] + chunk + plain[33:])
    assert same(daemon.client.glass("key"), noise(KEY).rotate(180))
    assert daemon.proc_status("VmHWM") - before_kib < 16 * 1024


@pytest.mark.parametrize("kind, options", [
    ("PNG", {}), ("PNG", {"save_all": True, "append_images": [square("navy")]}), ("GIF", {}),
    ("WEBP", {"lossless": True}), ("ICO", {"sizes": [(48, 48)]}), ("ICO", {"sizes": [(48, 48)], "bitmap_format": "bmp"})])
def test_a_black_icon_is_white_unless_it_is_tinted(daemon, tmp_path, kind, options):
    path = save(tmp_path, square("black"), kind, **options)
    for words, colour in [([], "white"), (["--tint", "red"], "red"), (["--tint", "none"], "black")]:
        send(daemon, "show", "key", path, "--fit", "none", *words)
        assert same(daemon.client.glass("key").crop((8, 0, 56, 48)), on("black", square(colour)))


@pytest.mark.parametrize("kind", ["BMP", "JPEG"])
def test_an_opaque_picture_is_tinted_where_it_differs_from_its_corner(daemon, tmp_path, kind):
    send(daemon, "show", "key", save(tmp_path, on("white", square("black")).convert("RGB"), kind, quality=100),
         "--fit", "none", "--tint", "red")
    assert near(daemon.client.glass("key").crop((8, 0, 56, 48)), on("black", square("red")))


def test_a_tinted_shape_may_reach_the_corner(daemon, tmp_path):
    icon = Image.new("RGBA", KEY)
    icon.paste("black", (0, 0, 32, 48))
    send(daemon, "show", "key", save(tmp_path, icon, "GIF"), "--tint", "red")
    assert [daemon.client.glass("key").getpixel((x, 0)) for x in (0, 63)] == [(255, 0, 0), (0, 0, 0)]


@pytest.mark.parametrize("kind, moves", [("WEBP", False), ("WEBP", True), ("PNG", True), ("ICO", False)])
def test_a_file_that_is_cut_short_is_refused(daemon, tmp_path, kind, moves):
    more = {"save_all": True, "append_images": [random_picture(KEY, 2)]} if moves else {}
    path = save(tmp_path, random_picture(KEY), kind, lossless=True, **more)
    send(daemon, "play", "key", path)
    whole = path.read_bytes()
    for size in 12, 40, len(whole) // 2, len(whole) - 2:
        path.write_bytes(whole[:size])
        assert "cut short" in refusal(daemon, path)


def test_a_webp_that_is_damaged_or_too_large_is_refused(daemon, tmp_path):
    out, path = io.BytesIO(), tmp_path / "bad.webp"
    flat(KEY, "red").save(out, "WEBP", save_all=True, append_images=[noise(KEY)], lossless=True)
    whole = out.getvalue()
    path.write_bytes(whole)
    send(daemon, "play", "key", path)
    path.write_bytes(whole[:24] + 2 * (8999).to_bytes(3, "little") + whole[30:])
    assert "9000x9000; the limit is 64 megapixels" in refusal(daemon, path)
    pixels = whole.rindex(b"VP8L") + 13
    path.write_bytes(whole[:pixels] + b"\xff" * (len(whole) - pixels))
    assert "damaged" in refusal(daemon, path)

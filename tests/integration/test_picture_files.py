"""Files as another program writes them, through oledctl to the simulated glass."""
import struct
import zlib

import pytest
from PIL import Image, ImageChops

from harness import SIZES, SOURCE, eventually, flat, noise, same

EXAMPLES = SOURCE / "examples" / "pictures"


def send(daemon, *words):
    done = daemon.ctl(*words, check=False)
    if "this build cannot read" in done.stderr:
        pytest.skip(done.stderr)
    assert done.returncode == 0, done.stderr


def save(tmp_path, image, kind, **options):
    """Under a name that says nothing true of the content."""
    path = tmp_path / "picture.svg"
    image.save(path, kind, **options)
    return path


def grey_png(width, height, interlaced):
    """A flat grey, made row by row, since Pillow neither streams nor interlaces."""
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    adam7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)]
    packer = zlib.compressobj(1)
    data = b"".join(packer.compress(b"\0" + b"\x88" * len(range(x, width, dx)))
                    for x, y, dx, dy in (adam7 if interlaced else [(0, 0, 1, 1)])
                    for _ in range(y, height, dy)) + packer.flush()
    header = struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, interlaced)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", data) + chunk(b"IEND", b"")


@pytest.mark.parametrize("kind, mode", [("PNG", "P"), ("BMP", "1"), ("BMP", "RGB"), ("GIF", "P")])
def test_a_file_of_the_panels_size_is_shown_pixel_for_pixel_whatever_its_name(daemon, tmp_path, kind, mode):
    for panel, size in SIZES.items():
        send(daemon, "show", panel, save(tmp_path, noise(size).convert(mode), kind))
        assert same(daemon.client.glass(panel), noise(size))


def test_a_bmp_fitted_by_oledctl_equals_the_png_fitted_by_the_daemon(daemon, tmp_path):
    png = EXAMPLES / "landscape.png"
    bmp = save(tmp_path, Image.open(png), "BMP")
    for panel in SIZES:
        shown = []
        for path in png, bmp:
            send(daemon, "show", panel, path, "--background", "teal")
            shown.append(daemon.client.glass(panel))
        assert same(*shown)


def test_a_photo_taken_sideways_is_upright(daemon, tmp_path):
    upright = flat((640, 480), "black")
    upright.paste("white", (0, 0, 320, 160))
    exif = Image.Exif()
    exif[0x0112] = 6
    path = save(tmp_path, upright.rotate(90, expand=True), "JPEG", exif=exif, progressive=True)
    send(daemon, "show", "key", path, "--fit", "stretch")
    assert same(daemon.client.glass("key"), upright.resize(SIZES["key"], Image.BOX))


def test_a_transparent_gif_plays_without_a_trail_and_stops_on_its_last_frame(daemon, tmp_path):
    frames = [Image.new("RGBA", SIZES["key"]) for _ in range(3)]
    for i, frame in enumerate(frames):
        frame.paste("white", (20 * i, 0, 20 * i + 10, 10))
    path = save(tmp_path, frames[0], "GIF", save_all=True, append_images=frames[1:], duration=20, disposal=2)
    send(daemon, "play", "key", path)
    eventually(lambda: same(daemon.client.snapshot("key"), frames[-1]))


def test_a_file_that_cannot_be_read_is_explained_and_changes_nothing(daemon, tmp_path):
    before = daemon.client.glass("key")
    path = tmp_path / "icon.png"
    cut_bmp = save(tmp_path, noise((9, 9)), "BMP").read_bytes()[:-20]
    for content, words in [(b"%PDF-1.7", "PDF"), (cut_bmp, "BMP is cut short"),
                           (grey_png(9, 9, False)[:-20], "PNG is cut short"),
                           (grey_png(70000, 1, False), "65535 pixels a side")]:
        path.write_bytes(content)
        done = daemon.ctl("show", "key", path, check=False)
        assert done.returncode == 1 and words in done.stderr and path.name in done.stderr
    assert same(daemon.client.glass("key"), before)


@pytest.mark.parametrize("interlaced", [False, True])
def test_fifty_megapixels_add_little_to_the_daemon(daemon, interlaced):
    before_kib = daemon.proc_status("VmHWM")
    daemon.client.call("show pictiva fit=cover", grey_png(8660, 5774, interlaced))
    assert same(daemon.client.snapshot("pictiva"), flat(SIZES["pictiva"], "#888"))
    assert daemon.proc_status("VmHWM") - before_kib < 16 * 1024


def test_a_label_changes_only_the_foot_of_its_icon(daemon):
    icon = EXAMPLES / "microphone.png"
    for panel, (_, height) in SIZES.items():
        send(daemon, "show", panel, icon)
        bare = daemon.client.glass(panel)
        send(daemon, "text", panel, "Mic", "--icon", icon)
        _, top, _, _ = ImageChops.difference(bare, daemon.client.glass(panel)).getbbox()
        assert top > height / 2

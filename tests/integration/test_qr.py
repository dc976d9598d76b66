"""QR codes, read back from the simulated glass by zbarimg."""
import shutil
import subprocess

import pytest
from PIL import Image, ImageOps

from bridge_harness import need
from harness import board, eventually, flat, same
from test_faces import face, load
from test_modules import MODELS, module, size_of

ADDRESS = "http://192.168.100.200:8080/"
CAPACITIES = {48: 17, 64: 53, 96: 154, 128: 321}
# Every place to which idle care shifts a picture lies between these.
CORNERS = [(-2, -2), (-2, 2), (2, -2), (2, 2)]


def scan(picture, folder):
    """As a camera has it: enlarged, and with the dark bezel around it."""
    seen = ImageOps.expand(picture, 8).convert("L")
    seen.resize((4 * seen.width, 4 * seen.height), Image.NEAREST).save(folder / "seen.png")
    command = [need(shutil.which("zbarimg"), "zbarimg"), "--quiet", "--nodbus", "--raw", "--oneshot", "-Sbinary"]
    return subprocess.run([*command, folder / "seen.png"], capture_output=True, text=True).stdout


def shifted(picture, dx, dy):
    moved = picture.copy()
    moved.putdata([picture.getpixel((min(max(x - dx, 0), picture.width - 1), min(max(y - dy, 0), picture.height - 1)))
                   for y in range(picture.height) for x in range(picture.width)])
    return moved


def filling(count):
    return ("https://example.org/" + "abcdefghijklmnopqrstuvwxyz" * 13)[:count]


NKK = {"isc15anp4-30k": (64, 48), "isf15acp4": (96, 64), "is18wwc1w": (96, 64), "os128064pk16": (128, 64)}
ROOMY = {**NKK, **{model: size_of(model) for model in MODELS if min(size_of(model)) >= 48}}


@pytest.mark.parametrize("model", ROOMY)
def test_the_longest_code_is_read_from_each_part_also_shifted_and_dimmed(start_daemon, tmp_path, model):
    def config(idle=""):
        return board(("m", model, idle)) if model in NKK else module(model) + idle
    daemon = start_daemon(config())
    client, room = daemon.client, CAPACITIES[min(ROOMY[model])]
    warning = client.call(f"text m \"\" qr={filling(room + 1)} warnings=yes").decode() if room < 321 else None
    assert warning is None or f"it has {room + 1} bytes, and {room} fit" in warning
    assert client.call(f"text m \"\" qr={filling(room)} warnings=yes") == b""
    home = client.snapshot("m")
    daemon.reload(config("shift-after = 1s\ndim-after = 1s\n"))
    for dx, dy in [(0, 0), *CORNERS]:
        assert scan(shifted(home, dx, dy), tmp_path) == filling(room), (dx, dy)
    eventually(lambda: client.panel("m")["idle"] == "dimmed")
    glass = client.glass("m")
    assert same(glass.point(lambda level: 255 * (level > 0)), shifted(home, 1, 0))
    assert scan(glass, tmp_path) == filling(room)


@pytest.mark.parametrize("panel", ["frameless", "rocker", "pictiva"])
def test_a_code_shares_its_face_with_a_label_an_icon_and_a_meter(daemon, tmp_path, panel):
    flat((8, 8), "white").save(tmp_path / "icon.png")
    for words in [["Scan"], ["Scan", "--layout", "below"], ["Scan", "--background", "white"],
                  ["Hi", "--icon", tmp_path / "icon.png", "--layout", "below", "--bar", "40"]]:
        shown = face(daemon, *words, "--qr", "WIFI:S:Café;;", panel=panel)
        assert scan(shown, tmp_path) == "WIFI:S:Café;;", words
        assert not same(shown, face(daemon, "Other", *words[1:], "--qr", "WIFI:S:Café;;", panel=panel))


def test_a_code_that_cannot_be_scanned_is_explained(daemon, tmp_path):
    assert "28 bytes, and 0 fit; the smallest needs 48 pixels" in daemon.ctl("text", "display", "--qr", ADDRESS).stderr
    assert "28 bytes, and 17 fit" in load(daemon, tmp_path, f"qr = {ADDRESS}", "check").stderr
    assert "qr: it has at most 321 bytes" in daemon.ctl("text", "key", "--qr", filling(322), check=False).stderr


def test_a_deck_has_a_fixed_code_or_one_that_follows_a_value(daemon, client, tmp_path):
    assert load(daemon, tmp_path, f"qr = {ADDRESS}#top;1", start="pictiva = a").returncode == 0
    assert scan(client.glass("pictiva"), tmp_path) == f"{ADDRESS}#top;1"
    assert load(daemon, tmp_path, "qr = http://{ip}/\ntext = {ip}\n[value ip]", start="pictiva = a").returncode == 0
    daemon.restart()
    for ip in "10.0.0.7", "192.168.100.200":
        daemon.ctl("set", "ip", ip)
        eventually(lambda: scan(daemon.client.glass("pictiva"), tmp_path) == f"http://{ip}/")

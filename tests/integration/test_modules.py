"""The common modules, beside luma.oled and as panels like any other."""
import re
import subprocess

import pytest
from luma.oled import device
from PIL import Image

from harness import BUILD, SOURCE, eventually, flat, noise, png, same

LUMAS = ["ssd1306-128x64", "ssd1306-128x32", "ssd1306-64x48", "ssd1306-64x32", "ssd1309-128x64", "sh1106-128x64",
         "ssd1322-256x64", "ssd1327-128x128", "ssd1331-96x64", "ssd1351-128x128"]
MODELS = [*LUMAS, "ssd1306-72x40", "ssd1306-96x16", "ssd1305-128x32", "ssd1315-128x64", "sh1107-128x128",
          "sh1107-64x128", "ssd1351-128x96"]
SPI_ONLY = ("ssd1322", "ssd1331", "ssd1351")
# luma.oled sends the SH1106 and SSD1309 commands of the SSD1306, and only eight of the 15 values of the SSD1327's grey
# table, so that a later parameter is taken for a command.
LUMAS_FAULTS = {"sh1106-128x64": ["20", "8D"], "ssd1309-128x64": ["8D"], "ssd1327-128x128": ["08"],
                "ssd1322-256x64": ["the first phase may not be 0"]}


def size_of(model):
    return tuple(map(int, model.split("-")[1].split("x")))


def module(model, name="m", bus=1, on_spi=False):
    wires = f"spi = /dev/spidev{bus}.0\ndc = DC{bus}" if on_spi or model.startswith(SPI_ONLY) else f"i2c = /dev/i2c-{bus}"
    return f"[panel {name}]\nmodel = {model}\n{wires}\n"


def replay(model, *taken_for, lines=()):
    """What a module that has just been given power shows, and what it objects to."""
    done = subprocess.run([BUILD / "tests/replay", model, *taken_for], input="".join(lines).encode(), capture_output=True,
                          check=True)
    return Image.frombytes("RGB", size_of(model), done.stdout), re.findall("objects: (.*)", done.stderr.decode())


class Recorder:
    """Stands in for luma.oled's serial interface."""

    def __init__(self):
        self.lines = []

    def command(self, *values):
        self.lines += [f"c{value:02x}\n" for value in values]

    def data(self, values):
        self.lines += [f"d{value:02x}\n" for value in values]


def showable(model, picture):
    if model.startswith(("ssd130", "ssd1315", "sh")):
        return picture.convert("L").point(lambda level: 255 * (level > 127)).convert("RGB")
    return picture.convert("L").point(lambda level: level // 17 * 17).convert("RGB") if "ssd132" in model else picture


@pytest.mark.parametrize("model", LUMAS)
def test_lumas_own_bytes_make_the_same_picture_as_ours(start_daemon, model):
    client, wire, size = start_daemon(module(model)).client, Recorder(), size_of(model)
    # Without bgr, it gives the SSD1351 an order of colours that the makers' modules do not have.
    luma = getattr(device, model.split("-")[0])(wire, width=size[0], height=size[1], bgr=True)
    luma.cleanup = lambda: None
    picture = showable(model, noise(size))
    for step in range(3):
        picture.paste(showable(model, noise((21, 11), seed=2 + step)), (7 + size[0] // 4 * step, size[1] // 2 - 5))
        luma.display(picture.convert(luma.mode))
        client.call("frame m", picture.tobytes())
        client.call("sync")
    shown, objections = replay(model, lines=wire.lines)
    assert [re.sub(r"command (..) is not one.*", r"\1", line) for line in objections] == LUMAS_FAULTS.get(model, [])
    assert same(shown, client.glass("m"))
    assert same(client.glass("m"), client.snapshot("m"))


@pytest.mark.parametrize("model", MODELS)
def test_a_module_has_decks_layers_the_store_power_and_wear_beside_a_key(start_daemon, model):
    key = "[supply s]\nvcc = V\n[panel key]\nmodel = isf15acp4\nspi = /dev/spidev0.0\ndc = D\nreset = R\nsupply = s\n"
    daemon = start_daemon(key + module(model) + "rotate = 180\nswitch = S\n")
    client, size = daemon.client, size_of(model)
    (daemon.dir / "deck.ini").write_text("[start]\nm = a\nkey = a\n[state a]\ntext = O\non-press = b\n"
                                         "[state b]\nbackground = white\n")
    daemon.ctl("deck", "load", daemon.dir / "deck.ini")
    client.call("sync")
    letter = client.snapshot("m")
    assert same(client.glass("m"), letter)
    client.call("text m O layer=3")
    assert same(client.snapshot("m"), letter)
    for request, colour in [("clear m layer=3", None), ("press m", "white"), ("power m standby", "black"),
                            ("power m on", "white"), ("mode m inverse", "black"), ("mode m normal", "white")]:
        client.call(request)
        assert not colour or same(client.glass("m"), flat(size, colour)), request
    client.call("store put m 7", png(flat(size, "white")))
    daemon.restart()
    daemon.client.call("goto m 7")
    assert same(daemon.client.glass("m"), flat(size, "white"))
    life = daemon.client.json("life m")["panels"][0]
    assert life["rated"] is False and life["worst"]["years_left"] is None and life["hours_on"] > 0


@pytest.mark.parametrize("model", MODELS)
def test_a_module_shows_a_picture_at_each_rotation_on_each_bus(start_daemon, model):
    places = [(degrees, on_spi) for degrees in (0, 90, 180, 270) for on_spi in {True, model.startswith(SPI_ONLY)}]
    client = start_daemon("".join(module(model, f"m{i}", i, on_spi) + f"rotate = {degrees}\n"
                                  for i, (degrees, on_spi) in enumerate(places))).client
    picture = showable(model, noise(size_of(model))).point(lambda level: 255 * (level > 127))
    for i, (degrees, _) in enumerate(places):
        client.call(f"show m{i}", png(mounted := picture.rotate(degrees, expand=True)))
        assert same(client.glass(f"m{i}"), mounted)


def test_the_manuals_table_of_wrong_models_is_true_from_a_cold_start():
    def lit(picture, *box):
        return sum(picture.crop(box).convert("1").getdata()) / 255 / (box[2] - box[0]) / (box[3] - box[1])

    card, objections = replay("ssd1306-128x64", "ssd1306-128x64")
    assert not objections and lit(card, 0, 0, 1, 64) == lit(card, 127, 0, 128, 64) == 1
    assert 0.45 < lit(replay("sh1106-128x64", "ssd1306-128x64")[0], 0, 16, 128, 64) < 0.55
    for taken_for in ("sh1106-128x64", "ssd1309-128x64"):
        assert not replay("ssd1306-128x64", taken_for)[0].getbbox()
    assert same(replay("ssd1309-128x64", "sh1106-128x64")[0].crop((2, 0, 128, 64)), card.crop((0, 0, 126, 64)))


def test_the_i2c_example_comes_back_after_being_unplugged(start_daemon):
    client = start_daemon((SOURCE / "conf/i2c-module.conf").read_text()).client
    card = client.glass("status")
    client.call("simulate status unplug")
    eventually(lambda: "0x3C or 0x3D" in client.panel("status")["reason"])
    client.call("simulate status plug")
    eventually(lambda: client.panel("status")["online"])
    assert same(client.glass("status"), card)


def test_the_example_with_a_joystick_reports_each_direction(start_daemon):
    client = start_daemon((SOURCE / "conf/module-with-joystick.conf").read_text()).subscribe()
    for name in ("up", "down", "left", "right", "main", "key1"):
        client.call(f"simulate status close {name}")
        assert client.event("press")["switch"] == name


def test_the_manuals_buttons_work(start_daemon):
    panel, buttons, deck = re.findall(r"```ini\n(.*?)```", (SOURCE / "docs/modules.md").read_text(), re.S)
    daemon = start_daemon(panel + buttons)
    (daemon.dir / "deck.ini").write_text(deck)
    assert "warning" not in daemon.ctl("deck", "load", daemon.dir / "deck.ini").stderr
    for press, state in [("next", "load"), ("back", "time"), ("for=700ms", "hello"), ("main", "time")]:
        daemon.client.call(f"press status {press}")
        eventually(lambda: daemon.client.panel("status")["state"] == state)

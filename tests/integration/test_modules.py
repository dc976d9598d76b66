"""The common modules, beside luma.oled and as panels like any other."""
import re
import subprocess

import pytest
from luma.oled import device
from PIL import Image

from harness import BUILD, SOURCE, eventually, flat, noise, png, same

MODELS = ["ssd1306-128x64", "ssd1306-128x32", "sh1106-128x64", "ssd1327-128x128", "ssd1331-96x64", "ssd1351-128x128"]
# luma.oled sends the SH1106 two of the SSD1306's commands, and only eight of the 15 values of the SSD1327's grey
# table, so that a later parameter is taken for a command.
UNKNOWN_COMMANDS = {"sh1106-128x64": ["20", "8D"], "ssd1327-128x128": ["08"]}


def size_of(model):
    return tuple(map(int, model.split("-")[1].split("x")))


def module(model, name="m", bus=1):
    wires = f"spi = /dev/spidev{bus}.0\ndc = DC{bus}" if "1331" in model or "1351" in model else f"i2c = /dev/i2c-{bus}"
    return f"[panel {name}]\nmodel = {model}\n{wires}\n"


class Recorder:
    """Stands in for luma.oled's serial interface."""

    def __init__(self):
        self.lines = []

    def command(self, *values):
        self.lines += [f"c{value:02x}\n" for value in values]

    def data(self, values):
        self.lines += [f"d{value:02x}\n" for value in values]


def showable(model, picture):
    if "06" in model:
        return picture.convert("L").point(lambda level: 255 * (level > 127)).convert("RGB")
    return picture.convert("L").point(lambda level: level // 17 * 17).convert("RGB") if "1327" in model else picture


@pytest.mark.parametrize("model", MODELS)
def test_lumas_own_bytes_make_the_same_picture_as_ours(start_daemon, model):
    client, wire, size = start_daemon(module(model)).client, Recorder(), size_of(model)
    luma = getattr(device, model.split("-")[0])(wire, width=size[0], height=size[1])
    luma.cleanup = lambda: None
    picture = showable(model, noise(size))
    for step in range(3):
        picture.paste(showable(model, noise((21, 11), seed=2 + step)), (7 + 30 * step, size[1] // 2 - 5))
        luma.display(picture.convert(luma.mode))
        client.call("frame m", picture.tobytes())
        client.call("sync")
    done = subprocess.run([BUILD / "tests/replay", model], input="".join(wire.lines).encode(), capture_output=True, check=True)
    objections = done.stderr.decode().splitlines()
    assert [re.sub(r".*command (..) is not one.*", r"\1", line) for line in objections] == UNKNOWN_COMMANDS.get(model, [])
    assert same(Image.frombytes("RGB", size, done.stdout), client.glass("m"))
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

"""The clients on the common modules: larger, flatter, and 1-bit without being a rocker."""
import contextlib
import os
import re

import pytest

from bridge_harness import Site, Web, picture_file
from harness import eventually, noise, same

MODULES = {"strip": ("ssd1306-128x32", (128, 32)), "mono": ("sh1106-128x64", (128, 64)),
           "grey": ("ssd1327-128x128", (128, 128)), "colour": ("ssd1351-128x128", (128, 128))}


@pytest.fixture
def daemon(start_daemon):
    return start_daemon("".join(f"[panel {name}]\nmodel = {model}\nspi = /dev/spidev{i}.0\ndc = DC{i}\n"
                                for i, (name, (model, _)) in enumerate(MODULES.items())))


def is_white(client, name):
    return client.snapshot(name).getextrema() == ((255, 255),) * 3


def test_a_stream_gives_each_the_middle_of_its_cell(daemon, client):
    picture = noise((256, 256))
    daemon.ctl("stream", "all", "--columns", 2, input=picture.tobytes(), text=False)
    for name, box in zip(MODULES, [(0, 48, 128, 80), (128, 32, 256, 96), (0, 128, 128, 256), (128, 128, 256, 256)]):
        assert same(client.glass(name), picture.crop(box)), name


def test_view_draws_every_row_of_each(daemon):
    for name, (_, (width, height)) in MODULES.items():
        out = daemon.ctl("view", name, env={**os.environ, "COLUMNS": "200"}).stdout
        assert [line.count("▀") for line in re.findall("│.*│", out)] == [width] * (height // 2)


def test_view_draws_a_side_of_256_whole_or_shrunk_to_the_terminal(start_daemon):
    daemon = start_daemon("[panel wide]\nmodel = ssd1322-256x64\nspi = /dev/spidev0.0\ndc = DC\n")
    for columns, widths in (("260", [256] * 32), ("80", [64] * 8)):
        out = daemon.ctl("view", "wide", env={**os.environ, "COLUMNS": columns}).stdout
        assert [line.count("▀") for line in re.findall("│.*│", out)] == widths


def test_the_bridges_fit_pictures_to_each_and_announce_no_switch(daemon, client, tmp_path):
    with contextlib.ExitStack() as stack:
        site = Site(stack, tmp_path)
        web, (_, observer) = site.keep(Web(daemon)), site.online(daemon)
        for name, (_, size) in MODULES.items():
            web.post(f"image?panel={name}&fit=stretch", b'<svg viewBox="0 0 1 1"><path d="M0 0h1v1H0z" fill="white"/></svg>')
            assert is_white(client, name)
            client.call(f"clear {name}")
            observer.publish(f"site/a/{name}/image/set", picture_file("BMP", "white", size=size))
            eventually(lambda: is_white(client, name))
        assert {topic.split("/")[1] for topic in site.retained() if topic.startswith("homeassistant/")} == {"light", "text"}

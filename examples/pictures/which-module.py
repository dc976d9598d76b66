#!/usr/bin/env python3
"""Makes the picture of docs/modules.md: simulated modules, just given power, under a wrong model. Needs Pillow."""

import argparse
import subprocess
from pathlib import Path

from PIL import Image, ImageDraw

from studio import IMAGES, PAPER, ZOOM, arrange

SIZE = (128, 64)
CAPTION_HEIGHT = 14
# What the module is, and what the configuration calls it.
CASES = [("ssd1306", "ssd1306"), ("sh1106", "ssd1306"), ("ssd1306", "sh1106"), ("ssd1309", "sh1106")]


def photograph_case(build: Path, truth: str, taken_for: str) -> Image.Image:
    shown = subprocess.run([build / "tests/replay", f"{truth}-128x64", f"{taken_for}-128x64"], check=True, capture_output=True)
    picture = Image.new("RGB", (SIZE[0], SIZE[1] + CAPTION_HEIGHT), PAPER)
    picture.paste(Image.frombytes("RGB", SIZE, shown.stdout))
    caption = "The right model" if truth == taken_for else f"{truth.upper()} as {taken_for}"
    ImageDraw.Draw(picture).text((0, SIZE[1] + 2), caption, fill="#c8ccd4")
    return picture.resize((picture.width * ZOOM, picture.height * ZOOM), Image.NEAREST)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a Meson build directory, with the tests")
    build = parser.parse_args().build
    pictures = [photograph_case(build, *case) for case in CASES]
    arrange([pictures[:2], pictures[2:]]).save(IMAGES / "which-module.png", optimize=True)


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Makes the pictures of docs/screens.md: each example screen on each kind of part. Needs Pillow."""

import json
import math
import subprocess
import tempfile
from typing import Any

from PIL import Image

from studio import GAP, HERE, IMAGES, PAPER, list_panels, photograph, simulated_board

# Each is one picture, with a column for each model.
SHEETS = {
    "screens": ["ssd1306-128x32", "ssd1306-128x64", "is18wwc1w", "os128064pk16", "ssd1351-128x128"],
    "screens-large": ["ssd1322-256x64", "ssd1351-128x96", "ssd1327-128x128", "sh1107-128x128", "sh1107-64x128"],
    "screens-small": ["isf15acp4", "ssd1331-96x64", "isc15anp4-30k", "isc01p-30k", "ssd1306-72x40", "ssd1306-64x48",
                      "ssd1306-64x32", "ssd1306-96x16"],
}
MODELS = [model for models in SHEETS.values() for model in models]
# Each is a deck and a state.
SCREENS = [("stats", "stats"), ("stats-icons", "stats"), ("dashboard", "dashboard"), ("now-playing", "playing"),
           ("big-clock", "clock"), ("address", "address"), ("disks", "disks"), ("in-turn", "network"), ("in-turn", "load")]
DISKS = [("/", 71), ("/boot", 24), ("/srv", 93)]
VALUES = {
    "hostname": "nas", "address": "192.168.1.20", "temperature": "48.2", "memory": "37", "disk": "71", "uptime": "180000",
    "song": json.dumps({"title": "Night Ferry", "artist": "The Lanterns", "at": 83, "length": 214}),
    "disks": json.dumps({"filesystems": [{"target": name, "size": 100, "used": used} for name, used in DISKS]}),
}
LOADS = [round(25 + 8 * math.sin(step / 3) + 50 * math.exp(-((step - 40) / 6) ** 2) + step / 8) for step in range(-64, 65)]


def configuration() -> str:
    text = "[supply main]\nvcc = VCC\n"
    for index, model in enumerate(MODELS):
        text += f"[panel {model}]\nmodel = {model}\nspi = /dev/spidev{index}.0\ndc = DC{index}\nreset = RESET{index}\n"
        text += "" if model.startswith(("ssd", "sh")) else "supply = main\n"
    return text


def photograph_screen(oledctl: list[str], panels: list[dict[str, Any]], deck: str, state: str) -> dict[str, Image.Image]:
    def call(*words: Any) -> None:
        subprocess.run([*oledctl, *map(str, words)], check=True, stdout=subprocess.DEVNULL)

    call("deck", "load", HERE.parent / "decks" / deck)
    for name, value in VALUES.items():
        call("set", name, value)
    for load in LOADS if state == "load" else LOADS[-1:]:
        call("set", "cpu", load)
    pictures = {}
    for panel in panels:
        call("goto", panel["name"], state)
        call("sync")
        pictures[panel["name"]] = photograph(oledctl, panel)
    return pictures


def arrange_in_columns(rows: list[list[Image.Image]]) -> Image.Image:
    pitch = max(picture.height for picture in rows[0]) + GAP
    sheet = Image.new("RGB", (sum(picture.width + GAP for picture in rows[0]) + GAP, pitch * len(rows) + GAP), PAPER)
    for index, row in enumerate(rows):
        left = GAP
        for picture in row:
            sheet.paste(picture, (left, GAP + index * pitch))
            left += picture.width + GAP
    return sheet


def main() -> None:
    with tempfile.NamedTemporaryFile("w", suffix=".conf") as config:
        print(configuration(), file=config, flush=True)
        with simulated_board(__doc__, "--config", config.name) as oledctl:
            panels = list_panels(oledctl)
            screens = [photograph_screen(oledctl, panels, *screen) for screen in SCREENS]
    for name, models in SHEETS.items():
        sheet = arrange_in_columns([[screen[model] for model in models] for screen in screens])
        sheet.save(IMAGES / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main()

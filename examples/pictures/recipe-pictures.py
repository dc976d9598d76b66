#!/usr/bin/env python3
"""Makes the pictures of docs/recipes.md: loads each deck, and sets its values by hand. Needs Pillow."""

import math
import subprocess
import tempfile
from pathlib import Path

from PIL import Image

from studio import HERE, IMAGES, arrange, list_panels, photograph, simulated_board

LOAD = [f"set cpu {round(40 + 24 * math.sin(step / 4) + 9 * math.sin(step * 1.7))}" for step in range(64)]
# A step is a command of oledctl, or the name of a panel to photograph.
RECIPES = {
    "mute": ["set muted no", "key", "set muted yes", "key", "unset muted", "key"],
    "push-to-talk": ["set muted yes", "key", "set muted no", "key"],
    "shortcut": ["key"],
    "clock": ["set temp 58.4", "key", "frameless"],
    "pages": ["key", "display", "frameless", "page second", "key", "display", "frameless"],
    "status": ["set address 192.168.1.20", "set temp 51", *LOAD, "pictiva"],
    "alert": ["frameless", "set door open", "frameless"],
    "volume": ["set volume 65", "rocker"],
    "home": ['set Kitchen {"state":"ON"}', 'set Hall {"state":"OFF"}', "set target 21.5", "set inside 19.8", "key", "frameless", "rocker"],
    "timer": ["rocker", "press rocker:middle", "set left 187", "rocker", "set left 0", "rocker"],
}
ROUTER = ['set router {"pgm":2,"pvw":7,"aux":14}', *(f"k{number}" for number in range(1, 17))]


def play(oledctl: list[str], name: str, steps: list[str]) -> list[Image.Image]:
    panels = {panel["name"]: panel for panel in list_panels(oledctl)}
    text = (HERE.parent / "decks" / name / "deck.ini").read_text()
    pictures = []
    with tempfile.TemporaryDirectory() as folder:
        deck = Path(folder, "deck.ini")
        deck.write_text(text.replace("\nmute =", "\nkey =").replace("panel = mute", "panel = key").replace("../../pictures", str(HERE)))
        subprocess.run([*oledctl, "deck", "load", deck], check=True, capture_output=True)
    for step in steps:
        if step not in panels:
            subprocess.run([*oledctl, *step.split()], check=True)
            continue
        # Not in the dark half of a blink.
        while not (picture := photograph(oledctl, panels[step])).getbbox():
            pass
        pictures.append(picture)
    return pictures


def save(name: str, pictures: list[Image.Image], columns: int) -> None:
    rows = [pictures[first:first + columns] for first in range(0, len(pictures), columns)]
    arrange(rows).save(IMAGES / f"recipe-{name}.png", optimize=True)


def main() -> None:
    with simulated_board(__doc__) as oledctl:
        for name, steps in RECIPES.items():
            save(name, play(oledctl, name, steps), 3)
    with simulated_board(__doc__, f"--config={HERE.parents[1] / 'conf/sixteen-keys.conf'}") as oledctl:
        save("router", play(oledctl, "router", ROUTER), 4)


if __name__ == "__main__":
    main()

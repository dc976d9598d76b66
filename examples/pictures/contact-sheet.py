#!/usr/bin/env python3
"""Makes docs/images/contact-sheet.png from snapshots of a simulated daemon. Needs Pillow."""

import math
import subprocess
from typing import Any

from PIL import Image

from studio import HERE, IMAGES, arrange, list_panels, photograph, simulated_board

LOAD = [round(48 + 26 * math.sin(step / 3) + 14 * math.sin(step * 1.3)) for step in range(64)]
# Each picture is what its commands leave on the panel.
CONTENTS = [
    [["show", "landscape.png", "--fit", "cover"]],
    [["text", "ON AIR", "--background", "darkred", "--bold"]],
    [["text", "Camera 2", "--icon", "camera.png"]],
    [["text", "Muted", "--icon", "microphone-muted.png", "--layout", "below"]],
    [["text", "-18 dB", "--bar", "-18", "--range", "-60..0", "--lines", "1",
      "--meter-color", "limegreen"]],
    [["text", "72°", "--gauge", "72", "--meter-color", "orange"]],
    [["text", f"CPU {load}%", "--graph", str(load), "--lines", "1",
      "--meter-color", "deepskyblue"] for load in LOAD],
    [["text", "--icon", "speaker.png", "--bar", "65"]],
    [["text", "Mic", "--background", "white"]],
    [["text", "🔇"]],
    [["text", "Démarrer la scène Эфир", "--color", "gold"]],
    [["text", "録音開始", "--color", "lightskyblue"]],
    [["text", "שלום\\nمرحبا"]],
    [["text", "नमस्ते\\nสวัสดี", "--color", "pink"]],
]
COLUMNS = 7


def show(oledctl: list[str], panel: dict[str, Any], content: list[list[str]]) -> Image.Image:
    for verb, *arguments in content:
        subprocess.run([*oledctl, verb, panel["name"], *arguments], cwd=HERE, check=True)
    return photograph(oledctl, panel)


def main() -> None:
    with simulated_board(__doc__) as oledctl:
        rows = [[show(oledctl, panel, content) for content in CONTENTS[first:first + COLUMNS]]
                for first in range(0, len(CONTENTS), COLUMNS) for panel in list_panels(oledctl)]
    arrange(rows).save(IMAGES / "contact-sheet.png", optimize=True)


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Makes docs/images/contact-sheet.png from snapshots of a simulated daemon. Needs Pillow."""

import argparse
import io
import json
import math
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

from PIL import Image

HERE = Path(__file__).resolve().parent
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
ZOOM = 2
GAP = 12
PAPER = "#2a2d34"


def find_program(build: Path, name: str) -> Path:
    for path in build.glob(f"src/**/{name}"):
        return path
    raise SystemExit(f"{build} has no {name}; run ninja there first")


def photograph(oledctl: list[str], panel: dict[str, Any],
               content: list[list[str]]) -> Image.Image:
    for verb, *arguments in content:
        subprocess.run([*oledctl, verb, panel["name"], *arguments], cwd=HERE, check=True)
    png = subprocess.check_output([*oledctl, "snapshot", panel["name"], "-"])
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    width, height = picture.width * ZOOM, picture.height * ZOOM
    picture = picture.resize((width, height), Image.NEAREST)
    return picture.resize((width, round(height / panel["pixel_aspect"])), Image.BOX)


def photograph_all(oledctl: list[str]) -> list[list[Image.Image]]:
    panels = json.loads(subprocess.check_output([*oledctl, "status", "--json"]))["panels"]
    kinds = {(panel["width"], panel["height"], panel["format"]): panel for panel in panels}
    return [[photograph(oledctl, panel, content) for content in CONTENTS[first:first + COLUMNS]]
            for first in range(0, len(CONTENTS), COLUMNS) for panel in kinds.values()]


def arrange(rows: list[list[Image.Image]]) -> Image.Image:
    pitch = max(row[0].width for row in rows) + GAP
    height = sum(row[0].height + GAP for row in rows) + GAP
    sheet = Image.new("RGB", (pitch * COLUMNS + GAP, height), PAPER)
    top = GAP
    for row in rows:
        for column, picture in enumerate(row):
            sheet.paste(picture, (column * pitch + (pitch + GAP - picture.width) // 2, top))
        top += row[0].height + GAP
    return sheet


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a Meson build directory")
    build = parser.parse_args().build.resolve()
    with tempfile.TemporaryDirectory() as folder:
        socket = Path(folder, "socket")
        with subprocess.Popen([find_program(build, "oledd"), "--simulate", "--dbus", "none",
                               "--socket", socket, "--store", folder]) as daemon:
            try:
                while daemon.poll() is None and not socket.exists():
                    time.sleep(0.05)
                rows = photograph_all([str(find_program(build, "oledctl")), f"--socket={socket}"])
            finally:
                daemon.terminate()
    arrange(rows).save(HERE.parents[1] / "docs/images/contact-sheet.png", optimize=True)


if __name__ == "__main__":
    main()

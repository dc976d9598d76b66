"""Photographs the panels of a simulated daemon. Needs Pillow."""

import argparse
import contextlib
import io
import json
import os
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from PIL import Image

HERE = Path(__file__).resolve().parent
IMAGES = HERE.parents[1] / "docs/images"
ZOOM = 2
GAP = 12
PAPER = "#2a2d34"


def find_program(build: Path, name: str) -> Path:
    for path in build.glob(f"src/**/{name}"):
        return path
    raise SystemExit(f"{build} has no {name}; run ninja there first")


@contextlib.contextmanager
def running(command: list[Any], **options: Any) -> Iterator[subprocess.Popen]:
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextlib.contextmanager
def simulated_board(description: str, *options: str) -> Iterator[list[str]]:
    """Takes the build directory from the command line, and gives the words that call oledctl."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("build", type=Path, help="a Meson build directory")
    build = parser.parse_args().build.resolve()
    with tempfile.TemporaryDirectory() as folder:
        socket = Path(folder, "socket")
        with running([find_program(build, "oledd"), "--simulate", "--dbus", "none",
                      "--socket", socket, "--store", folder, *options]) as daemon:
            while daemon.poll() is None and not socket.exists():
                time.sleep(0.05)
            yield [str(find_program(build, "oledctl")), f"--socket={socket}"]


def running_demo(oledctl: list[str]) -> contextlib.AbstractContextManager[subprocess.Popen]:
    # The rocker's commands call oledctl by name.
    path = f"{Path(oledctl[0]).parent}:{os.environ['PATH']}"
    return running([*oledctl, "run", HERE.parent / "decks/demo"], env={**os.environ, "PATH": path})


def list_panels(oledctl: list[str]) -> list[dict[str, Any]]:
    return list(json.loads(subprocess.check_output([*oledctl, "status", "--json"]))["panels"])


def photograph(oledctl: list[str], panel: dict[str, Any]) -> Image.Image:
    png = subprocess.check_output([*oledctl, "snapshot", panel["name"], "-"])
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    width, height = picture.width * ZOOM, picture.height * ZOOM
    picture = picture.resize((width, height), Image.NEAREST)
    return picture.resize((width, round(height / panel["pixel_aspect"])), Image.BOX)


def arrange(rows: list[list[Image.Image]]) -> Image.Image:
    pitch = max(picture.width for row in rows for picture in row) + GAP
    height = sum(max(picture.height for picture in row) + GAP for row in rows) + GAP
    sheet = Image.new("RGB", (pitch * len(rows[0]) + GAP, height), PAPER)
    top = GAP
    for row in rows:
        for column, picture in enumerate(row):
            sheet.paste(picture, (column * pitch + (pitch + GAP - picture.width) // 2, top))
        top += max(picture.height for picture in row) + GAP
    return sheet

#!/usr/bin/env python3
"""Makes docs/images/demo.gif: runs the demo's deck on a simulated daemon, and presses its keys. Needs Pillow."""

import itertools
import subprocess
import time

from PIL import Image

from studio import GAP, IMAGES, PAPER, list_panels, photograph, running_demo, simulated_board

FRAME_MS = 100
FRAME_COUNT = 70
# What oledctl does before the frame with each number. It ends as it began, so that it loops well.
STEPS = {6: "press rocker:top", 11: "press rocker:top", 17: "press key", 28: "press frameless",
         36: "press rocker:bottom", 41: "press rocker:bottom", 48: "press key", 60: "press frameless"}


def side_by_side(pictures: list[Image.Image]) -> Image.Image:
    lefts = list(itertools.accumulate((picture.width + GAP for picture in pictures), initial=GAP))
    sheet = Image.new("RGB", (lefts[-1], max(picture.height for picture in pictures) + 2 * GAP), PAPER)
    for left, picture in zip(lefts, pictures):
        sheet.paste(picture, (left, (sheet.height - picture.height) // 2))
    return sheet


def film(oledctl: list[str]) -> list[Image.Image]:
    panels = list_panels(oledctl)
    # The graph gains two samples a second, and an empty one shows little.
    time.sleep(25)
    subprocess.run([*oledctl, "set", "level", "50"], check=True)
    frames = []
    start = time.monotonic()
    for number in range(FRAME_COUNT):
        time.sleep(max(0, start + number * FRAME_MS / 1000 - time.monotonic()))
        if number in STEPS:
            subprocess.run([*oledctl, *STEPS[number].split()], check=True)
        frames.append(side_by_side([photograph(oledctl, panel) for panel in panels]))
    return frames


def save(frames: list[Image.Image]) -> None:
    # With one palette and no dithering, a frame need hold only the area that has changed.
    strip = Image.new("RGB", (frames[0].width, frames[0].height * len(frames)))
    for number, frame in enumerate(frames):
        strip.paste(frame, (0, number * frame.height))
    palette = strip.quantize(255, Image.MAXCOVERAGE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.NONE) for frame in frames)
    first.save(IMAGES / "demo.gif", save_all=True, append_images=rest, duration=FRAME_MS, loop=0, optimize=True)


def main() -> None:
    with simulated_board(__doc__) as oledctl, running_demo(oledctl):
        frames = film(oledctl)
    save(frames)


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Draws the example pictures into this folder, and the icons of a deck. Needs Pillow."""

import math
from pathlib import Path
from typing import Callable, Sequence

from PIL import Image, ImageDraw

Point = tuple[float, float]
Box = tuple[float, float, float, float]

ICON_SIZE = 128
OVERSAMPLING = 6
CLEAR = "#00000000"
# All are light enough to stay lit on a grey or 1-bit part.
WHITE, GREEN, RED, BLUE, AMBER = "#ffffff", "#4cf08c", "#ff4a4a", "#6cc8ff", "#ffd040"


class Canvas:
    """Smooth shapes, in hundredths of the picture's height."""

    def __init__(self, width: int, height: int, background: str = CLEAR) -> None:
        self.size = (width, height)
        self.unit = height * OVERSAMPLING / 100
        self.image = Image.new("RGBA", (width * OVERSAMPLING, height * OVERSAMPLING), background)
        self.draw = ImageDraw.Draw(self.image)

    def scaled(self, values: Sequence[float]) -> list[int]:
        return [round(value * self.unit) for value in values]

    def disc(self, x: float, y: float, radius: float, colour: str) -> None:
        self.draw.ellipse(self.scaled((x - radius, y - radius, x + radius, y + radius)), colour)

    def box(self, box: Box, radius: float, colour: str) -> None:
        self.draw.rounded_rectangle(self.scaled(box), round(radius * self.unit), colour)

    def polygon(self, points: Sequence[Point], colour: str) -> None:
        self.draw.polygon([tuple(self.scaled(point)) for point in points], colour)

    def stroke(self, points: Sequence[Point], width: float, colour: str) -> None:
        for start, end in zip(points, points[1:]):
            self.draw.line(self.scaled(start + end), colour, round(width * self.unit))
        for x, y in points:
            self.disc(x, y, width / 2, colour)

    def rounded_polygon(self, points: Sequence[Point], colour: str) -> None:
        self.polygon(points, colour)
        self.stroke([*points, points[0]], 8, colour)

    def gradient(self, top: float, bottom: float, colours: Sequence[str]) -> None:
        first, last = self.scaled((top, bottom))
        stops = Image.new("RGBA", (1, len(colours)))
        for index, colour in enumerate(colours):
            stops.paste(colour, (0, index, 1, index + 1))
        self.image.paste(stops.resize((self.image.width, last - first), Image.BICUBIC), (0, first))

    def finish(self) -> Image.Image:
        return self.image.resize(self.size, Image.BOX)


def polar(x: float, y: float, radius: float, degrees: float) -> Point:
    angle = math.radians(degrees)
    return x + radius * math.cos(angle), y + radius * math.sin(angle)


def arc(x: float, y: float, radius: float, start: int, end: int) -> list[Point]:
    return [polar(x, y, radius, degrees) for degrees in range(start, end + 1, 5)]


def microphone(canvas: Canvas, colour: str = GREEN) -> None:
    canvas.box((36, 6, 64, 60), 13.5, colour)
    canvas.stroke(arc(50, 46, 26, 0, 180), 7, WHITE)
    canvas.stroke([(50, 73), (50, 90)], 7, WHITE)
    canvas.stroke([(35, 90), (65, 90)], 7, WHITE)


def microphone_muted(canvas: Canvas) -> None:
    microphone(canvas, WHITE)
    canvas.stroke([(16, 12), (84, 86)], 19, CLEAR)
    canvas.stroke([(16, 12), (84, 86)], 9, RED)


def camera(canvas: Canvas) -> None:
    canvas.box((3, 24, 68, 76), 11, BLUE)
    canvas.rounded_polygon([(77, 44), (93, 32), (93, 68), (77, 56)], WHITE)
    canvas.disc(18, 39, 6, CLEAR)


def play(canvas: Canvas) -> None:
    canvas.rounded_polygon([(26, 14), (86, 50), (26, 86)], GREEN)


def pause(canvas: Canvas) -> None:
    for left in (21, 57):
        canvas.box((left, 13, left + 22, 87), 6, AMBER)


def record(canvas: Canvas) -> None:
    for radius, colour in ((44, WHITE), (37, CLEAR), (28, RED)):
        canvas.disc(50, 50, radius, colour)


def speaker(canvas: Canvas) -> None:
    canvas.rounded_polygon([(10, 39), (26, 39), (46, 20), (46, 80), (26, 61), (10, 61)], WHITE)
    for radius in (21, 39):
        canvas.stroke(arc(48, 50, radius, -45, 45), 7, BLUE)


def light(canvas: Canvas) -> None:
    canvas.disc(50, 50, 21, AMBER)
    for degrees in range(0, 360, 45):
        canvas.stroke([polar(50, 50, 32, degrees), polar(50, 50, 43, degrees)], 7, WHITE)


def landscape() -> Image.Image:
    """Sunset over a lake."""
    canvas = Canvas(240, 160)
    canvas.gradient(0, 68, ["#141c5c", "#4a2c8c", "#b8448c", "#ff7850", "#ffc060"])
    canvas.gradient(68, 100, ["#d8705c", "#6c3480", "#181848"])
    canvas.disc(96, 44, 15, "#fff4c8")
    for row in range(6):
        reach, shift = 17 - 2.4 * row, 2 * (-1) ** row
        y = 72 + 4.4 * row
        canvas.stroke([(96 + shift - reach, y), (96 + shift + reach, y)], 1.8, "#ffe0a0")
    canvas.polygon([(0, 68), (0, 46), (14, 37), (24, 43), (44, 22), (62, 45), (70, 42), (96, 62),
                    (126, 44), (136, 50), (150, 40), (150, 68)], "#48286c")
    canvas.polygon([(44, 22), (54, 35), (48, 32), (44, 38), (40, 32), (34.5, 32)], "#ffd8e0")
    canvas.polygon([(0, 69), (0, 56), (22, 51), (50, 60), (80, 69), (112, 69), (150, 57),
                    (150, 69)], "#201440")
    canvas.polygon([(0, 100), (0, 86), (30, 90), (58, 100)], "#000000")
    for x, top in ((9, 52), (23, 64), (35, 76)):
        for tier in range(4):
            y, reach = top + tier * (92 - top) / 5, (92 - top) * (0.12 + 0.04 * tier)
            canvas.polygon([(x, y), (x + reach, y + 2 * reach), (x - reach, y + 2 * reach)],
                           "#000000")
    return canvas.finish().convert("RGB")


def equaliser(phase: float) -> Image.Image:
    """One frame of bouncing level bars; they repeat as `phase` goes from 0 to 1."""
    canvas = Canvas(128, 96, "#000000")
    for index, colour in enumerate((BLUE, GREEN, WHITE, AMBER, "#ff8ca0")):
        wave = math.sin(2 * math.pi * (phase * (1 + index % 2) + index * 0.37))
        reach, x = 21 + 16 * wave, 18.7 + 24 * index
        canvas.stroke([(x, 50 - reach), (x, 50 + reach)], 15, colour)
    return canvas.finish().convert("RGB").quantize(32)


# For rows of small text, where each pixel counts.
ROW_ICONS = {
    "cpu": [".#.#.#.", "#######", ".#...#.", "##.#.##", ".#...#.", "#######", ".#.#.#."],
    "temperature": ["..#..##", ".#.#...", ".#.#.##", ".###...", "#####..", "#####..", ".###..."],
    "memory": [".......", "#######", "#.#.#.#", "#.#.#.#", "#######", "##.####", "......."],
    "disk": [".#####.", "#.....#", "#.....#", "#######", "####..#", "#######", "......."],
    "network": ["..###..", "..###..", "...#...", ".#####.", ".#...#.", "###.###", "###.###"],
}


def row_icon(rows: list[str]) -> Image.Image:
    icon = Image.new("RGBA", (len(rows[0]), len(rows)))
    icon.putdata([(255, 255, 255, 255 * (mark == "#")) for row in rows for mark in row])
    return icon


def main() -> None:
    folder = Path(__file__).parent
    icons: list[Callable[[Canvas], None]] = [
        microphone, microphone_muted, camera, play, pause, record, speaker, light]
    for icon in icons:
        canvas = Canvas(ICON_SIZE, ICON_SIZE)
        icon(canvas)
        canvas.finish().save(folder / f"{icon.__name__.replace('_', '-')}.png", optimize=True)
    for name, rows in ROW_ICONS.items():
        row_icon(rows).save(folder.parent / f"decks/stats-icons/{name}.png", optimize=True)
    landscape().save(folder / "landscape.png", optimize=True)
    first, *rest = [equaliser(step / 16) for step in range(16)]
    first.save(folder / "equaliser.gif", save_all=True, append_images=rest, duration=70, loop=0)


if __name__ == "__main__":
    main()

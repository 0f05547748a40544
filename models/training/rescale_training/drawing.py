"""Synthesises what cameras do not film: pages of text, user interfaces and flat shapes."""

import random
import string
from collections.abc import Callable
from functools import cache

import numpy as np
import torch
from PIL import Image, ImageDraw, ImageFont
from torch import Tensor

Colour = tuple[int, int, int]
Box = tuple[int, int, int, int]
Font = ImageFont.FreeTypeFont | ImageFont.ImageFont

FONTS = [
    *(f"DejaVu{style}" for style in ("Sans", "Sans-Bold", "SansMono", "Serif")),
    *(f"Liberation{style}" for style in ("Sans-Regular", "Sans-Bold", "Mono-Regular", "Serif-Regular", "Serif-Italic")),
]
LETTERS = 3 * "etaoinshr" + string.ascii_lowercase
SIGNS = string.ascii_uppercase + string.digits + ".,:/()-=_%"


@cache
def _font(name: str, size: int) -> Font:
    """Pillow looks in the system's font folders; its own font stands in for a missing one."""
    try:
        return ImageFont.truetype(f"{name}.ttf", size)
    except OSError:
        return ImageFont.load_default(size)


def _words(rng: random.Random, count: int) -> str:
    alphabets = rng.choices([LETTERS, SIGNS], [6, 1], k=count)
    return " ".join("".join(rng.choices(alphabet, k=rng.randint(1, 9))) for alphabet in alphabets)


def _colour(rng: random.Random) -> Colour:
    return rng.randrange(256), rng.randrange(256), rng.randrange(256)


def _paper(rng: random.Random) -> Colour:
    grey = rng.choice([255, 255, rng.randint(200, 250), rng.randint(0, 60)])
    return _colour(rng) if rng.random() < 0.2 else (grey, grey, grey)


def _ink(rng: random.Random, paper: Colour) -> Colour:
    contrast = rng.choice([255, rng.randint(160, 255)])
    grey = 255 - contrast if sum(paper) > 384 else contrast
    return _colour(rng) if rng.random() < 0.2 else (grey, grey, grey)


def _box(rng: random.Random, side: int, width: int, height: int) -> Box:
    left, top = rng.randint(-width // 2, side - width // 2), rng.randint(-height // 2, side - height // 2)
    return left, top, left + width, top + height


def _write(pen: ImageDraw.ImageDraw, box: Box, paper: Colour, rng: random.Random) -> None:
    left, top, right, bottom = box
    size = round(9 * 4 ** rng.random() ** 2)
    font, leading = _font(rng.choice(FONTS), size), round(size * rng.uniform(1.15, 1.9))
    for row in range(top, bottom - size, leading):
        if rng.random() < 0.85:
            line = _words(rng, 20)[: round(rng.uniform(1, 2) * (right - left) / size)]
            pen.text((left, row), line, _ink(rng, paper), font)


def page(side: int, rng: random.Random) -> Image.Image:
    paper = _paper(rng)
    image = Image.new("RGB", (side, side), paper)
    pen = ImageDraw.Draw(image)
    pen.fontmode = "1" if rng.random() < 0.15 else "L"
    margin, middle = rng.randrange(side // 4), rng.randrange(side)
    for top, bottom in (0, middle), (middle, side):
        _write(pen, (margin, top, side, bottom), paper, rng)
    return image


def interface(side: int, rng: random.Random) -> Image.Image:
    image = Image.new("RGB", (side, side), _paper(rng))
    pen = ImageDraw.Draw(image)
    for _ in range(rng.randint(1, 4)):
        panel, paper = _box(rng, side, rng.randint(side // 3, side), rng.randint(side // 4, side)), _paper(rng)
        pen.rectangle(panel, paper, _ink(rng, paper))
        _write(pen, (panel[0] + 6, panel[1] + 4, panel[2], panel[3]), paper, rng)
        if rng.random() < 0.4:
            for row in range(panel[1], panel[3], rng.randint(14, 40)):
                pen.line((panel[0], row, panel[2], row), (160, 160, 160))
    for _ in range(rng.randint(2, 12)):
        button, paper = _box(rng, side, rng.randint(40, 110), rng.randint(18, 34)), _paper(rng)
        pen.rounded_rectangle(button, rng.randint(0, 8), paper, _ink(rng, paper))
        label = _font(rng.choice(FONTS), rng.randint(9, 15))
        pen.text((button[0] + 6, button[1] + 3), _words(rng, 1), _ink(rng, paper), label)
        icon = shapes(rng.randint(12, 32), rng)
        image.paste(icon, (rng.randrange(side), rng.randrange(side)))
    return image


def shapes(side: int, rng: random.Random) -> Image.Image:
    """As in a cartoon or a chart. Pillow draws jagged edges, so this is drawn larger and shrunk."""
    fine = 3 * side
    ramp = Image.linear_gradient("L").resize((fine, fine))
    image = Image.new("RGB", (fine, fine), _colour(rng))
    if rng.random() < 0.4:
        image.paste(_colour(rng), mask=ramp)
    pen = ImageDraw.Draw(image)
    palette = [_paper(rng), *(_colour(rng) for _ in range(rng.randint(2, 8)))]
    outline = rng.choice([None, (0, 0, 0), _colour(rng)])
    for _ in range(rng.randint(3, 4 + side // 8)):
        size = fine * 0.05 ** rng.random()
        box = _box(rng, fine, *(2 + round(size * rng.uniform(0.4, 1)) for _ in range(2)))
        points = [(rng.randint(box[0], box[2]), rng.randint(box[1], box[3])) for _ in range(rng.randint(3, 6))]
        fill, stroke = rng.choice(palette), rng.randint(2, 12)
        match rng.randrange(5):
            case 0 | 1:
                pen.ellipse(box, fill, outline, stroke)
            case 2:
                pen.polygon(points, fill)
            case 3:
                pen.line(points, outline or fill, stroke, "curve")
            case _:
                pen.arc(box, rng.randrange(360), rng.randrange(360), outline or fill, stroke)
    return image.resize((side, side), rng.choice([Image.Resampling.BOX, Image.Resampling.BICUBIC]))


KINDS: dict[str, Callable[[int, random.Random], Image.Image]] = {"text": page, "interface": interface, "shapes": shapes}


def drawn_clip(kind: str, side: int, frames: int, rng: random.Random) -> Tensor:
    """`[frames, 3, side, side]` in 0..1: a picture that rests or scrolls, under a small moving one."""
    speed = rng.choice([0, rng.randint(1, 6)])
    across = speed if kind == "shapes" else 0
    canvas = KINDS[kind](side + speed * frames, rng)
    sprite = shapes(rng.randint(8, max(8, side // 4)), rng)
    left, top, right, down = rng.randrange(side), rng.randrange(side), rng.randint(-8, 8), rng.randint(-8, 8)
    pictures = []
    for time in range(frames):
        picture = canvas.crop((across * time, speed * time, across * time + side, speed * time + side))
        picture.paste(sprite, (left + right * time, top + down * time))
        pictures.append(np.asarray(picture))
    return torch.from_numpy(np.stack(pictures)).permute(0, 3, 1, 2) / 255

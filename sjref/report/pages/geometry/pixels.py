"""Points, lines and polygons on the screen, where the second axis points down."""

from collections.abc import Iterable, Sequence
from math import dist
from typing import TypeAlias

Pixel: TypeAlias = tuple[float, float]
Segment: TypeAlias = tuple[Pixel, Pixel]
SIZE = 360


def shifted(start: Pixel, along: Pixel, by: float) -> Pixel:
    return round(start[0] + along[0] * by, 1), round(start[1] + along[1] * by, 1)


def between(start: Pixel, end: Pixel, share: float) -> Pixel:
    return shifted(start, (end[0] - start[0], end[1] - start[1]), share)


def heading(start: Pixel, end: Pixel) -> Pixel:
    """Of length 1, or 0 if they are one point."""
    length = dist(start, end) or 1
    return (end[0] - start[0]) / length, (end[1] - start[1]) / length


def centre(pixels: Sequence[Pixel]) -> Pixel:
    x, y = (round(sum(axis) / len(pixels), 1) for axis in zip(*pixels, strict=True))
    return x, y


def outline(pixels: Iterable[Pixel]) -> list[Pixel]:
    """The corners of their convex hull, in order."""
    ordered = sorted(set(pixels))
    hull: list[Pixel] = []
    for half in (ordered, ordered[::-1]):
        chain: list[Pixel] = []
        for pixel in half:
            while len(chain) > 1 and offset(pixel, (chain[-2], chain[-1])) <= 0:
                chain.pop()
            chain.append(pixel)
        hull += chain[:-1]
    return hull or ordered


def offset(pixel: Pixel, line: Segment) -> float:
    """The signed distance from the whole line through a segment."""
    (x, y), (dx, dy) = line[0], heading(*line)
    return dx * (pixel[1] - y) - dy * (pixel[0] - x)

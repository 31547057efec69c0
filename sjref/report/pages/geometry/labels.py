"""Places for labels, clear of every line, every dot and each other."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from math import cos, pi, sin
from unicodedata import east_asian_width

from sjref.report.pages.geometry.pixels import SIZE, Pixel, Segment, between, heading, offset, shifted

MOST_CHARACTERS = 16
_ALL_ROUND = [(cos(k * pi / 4), sin(k * pi / 4)) for k in (7, 5, 1, 3, 0, 4, 6, 2)]
_SHARES = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.1, 0.9)
# How far a label stands from what it names. Beyond the first of these, a leader joins the two.
_GAPS = (5, 18, 34, 56)


@dataclass(frozen=True)
class Label:
    """`at` is its centre."""

    text: str
    at: Pixel
    leader: Segment | None = None

    @property
    def half(self) -> Pixel:
        """Of its width and height. Fonts differ, so this errs on the large side."""
        wide = sum(east_asian_width(letter) in "WF" or letter in "MWmw…" for letter in self.text)
        return 1 + 3.5 * len(self.text) + 2.6 * wide, 7

    def touches(self, line: Segment, room: float = 0) -> bool:
        first, last = 0.0, 1.0
        for start, end, middle, half in zip(*line, self.at, self.half, strict=True):
            if start != end:
                enters, leaves = sorted((middle + s * (half + room) - start) / (end - start) for s in (-1, 1))
                first, last = max(first, enters), min(last, leaves)
            elif abs(start - middle) > half + room:
                return False
        return first <= last

    def overlaps(self, other: "Label") -> bool:
        return all(abs(self.at[j] - other.at[j]) < self.half[j] + other.half[j] + 2 for j in (0, 1))


class Labeller:
    """Labels are placed in turn, so ask first for those that matter most. A dot is a line of no length."""

    def __init__(self, lines: Iterable[Segment]) -> None:
        self._lines = list(lines)
        self._placed: list[Label] = []

    def beside(self, text: str, parts: Sequence[Segment], side: Pixel, needed: bool = True) -> Label | None:
        """By one of these parts of a line, the first if it can, and rather on this side than the other."""
        spots = [
            (between(*part, share), (side[0] * sign, side[1] * sign))
            for part, sign, share in product(parts, (1, -1), _SHARES)
        ]
        others = [line for line in self._lines if max(abs(offset(end, parts[-1])) for end in line) > 1.5]
        return self._place(_tries(text, spots, _GAPS if needed else _GAPS[:1]), others, needed)

    def near(self, text: str, anchors: Sequence[Pixel], led: bool = False) -> Label | None:
        """By one of these points, and always with a leader if `led`."""
        return self._place(_tries(text, list(product(anchors, _ALL_ROUND)), _GAPS[led:], 3), [], True)

    def _place(self, tries: Iterable[Label], others: Sequence[Segment], needed: bool) -> Label | None:
        """A label with no leader keeps further from the `others`, so that it is not taken for theirs."""
        best, least = None, 0
        for label in tries:
            if not all(label.half[j] <= label.at[j] <= SIZE - label.half[j] for j in (0, 1)):
                continue
            faults = sum(3 for other in self._placed if label.overlaps(other))
            faults += sum(2 for line in self._lines if label.touches(line, 2))
            if leader := label.leader:
                faults += sum(other.touches(leader) for other in self._placed)
            else:
                faults += any(label.touches(line, 8) for line in others)
            if not faults or (needed and (best is None or faults < least)):
                best, least = label, faults
            if not faults:
                break
        if best:
            self._placed.append(best)
            self._lines += [best.leader] if best.leader else []
        return best


def across(line: Segment) -> Pixel:
    x, y = heading(*line)
    return -y, x


def _tries(
    text: str, spots: Sequence[tuple[Pixel, Pixel]], gaps: Sequence[int], more: int = 0
) -> Iterator[Label]:
    text = text if len(text) <= MOST_CHARACTERS else text[: MOST_CHARACTERS - 1] + "…"
    width, height = Label(text, (0, 0)).half
    for gap, (anchor, way) in product(gaps, spots):
        # Its corner or its side faces the anchor.
        lean = [max(-1, min(1, 4 * a)) for a in way]
        edge = shifted(anchor, way, gap + more)
        at = shifted(edge, (lean[0] * width, lean[1] * height), 1)
        yield Label(text, at, (anchor, edge) if gap > _GAPS[0] else None)

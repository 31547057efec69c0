"""Sections 3.2 and 3.3: Algorithm 1 as printed, and each variant in a place of its own."""

from sjref.paper.variants.cone import CONE, CONE_JUMPS
from sjref.paper.variants.layered import LAYERED
from sjref.paper.variants.layered_events import LAYERED_EVENTS
from sjref.paper.variants.sticking import STICKING
from sjref.paper.variants.variant import PRINTED
from sjref.paper.variants.weak import WEAK

VARIANTS = {
    variant.name: variant for variant in (PRINTED, CONE_JUMPS, CONE, STICKING, LAYERED, LAYERED_EVENTS, WEAK)
}

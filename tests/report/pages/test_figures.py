"""The picture and the plots, at any size of number."""

import re
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sjref.problems.readers.arrays import paper_problem
from sjref.report.pages.charts import HEIGHT, WIDTH, charts
from sjref.report.pages.geometry.pixels import SIZE
from sjref.report.pages.run_page import picture, run_page
from sjref.report.pages.run_picture import run_picture
from tests.report.explain.stories import named_with_markup, story_of


def assert_in_view(story):
    for run in story.runs:
        assert all(0 <= x <= WIDTH and 0 <= y <= HEIGHT for c in charts(run.log) for x, y, _ in c.points)
        if shown := run_picture(story, run):
            drawing = shown.drawing
            pixels = [*drawing.region, *(end for arrow in drawing.arrows for end in arrow.shaft)]
            assert bool(drawing.region) == (story.status != "infeasible")
            assert all(-1 <= a <= SIZE + 1 for pixel in pixels for a in pixel)
            assert len(drawing.axes.writings) >= 2 * drawing.variables
    assert not re.search(r"\b(nan|inf)\b", run_page(story))


def test_each_vertex_of_the_run_is_a_corner_of_the_region_and_each_move_an_arrow():
    story = story_of("example:polygon")
    (run,) = story.runs
    drawing = run_picture(story, run).drawing
    stalls = [scene.at.before.x for scene in run.scenes if scene.kind in ("jump", "optimal")]
    assert len(stalls) == 3
    assert {drawing.pixel(x) for x in stalls} <= set(drawing.region)
    assert [a.head[0] for a in drawing.arrows] == [drawing.pixel(r.at.after.x) for r in run.log.moves]
    assert [row.label.text for row in drawing.rows] == ["r1", "r2", "r3", "r4", "r5"]


def test_the_plots_hold_the_runs_own_values():
    log = story_of("example:polygon").runs[0].log
    cost, tight, bits = charts(log)
    longest = max(len(f"{int(part):b}") for r in log.moves for a in r.at.after.x for part in (a.p, a.q))
    assert [(c.low, c.high) for c in (cost, tight, bits)] == [("1", "10"), ("0", "2"), ("0", str(longest))]
    assert [round(2 - 2 * y / HEIGHT) for _, y, _ in tight.points] == [0, 1, 2, 0, 1, 2, 0, 1, 2]
    assert [move for move, point in enumerate(cost.points) if point[2]] == [3, 6]


SIZES = st.sampled_from([Fraction(10) ** k for k in (-400, 0, 0, 0, 400)])
ENTRIES = st.builds(lambda a, size: a * size, st.integers(-3, 3), SIZES)


@settings(max_examples=60)
@given(st.lists(st.tuples(ENTRIES, SIZES, ENTRIES), min_size=1, max_size=5), SIZES)
def test_numbers_beyond_a_float_stay_in_view(rows, cost):
    assert_in_view(story_of(paper_problem([row[:2] for row in rows], [row[2] for row in rows], [0, cost])))


@pytest.mark.parametrize("name", ["example:needs-positive-ac", "example:unbounded", "random:200x2:1"])
def test_odd_regions_stay_in_view(name):
    assert_in_view(story_of(name))


def test_a_cost_beyond_a_float_is_plotted():
    assert_in_view(story_of("klee-minty:500", most=3, max_moves=3, check="result"))


def test_the_picture_is_well_formed_whatever_the_names():
    texts = [node.text for node in ElementTree.fromstring(picture(story_of(named_with_markup()))).iter()]
    assert {"<script>", "</svg>"} <= set(texts)

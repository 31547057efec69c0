"""No text that sjref makes can say "1 jumps" or "a int"."""

import ast
import re
from itertools import pairwise
from pathlib import Path

import pytest

import sjref
from sjref.english import a_type, counted, listed

PACKAGE = Path(sjref.__file__).parent
NOUNS = (
    "bound|case|cell|check|claim|column|entrie|fault|iteration|jump|lemma|line|move|nonzero|number|pair|path|point|"
    "problem|round|row|run|sample|slide|solve|term|theorem|unit|variable"
)
PLURAL = rf" (?!(of|in|to|and|the|has|with|never) )(\w+ )?({NOUNS})s\b(?! by)"
# These are never 1: a limit, or a symbol such as M.
NEVER_ONE = r"[A-Z_.]+|limit|name"


def bare_counts(source):
    for text in ast.walk(ast.parse(source)):
        parts = text.values if isinstance(text, ast.JoinedStr) else []
        for value, after in pairwise(parts):
            if isinstance(value, ast.FormattedValue) and isinstance(after, ast.Constant):
                count = ast.unparse(value.value)
                if re.match(PLURAL, after.value) and not re.fullmatch(NEVER_ONE, count):
                    yield f"{{{count}}}{after.value}"


def test_every_count_before_a_noun_is_made_to_agree_with_it():
    assert list(bare_counts('f"{n} tight rows, {LIMIT} moves"')) == ["{n} tight rows, "]
    slips = [slip for path in PACKAGE.rglob("*.py") for slip in bare_counts(path.read_text(encoding="utf-8"))]
    for path in PACKAGE.glob("report/pages/templates/*"):
        slips += re.findall(rf"(\w+ ?\}}\}}? (?:more )?(?:{NOUNS})s\b)", path.read_text(encoding="utf-8"))
    assert slips == [], "use sjref.english.counted"


@pytest.mark.parametrize(
    ("made", "right"),
    [
        (counted(1, "jump"), "1 jump"),
        (counted(0, "jump"), "0 jumps"),
        (counted(1024, "entry", "entries"), "1,024 entries"),
        (listed("a"), "a"),
        (listed("abc"), "a, b and c"),
        (a_type(int), "an int"),
        (a_type(str), "a str"),
        (repr(sjref.Problem.from_paper_form([[1]], [0], [1])), "<Problem: 1 row, 1 variable, 1 nonzero>"),
    ],
)
def test_the_words(made, right):
    assert made == right

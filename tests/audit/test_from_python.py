import subprocess
import sys

import pytest

import sjref

SCRIPT = """
import sys, sjref
assert not {"hypothesis", "crosshair", "sympy", "tomllib", "multiprocessing"} & set(sys.modules)
for claim in sjref.audit_claims(["three-planes-example", "split-sum"], jobs=2):
    print(claim.id, claim.verdict, claim.as_expected, "lean" in {e.engine for e in claim.evidence})
"""


def test_a_script_needs_no_main_guard(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT)
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout == "three-planes-example proved True True\nsplit-sum proved True True\n", done.stderr


@pytest.mark.parametrize(
    ("claims", "keywords", "message"),
    [
        (["lemma-9.9"], {}, "no claim 'lemma-9.9'"),
        ([], {}, "must be a list"),
        ("lemma-2.4", {}, "must be a list"),
        (["2.4"], {"jobs": 0}, "jobs"),
    ],
)
def test_bad_arguments(claims, keywords, message):
    with pytest.raises(sjref.InputError, match=message):
        sjref.audit_claims(claims, **keywords)

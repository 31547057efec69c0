import subprocess
import sys

import pytest

STOCK = "sjref.audit.engines.crosshair.stock"


def check(copy, target=STOCK):
    command = [sys.executable, "-m", "crosshair", "check", "--report_all", target]
    return subprocess.run(command, cwd=copy, capture_output=True, text=True)


@pytest.mark.usefixtures("edit")
def test_the_true_code_is_confirmed_over_all_paths(tmp_path):
    done = check(tmp_path)
    assert (done.returncode, done.stdout.count("Confirmed over all paths")) == (0, 3), done


@pytest.mark.parametrize(
    ("file", "old", "new", "function"),
    [
        ("algorithm/steps.py", "min(blocking", "max(blocking", "turn_breaks_no_contract"),
        (
            "lemmas/section2.py",
            "on_first(at.after.slack.negatives()",
            "on_first(frozenset()",
            "lemma_2_4_rejects_just_the_points_outside",
        ),
        (
            "lemmas/section2.py",
            "cost < at.before.cost",
            "cost <= at.before.cost",
            "lemma_2_7_rejects_just_the_points_no_cheaper",
        ),
    ],
)
def test_a_planted_fault_is_found(edit, tmp_path, file, old, new, function):
    edit(f"paper/{file}", old, new)
    done = check(tmp_path, f"{STOCK}.{function}")
    assert done.returncode == 1
    assert f"error: false when calling {function}" in done.stdout

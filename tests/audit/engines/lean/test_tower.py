"""The built-in tower is the program that Lean's theorems are about."""

from fractions import Fraction

import sjref
from sjref.audit.engines.lean.sources import read_sources
from sjref.audit.engines.lean.toolchain import cached

SIZES = [1, 2, 3, 4]
PRINT = f"""import SlideJump.Model.Tower
open SlideJump
def line {{n}} (v : Vec n) : String := " ".intercalate ((List.ofFn v).map toString)
def main : IO Unit := IO.FS.writeFile "towers.txt" <| "\\n".intercalate <| {SIZES}.flatMap fun n =>
  List.ofFn (fun m => line ((tower n).A m)) ++ [line (tower n).b, line (tower n).c]
"""


def test_the_tower_is_leans_entry_by_entry(lean):
    def build(workspace):
        lean.run(workspace, "build", "SlideJump.Model.Tower")
        lean.run(workspace, "env", "lean", "--run", "Towers.lean")
        return workspace / "towers.txt"

    printed = cached(lean, read_sources() | {"Towers.lean": PRINT}, "towers.txt", build).read_text("utf-8")
    ours = []
    for n in SIZES:
        problem = sjref.read(f"tower:{n}")
        assert problem.in_paper_form
        ours += [[row.terms.get(j, 0) for j in range(len(problem.variables))] for row in problem.rows]
        ours += [[row.lower for row in problem.rows], [v.cost for v in problem.variables]]
    assert [list(map(Fraction, line.split())) for line in printed.splitlines()] == ours

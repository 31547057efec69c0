"""sjref and the other exact solvers, behind one interface.

Each takes a Problem, does its imports and builds its own input, and returns the call that is timed.
"""

import re
import subprocess
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory

QSOPT_SECONDS = 300


@dataclass
class Answer:
    status: str
    objective: Fraction | None = None
    moves: int | None = None
    megabytes: float | None = None  # The peak of a solver that is a program of its own.


def sjref_with(**options):
    def prepare(problem):
        from sjref import solve

        if "start" in options:
            import highspy  # noqa: F401

        def run():
            result = solve(problem, **options)
            return Answer(result.status, result.objective, result.slides + result.jumps)

        return run

    return prepare


def sympy_linprog(problem):
    """It gets x ≥ 0 and rows with ≤ alone. Its own `bounds` would add a column and rows for each variable."""
    from sympy import Matrix
    from sympy.external.gmpy import GROUND_TYPES
    from sympy.solvers.simplex import InfeasibleLPError, UnboundedLPError, linprog

    if GROUND_TYPES != "flint":
        raise RuntimeError(f"SymPy computes with {GROUND_TYPES} numbers, not with FLINT's")
    variables, sense = problem.variables, -1 if problem.maximise else 1
    shift = [v.lower or 0 for v in variables]
    free = [j for j, v in enumerate(variables) if v.lower is None]

    def dense(terms, sign):
        row = [sign * terms.get(j, 0) for j in range(len(variables))]
        return row + [-row[j] for j in free]

    def at_shift(terms):
        return sum(a * shift[j] for j, a in terms.items())

    sides = [({j: 1}, 1, v.upper) for j, v in enumerate(variables)]
    sides += [(r.terms, sign, side) for r in problem.rows for sign, side in ((1, r.upper), (-1, r.lower))]
    sides = [side for side in sides if side[2] is not None]
    cost = dict(enumerate(v.cost for v in variables))
    A = Matrix([dense(terms, sign) for terms, sign, _ in sides])
    b = Matrix([sign * (side - at_shift(terms)) for terms, sign, side in sides])
    c = Matrix([dense(cost, sense)])

    def run():
        try:
            value, _ = linprog(c, A, b)
        except InfeasibleLPError:
            return Answer("infeasible")
        except UnboundedLPError:
            return Answer("unbounded")
        return Answer("optimal", sense * Fraction(value.p, value.q) + at_shift(cost) + problem.constant)

    return run


def z3_optimize(problem):
    """With its default arithmetic engine. The older one, smt.arith.solver=2, is slower on these problems."""
    import z3

    x = [z3.Real(f"x{j}") for j in range(len(problem.variables))]

    def total(terms):
        return z3.Sum([z3.RealVal(a) * x[j] for j, a in terms.items() if a] or [z3.RealVal(0)])

    optimizer = z3.Optimize()
    for item, value in [
        *zip(problem.variables, x, strict=True),
        *((r, total(r.terms)) for r in problem.rows),
    ]:
        if item.lower is not None and item.lower == item.upper:
            optimizer.add(value == z3.RealVal(item.lower))
            continue
        if item.lower is not None:
            optimizer.add(value >= z3.RealVal(item.lower))
        if item.upper is not None:
            optimizer.add(value <= z3.RealVal(item.upper))
    cost = total(dict(enumerate(v.cost for v in problem.variables)))
    goal = optimizer.maximize(cost) if problem.maximise else optimizer.minimize(cost)

    def run():
        verdict = optimizer.check()
        if verdict != z3.sat:
            return Answer("infeasible" if verdict == z3.unsat else "unknown")
        value = str(goal.value())
        return Answer("unbounded") if "oo" in value else Answer("optimal", Fraction(value) + problem.constant)

    return run


def qsopt_ex(problem):
    """A program, so its time includes starting it and reading the file."""

    def total(terms):
        return "\n ".join(f"{'-' if a < 0 else '+'} {abs(a)} x{j}" for j, a in terms.items()) or "0 x0"

    lines = ["Maximize" if problem.maximise else "Minimize"]
    lines += [f" cost: {total(dict(enumerate(v.cost for v in problem.variables)))}", "Subject To"]
    for i, row in enumerate(problem.rows):
        sides = {"=": row.lower} if row.lower == row.upper else {">=": row.lower, "<=": row.upper}
        for k, (relation, side) in enumerate(sides.items()):
            if side is not None:
                lines.append(f" r{i}_{k}: {total(row.terms)} {relation} {side}")
    lines.append("Bounds")
    for j, v in enumerate(problem.variables):
        lines.append(
            f" {'-inf' if v.lower is None else v.lower} <= x{j} <= {'inf' if v.upper is None else v.upper}"
        )
    folder = TemporaryDirectory()
    Path(folder.name, "problem.lp").write_text("\n".join([*lines, "End", ""]))

    def run():
        with folder:
            command = [
                "time",
                "-f",
                "%M",
                "esolver",
                "-R",
                str(QSOPT_SECONDS),
                "-L",
                "-O",
                "answer",
                "problem.lp",
            ]
            log = subprocess.run(command, cwd=folder.name, capture_output=True, check=True).stderr
            text = Path(folder.name, "answer").read_text()
        answer = Answer(re.search(r"status = (\w+)", text)[1].lower(), megabytes=int(log.split()[-1]) / 1024)
        if answer.status == "optimal":
            answer.objective = Fraction(re.search(r"Value = (\S+)", text)[1]) + problem.constant
        return answer

    return run


PEERS = {"sympy": sympy_linprog, "z3": z3_optimize, "qsopt": qsopt_ex}
SOLVERS = {
    "checked": sjref_with(),
    "highs": sjref_with(start="highs"),
    "unchecked": sjref_with(check="result"),
    "cone-jumps": sjref_with(variant="cone-jumps", check="result"),
    "cone": sjref_with(variant="cone", check="result"),
    **PEERS,
}

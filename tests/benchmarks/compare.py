"""sjref beside SymPy, z3 and QSopt_ex: CPU seconds, peak memory and moves, as Markdown tables. Linux only.

    SJREF_LP_DIR=FOLDER python tests/benchmarks/compare.py [netlib | large | infeasible | growth | PROBLEM...]

Every answer is compared with the folder's expected.tsv, or for a generated problem with sjref's verified one.
A time-out counts as the limit. It exits with 1 if any solver crashes, or sjref is wrong or misses a target.
"""

import argparse
import math
import os
import shutil
import sys
from pathlib import Path
from statistics import geometric_mean

from expected import known_answer, listed
from measure import measure
from peers import PEERS, SOLVERS

GROWTH = [
    *(f"klee-minty:{n}" for n in (25, 50, 100, 200)),
    *(f"random:{3 * n}x{n}:1" for n in (10, 20, 40, 80)),
]
COLD = ["scfxm2", "ship08s", "sctap3"]
# The groups, the ratio of two solvers' times on them, how that is summed up, and the most that it may be.
TARGETS = [
    (["netlib"], "checked", "z3", geometric_mean, 1),
    (["netlib"], "checked", "qsopt", max, 300),
    (["netlib", "large"], "highs", "qsopt", geometric_mean, 3),
    (["netlib", "large"], "highs", "qsopt", max, 15),
]
MOST_SECONDS, MOST_MEGABYTES = 300, 1024


def listed_groups():
    """By its folder and name, each problem that has a known answer: its file, and its status and optimum."""
    groups = {"netlib": {}, "large": {}, "infeasible": {}}
    if folder := os.environ.get("SJREF_LP_DIR"):
        for root in (Path(folder), Path(folder, "large")):
            for file, line in listed(root).items():
                path = root / file
                if path.parent.name in groups:
                    groups[path.parent.name][path.name.partition(".")[0]] = str(path), known_answer(line)
    return groups


def compare(source, expected, solvers, limit, rounds):
    """Each solver's best measure. They take turns, so that a slow spell of the machine falls on all alike."""
    found = {}
    for solver in solvers * rounds:
        best = found.get(solver)
        if best and best.seconds is None:
            continue
        m = measure(solver, source, limit)
        if m.seconds is not None:
            answer = m.answer.status, m.answer.objective
            if expected is None and solver not in PEERS:
                expected = answer
            if answer != expected:
                m.seconds, m.answer.status = None, "wrong" if expected else "unconfirmed"
        if not best or m.seconds is None or m.seconds < best.seconds:
            found[solver] = m
    return found


def print_row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def print_head(*cells):
    print_row(*cells)
    print_row("---", *["---:"] * (len(cells) - 1))


def cell(m):
    if m.seconds is None:
        return m.answer.status
    return f"{m.seconds:.{2 if m.seconds < 10 else 3}g}" + (f" ({m.answer.moves})" if m.answer.moves else "")


def seconds(m, limit):
    """A time-out counts as the limit. Any other lack of an answer spoils the figure."""
    return m.seconds or (limit if m.answer.status.startswith(">") else math.nan)


def print_summary(rows, solvers, limit):
    means = (geometric_mean(seconds(row[solver], limit) for row in rows) for solver in solvers)
    peaks = (max(row[solver].megabytes or 0 for row in rows) for solver in solvers)
    print_row("Geometric mean", *(f"{mean:.2g}" for mean in means))
    print_row("Peak memory, MB", *(f"{peak:.0f}" for peak in peaks))


def measured_targets(table, groups, limit):
    """Those whose problems and solvers were all run: what is measured, its value, and the most that it may be."""
    for group, ours, theirs, summary, most in TARGETS:
        rows = [table.get(name, {}) for part in group for name in groups[part]]
        if rows and all(ours in row and theirs in row for row in rows):
            ratios = [seconds(row[ours], limit) / seconds(row[theirs], limit) for row in rows]
            value = math.nan if any(map(math.isnan, ratios)) else summary(ratios)
            yield f"{ours} / {theirs}, {summary.__name__.replace('_', ' ')}", value, most
    for name in COLD:
        if m := table.get(name, {}).get("checked"):
            yield f"{name}, seconds", m.seconds or math.inf, MOST_SECONDS
            yield f"{name}, MB", m.megabytes or math.inf, MOST_MEGABYTES


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("problems", nargs="*", default=["netlib", "large"])
    parser.add_argument("--solvers", nargs="+", choices=SOLVERS, default=["checked", "highs", "z3", "qsopt"])
    parser.add_argument("--limit", type=float, default=MOST_SECONDS, help="CPU seconds for each solve")
    parser.add_argument("--rounds", type=int, default=1, help="turns of each solver; the best counts")
    arguments, groups = parser.parse_args(), listed_groups()
    if not all(groups.get(name, True) for name in arguments.problems):
        parser.error("SJREF_LP_DIR does not name a folder of Netlib files")
    solvers, limit = arguments.solvers, arguments.limit
    if "qsopt" in solvers and not (shutil.which("esolver") and shutil.which("time")):
        parser.error("qsopt needs esolver and GNU time")
    files = {name: known for group in groups.values() for name, known in group.items()}

    table = {}
    for group in arguments.problems:
        names = GROWTH if group == "growth" else groups.get(group, [group])
        # No target needs z3 on the large problems, and its time-outs would double the benchmark's time.
        here = [solver for solver in solvers if (group, solver) != ("large", "z3")]
        print_head("Problem", *here)
        for name in names:
            table[name] = compare(*files.get(name, (name, None)), here, limit, arguments.rounds)
            print_row(name, *map(cell, table[name].values()))
        print_summary([table[name] for name in names], here, limit)
        print()
    if targets := list(measured_targets(table, groups, limit)):
        print_head("Target", "Measured", "At most")
    for what, value, most in targets:
        print_row(what, f"{value:.3g}", str(most))
    cells = [(solver, m.answer.status) for row in table.values() for solver, m in row.items()]
    broken = any(
        status == "failed" or (status == "wrong" and solver not in PEERS) for solver, status in cells
    )
    return 1 if broken or not all(value <= most for _, value, most in targets) else 0


if __name__ == "__main__":
    sys.exit(main())

"""By how many seconds a time limit and Ctrl-C are overrun. Usage: python tests/benchmarks/overruns.py [LIMIT]

A command's time runs from its launch to its exit, so it includes Python's start. In Python it is that of `solve`.
"""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import sjref


def command(problem, limit, press):
    arguments = [sys.executable, "-m", "sjref", "solve", problem, "--json"]
    began = time.monotonic()
    with subprocess.Popen(
        arguments if press else [*arguments, "--time-limit", str(limit)],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    ) as process:
        if press:
            time.sleep(limit)
            process.send_signal(signal.SIGINT)
        status = json.load(process.stdout)["status"]
    return overrun(status, began + limit)


def in_python(name, limit):
    problem = sjref.read(name)
    began = time.monotonic()
    return overrun(sjref.solve(problem, time_limit=limit).status, began + limit)


def overrun(status, due):
    return f"{time.monotonic() - due:.1f}" if status == "limit" else status


def main(limit=3.0):
    problems = ["projective-cube:1000", "klee-minty:1000", "random:1400x700:1"]
    if netlib := os.environ.get("SJREF_LP_DIR"):
        problems.insert(0, f"{netlib}/large/pilot.mps.gz")
    print("| Problem | `--time-limit` | Ctrl-C | `time_limit=` |\n| --- | --- | --- | --- |")
    for problem in problems:
        cells = [command(problem, limit, False), command(problem, limit, True), in_python(problem, limit)]
        print(f"| {Path(problem).name} | {' | '.join(cells)} |", flush=True)
    print(f"\nThe limit was {limit:g} s, and the load {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores.")


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))

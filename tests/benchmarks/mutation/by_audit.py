"""`sjref audit` on random mutants that do harm. It must exit 1 on each. docs/engines.md has the method."""

import argparse
import os
import subprocess
import sys
from collections import Counter
from importlib import import_module

from mutants import forked, in_a_copy, shuffled, unmutated

HANG = 15  # CPU seconds, which is about ten times what either test of harm takes.


def call(name, *arguments):
    return getattr(import_module("harm"), name)(*arguments)


def accepts():
    try:
        return call("accepts_something_wrong")
    except Exception:  # It broke down on an honest event, which is no acceptance.
        return False


def harm():
    if forked(call, "fails_a_solve", seconds=HANG):
        return "fails a solve"
    return "accepts something wrong" if forked(accepts, seconds=HANG) == 1 else None


def audit(*claims):
    """The exit code, with no Lean in reach."""
    command = [sys.executable, "-m", "sjref", "audit", *claims]
    environment = {"PATH": os.defpath, "HOME": os.getcwd(), "PYTHONPATH": os.getcwd()}
    done = subprocess.run(command, env=environment, capture_output=True, check=False)
    # Python itself exits 1 where sjref cannot even be loaded.
    return f"{done.returncode}{'' if done.stdout else ' with no report'}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--sample", type=int, default=40)
    parser.add_argument(
        "--first", nargs="+", default=[], metavar="CLAIM", help="audit the rest only if these do not give 1"
    )
    parser.add_argument("--only", default="", help="a pattern that 'PATH:LINE OPERATOR' must match")
    options = parser.parse_args()
    with in_a_copy():
        unmutated(call, "record", options.seed)
        if harm() or audit(*options.first) != "0":
            sys.exit("The unmutated code does harm, or does not pass its audit.")
        codes = Counter()
        for drawn, mutant in enumerate(shuffled(options.seed, options.only), 1):
            with mutant.planted() as name:
                if kind := harm():
                    code = audit(*options.first)
                    if options.first and code != "1":
                        code = f"{audit()} from the whole audit"
                    codes[code] += 1
                    print(f"exit {code}", kind, name, sep="\t", flush=True)
            if codes.total() == options.sample:
                print(f"{codes.total()} of {drawn} mutants do harm. The audit's exit codes: {dict(codes)}")
                return


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Holds the Ada reader against ACATS's one-file tests of the sequential language, and prints the figures.

Each test is explored and judged as in acats.py. A test is refused if the reader says that it does not support
something, or if the test reports that it is not applicable. The exit status is 1 if too few pass, or if any test gets
a wrong verdict, is rejected as illegal, or crashes the oracle.
"""

import argparse
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from acats import explore
from oracle import PROCESSES, Result, argument_parser, show_causes, tally

DIRECTORIES = ("a", "c2", "c3", "c4", "c5", "c6", "c7", "c8", "ca", "cb", "cc")
ONE_FILE_TEST = re.compile(r"\w{7}\.(a|ada)")
LEAST_PASSES = 950
FAULTS = {"wrong verdict", "rejected", "crashed"}
OVERFULL = "its set of 20 elements is passed by reference as both operand and result, and gets a 21st"
# Exit status 1 is right for these, so they count neither as passes nor as faults.
RIGHTLY_FAIL = {
    "c3a1005": OVERFULL,
    "cc51011": OVERFULL,
    "cb42001": "it prints PASSED, but fails `pragma Assert` on purpose, which is reported even if handled",
}


def judge(test: Path, options: argparse.Namespace) -> Result:
    result = explore(test, options)
    match result.verdict:
        case "failed" if test.stem in RIGHTLY_FAIL and not result.detail:
            return Result("rightly fail", RIGHTLY_FAIL[test.stem])
        case "failed":
            return Result("wrong verdict", result.detail)
        case "hollow":
            return Result("wrong verdict", "no PASSED line")
        case "timed out":
            return Result("cut off", "timed out")
    return result


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("acats", type=Path, help="a checkout of github.com/simonjwright/ACATS")
    parser.add_argument("prefixes", nargs="*", help="run only the tests whose names begin so, and ask for no least number")
    options = parser.parse_args()
    paths = [path for directory in DIRECTORIES for path in sorted((options.acats / "tests" / directory).glob("*"))]
    prefixes = tuple(options.prefixes or [""])
    tests = [path for path in paths if ONE_FILE_TEST.fullmatch(path.name) and path.name.startswith(prefixes)]
    if not tests:
        parser.error(f"{options.acats}/tests has no such tests")

    results: list[Result] = []
    with ThreadPoolExecutor(PROCESSES) as pool:
        for test, result in zip(tests, pool.map(lambda test: judge(test, options), tests)):
            print(f"{test.name:12} {result.verdict:13} {result.detail}", flush=True)
            results.append(result)
    print()
    show_causes(result for result in results if result.verdict != "passed")
    verdicts = [result.verdict for result in results]
    print(f"\nAll {len(tests)} tests: {tally(verdicts)}")
    enough = options.prefixes or verdicts.count("passed") >= LEAST_PASSES
    return 0 if enough and FAULTS.isdisjoint(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())

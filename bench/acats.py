#!/usr/bin/env python3
"""Holds the oracle against chapter 9 of ACATS, the Ada conformance suite, and prints the figures.

Tests are explored with `--time ideal --profile strict`, and with the oracle's built-in Report and ImpDef in place of
the suite's. A test passes only if the search is complete, the exit status is 0, and every outcome is a finished run
that printed the test's PASSED line. The exit status is 1 if too few pass, or if any test crashes, fails, passes
without that line, or is rejected as illegal.
"""

import argparse
import json
import re
import sys
import tempfile
from pathlib import Path

from oracle import HERE, Result, argument_parser, code, complaint, run, tally

LEAST_PASSES = 80
SWITCHES = ("--time", "ideal", "--profile", "strict")
# What is left of those when one is dropped, and when both are.
FEWER_SWITCHES = (SWITCHES[:2], SWITCHES[2:], ())


def passed_line(test: Path, lines: list[str]) -> bool:
    return any(re.match(rf"==== {test.stem.upper()}(_\d+)? PASSED", line) for line in lines)


def not_applicable_line(test: Path, lines: list[str]) -> bool:
    return any(line.startswith(f"++++ {test.stem.upper()} NOT-APPLICABLE") for line in lines)


def files(test: Path, acats: Path) -> list[str]:
    """The test, after the foundation files that it needs. A file's name begins the names of all the units in it."""
    unused = {*(acats / "support").glob("f*.a*"), acats / "support/tctouch.ada"}
    needed = [test]
    for source in needed:
        names = set(re.findall(r"\b(?:f\w{6,}|tctouch)", code(source)))
        found = {path for path in unused if any(name.startswith(path.stem) for name in names)}
        unused -= found
        needed += sorted(found)
    return [str(path) for path in reversed(needed)]


def explore(test: Path, options: argparse.Namespace, switches: tuple[str, ...] = SWITCHES) -> Result:
    flags = [*switches, "--json"]
    done, seconds = run([options.rendez, "explore", *files(test, options.acats), *flags], options.timeout)
    if done is None:
        return Result("timed out", seconds=seconds)
    cause = complaint(done)
    if done.returncode == 2:
        # An error in reading has a column, and one that stops a search has only a line.
        verdict = "stopped" if re.match(r"[^:]+:\d+: ", cause) else "rejected"
        return Result("refused" if "not supported: " in cause else verdict, cause, seconds)
    if done.returncode not in (0, 1, 3):
        return Result("crashed", cause, seconds)
    if done.returncode == 3:
        return Result("cut off", cause, seconds)
    if done.returncode == 1:
        failure = re.search(r'"\s+\* \w+ ([^"]*)', done.stdout)
        return Result("failed", failure[1] if failure else cause, seconds)
    report = json.loads(done.stdout)
    outcomes = report["outcomes"]
    states = f"{report['states']} states"
    if report["complete"] and outcomes and all(each["end"] == "finished" for each in outcomes):
        if all(passed_line(test, each["output"]) for each in outcomes):
            return Result("passed", states, seconds)
        if all(not_applicable_line(test, each["output"]) for each in outcomes):
            return Result("refused", "the test reports that it is not applicable", seconds)
    return Result("hollow", states, seconds)


def passes_on_the_library(test: Path, options: argparse.Namespace) -> bool:
    done, _ = run([options.rendez, "run", "--time", "ideal", *files(test, options.acats)], options.timeout)
    return done is not None and done.returncode == 0 and passed_line(test, done.stdout.splitlines())


def notices_a_planted_failure(test: Path, options: argparse.Namespace) -> bool:
    """Whether a copy that calls Report.Failed just before it calls Report.Result exits 1."""
    call = r"(?im)^([^-\n]*?)(?<![\w.])((?:report\.)?result\s*;)"
    text, count = re.subn(call, r'\1Report.Failed ("planted"); \2', test.read_text("latin-1"))
    with tempfile.TemporaryDirectory() as directory:
        copy = Path(directory, test.name)
        copy.write_text(text, "latin-1")
        return count > 0 and explore(copy, options).verdict == "failed"


def show_what_the_switches_decide(tests: list[Path], options: argparse.Namespace) -> None:
    for switches in FEWER_SWITCHES:
        verdicts = {test.stem: explore(test, options, switches).verdict for test in tests}
        print(f"Rendezvous tests with {' '.join(switches) or 'neither switch'}: {tally(verdicts.values())}")
        for verdict in sorted(set(verdicts.values()) - {"passed"}):
            print(f"  {verdict}:", *(name for name in verdicts if verdicts[name] == verdict), flush=True)


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("acats", type=Path, help="a checkout of github.com/simonjwright/ACATS")
    parser.add_argument("--explore-only", action="store_true", help="skip the runs and the planted failures")
    parser.add_argument("--fewer-switches", action="store_true", help="also drop --time ideal, --profile strict, and both")
    options = parser.parse_args()
    tests = sorted((options.acats / "tests/c9").glob("c9*"))
    chosen = [line for line in (HERE / "acats.txt").read_text().splitlines() if not line.startswith("#")]
    if missing := set(chosen) - {test.name for test in tests}:
        parser.error(f"{options.acats}/tests/c9 lacks {min(missing)}")

    results: dict[Path, Result] = {}
    for test in tests:
        result = results[test] = explore(test, options)
        mark = "*" if test.name in chosen else " "
        print(f"{mark} {test.name:12} {result.verdict:9} {result.seconds:5.2f} s  {result.detail}", flush=True)
    passes = [test for test in tests if results[test].verdict == "passed"]
    chosen_passes = [test for test in passes if test.name in chosen]
    slowest = max((results[test].seconds for test in chosen_passes), default=0.0)
    verdicts = [result.verdict for result in results.values()]
    print(f"\nRendezvous tests (*): {len(chosen_passes)} of {len(chosen)} pass, the slowest in {slowest:.2f} CPU seconds")
    print(f"All {len(tests)} files: {tally(verdicts)}")
    sound = len(chosen_passes) >= LEAST_PASSES and not set(verdicts) & {"crashed", "failed", "hollow", "rejected", "stopped"}

    checks = {"pass on the library": passes_on_the_library, "exit 1 with a planted failure": notices_a_planted_failure}
    for title, check in {} if options.explore_only else checks.items():
        wrong = [test.name for test in passes if not check(test, options)]
        print(f"{len(passes) - len(wrong)} of the {len(passes)} that pass also {title}", *wrong)
        sound = sound and not wrong
    if options.fewer_switches:
        show_what_the_switches_decide([test for test in tests if test.name in chosen], options)
    return 0 if sound else 1


if __name__ == "__main__":
    sys.exit(main())

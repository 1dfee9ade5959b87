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
import resource
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
LEAST_PASSES = 80
SWITCHES = ("--time", "ideal", "--profile", "strict")
# What is left of those when one is dropped, and when both are.
FEWER_SWITCHES = (SWITCHES[:2], SWITCHES[2:], ())


@dataclass
class Result:
    verdict: str
    detail: str = ""
    seconds: float = 0.0


def passed_line(test: Path, lines: list[str]) -> bool:
    return any(line.startswith(f"==== {test.stem.upper()} PASSED") for line in lines)


def processor_time() -> float:
    """That of all finished children. Unlike the wall clock, it hardly depends on what else is running."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(command: list[str], limit: float) -> tuple[subprocess.CompletedProcess[str] | None, float]:
    start = processor_time()
    try:
        done = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=limit)
    except subprocess.TimeoutExpired:
        done = None
    return done, processor_time() - start


def files(test: Path, acats: Path) -> list[str]:
    """The test, after the foundation packages that it names."""
    named = re.findall(r"(?im)^\s*with\s+(f\w{6}|tctouch)\b", test.read_text("latin-1"))
    support = [path for name in sorted(set(named)) for path in (acats / "support").glob(f"{name.lower()}.a*")]
    return [str(path) for path in [*support, test]]


def explore(test: Path, options: argparse.Namespace, switches: tuple[str, ...] = SWITCHES) -> Result:
    flags = [*switches, "--json"]
    done, seconds = run([options.rendez, "explore", *files(test, options.acats), *flags], options.timeout)
    if done is None:
        return Result("timed out", seconds=seconds)
    errors = [line for line in done.stderr.splitlines() if not line.startswith("searching")]
    cause = errors[0].rpartition("/")[2] if errors else ""
    if done.returncode == 2:
        return Result("refused" if "not supported: " in cause else "rejected", cause, seconds)
    if done.returncode not in (0, 1, 3):
        return Result("crashed", cause, seconds)
    if done.returncode != 0:
        return Result("failed" if done.returncode == 1 else "cut off", cause, seconds)
    report = json.loads(done.stdout)
    outcomes = report["outcomes"]
    sound = outcomes and all(each["end"] == "finished" and passed_line(test, each["output"]) for each in outcomes)
    return Result("passed" if report["complete"] and sound else "hollow", f"{report['states']} states", seconds)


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


def tally(counts: Counter[str]) -> str:
    return ", ".join(f"{count} {verdict}" for verdict, count in counts.most_common())


def show_what_the_switches_decide(tests: list[Path], options: argparse.Namespace) -> None:
    for switches in FEWER_SWITCHES:
        verdicts = {test.stem: explore(test, options, switches).verdict for test in tests}
        print(f"Rendezvous tests with {' '.join(switches) or 'neither switch'}: {tally(Counter(verdicts.values()))}")
        for verdict in sorted(set(verdicts.values()) - {"passed"}):
            print(f"  {verdict}:", *(name for name in verdicts if verdicts[name] == verdict), flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("acats", type=Path, help="a checkout of github.com/simonjwright/ACATS")
    parser.add_argument("--rendez", default=str(HERE.parent / "target/release/rendez"), help="the oracle")
    parser.add_argument("--timeout", type=float, default=20.0, help="wall seconds for each test (default: 20)")
    parser.add_argument("--explore-only", action="store_true", help="skip the runs and the planted failures")
    parser.add_argument("--fewer-switches", action="store_true", help="also drop --time ideal, --profile strict, and both")
    options = parser.parse_args()
    tests = sorted((options.acats / "tests/c9").glob("c9*"))
    chosen = [line for line in (HERE / "acats.txt").read_text().splitlines() if not line.startswith("#")]
    if missing := set(chosen) - {test.name for test in tests}:
        parser.error(f"{options.acats}/tests/c9 lacks {min(missing)}")
    if not Path(options.rendez).is_file():
        parser.error(f"there is no {options.rendez}: run `cargo build --release`")

    results: dict[Path, Result] = {}
    for test in tests:
        result = results[test] = explore(test, options)
        mark = "*" if test.name in chosen else " "
        print(f"{mark} {test.name:12} {result.verdict:9} {result.seconds:5.2f} s  {result.detail}", flush=True)
    passes = [test for test in tests if results[test].verdict == "passed"]
    chosen_passes = [test for test in passes if test.name in chosen]
    slowest = max((results[test].seconds for test in chosen_passes), default=0.0)
    counts = Counter(result.verdict for result in results.values())
    print(f"\nRendezvous tests (*): {len(chosen_passes)} of {len(chosen)} pass, the slowest in {slowest:.2f} CPU seconds")
    print(f"All {len(tests)} files: {tally(counts)}")
    sound = len(chosen_passes) >= LEAST_PASSES and not counts.keys() & {"crashed", "failed", "hollow", "rejected"}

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

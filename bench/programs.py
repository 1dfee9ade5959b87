#!/usr/bin/env python3
"""Counts how many of the public programs in programs.tsv the Ada reader accepts, and says why it refuses the rest.

The oracle is given a program's main file, and the folders of its other units. A program is read if its search begins,
however that ends. The exit status is 1 if the oracle crashes, or reads too few of the programs that use neither
protected objects nor random numbers.
"""

import argparse
import csv
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from oracle import HERE, PROCESSES, Result, argument_parser, code, complaint, run, show_causes, tally

LEAST_SHARE = 0.9
PROTECTED_OR_RANDOM = re.compile(r"\b(protected|discrete_random|float_random)\b")
# The reader's complaints give a line and a column. Those of a search that cannot go on give a line alone.
SEARCH_STOPPED = re.compile(r":\d+: ")
READER_STOPPED = re.compile(r":\d+:\d+: ")


@dataclass
class Program:
    main: Path
    other_units: list[Path]

    def is_plain(self) -> bool:
        """Whether it uses neither protected objects nor random numbers."""
        return not any(PROTECTED_OR_RANDOM.search(code(source)) for source in [self.main, *self.other_units])


def clone(repository: str, commit: str, checkout: Path) -> None:
    """Leaves nothing at `checkout` unless it succeeds, so that the next run tries again."""
    checkout.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=checkout.parent) as scratch:
        copy = Path(scratch, checkout.name)
        subprocess.run(["git", "clone", "-q", "--no-checkout", f"https://github.com/{repository}", copy], check=True)
        subprocess.run(["git", "-C", copy, "checkout", "-q", commit], check=True)
        copy.rename(checkout)


def programs(listing: Path, checkouts: Path) -> list[Program]:
    lines = [line for line in listing.read_text("utf-8").splitlines() if not line.startswith("#")]
    found = []
    for row in csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE, restval=""):
        checkout = checkouts / row["repository"]
        if not checkout.exists():
            clone(row["repository"], row["commit"], checkout)
        others = [checkout / path for path in row["other units"].split(";") if path]
        found.append(Program(checkout / row["main"], others))
    return found


def judge(program: Program, options: argparse.Namespace) -> Result:
    folders = sorted({unit.parent for unit in program.other_units} - {program.main.parent})
    includes = [word for folder in folders for word in ("-I", str(folder))]
    done, _ = run([options.rendez, "explore", str(program.main), *includes, "--max-states", "1"], options.timeout)
    if done is None:
        return Result("timed out")
    detail = complaint(done)
    if done.returncode not in (0, 1, 2, 3):
        return Result("crashed", detail)
    if done.returncode != 2:
        return Result("read")
    if SEARCH_STOPPED.search(detail) and not READER_STOPPED.search(detail):
        return Result("read", detail)
    return Result("refused" if "not supported: " in detail else "rejected", detail)


def summarise(title: str, results: list[Result]) -> None:
    print(f"\n{title}: {tally(result.verdict for result in results)}")
    show_causes(result for result in results if result.verdict != "read")


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("checkouts", type=Path, help="a folder of OWNER/REPOSITORY; those that it lacks are cloned")
    parser.add_argument("--list", type=Path, default=HERE / "programs.tsv", help="the programs (default: programs.tsv)")
    options = parser.parse_args()
    listed = programs(options.list, options.checkouts)

    every: list[Result] = []
    plain: list[Result] = []
    with ThreadPoolExecutor(PROCESSES) as pool:
        for program, result in zip(listed, pool.map(lambda program: judge(program, options), listed)):
            every.append(result)
            if is_plain := program.is_plain():
                plain.append(result)
            name = program.main.relative_to(options.checkouts)
            print(f"{'*' if is_plain else ' '} {result.verdict:9} {name}  {result.detail}".rstrip(), flush=True)
    summarise(f"All {len(every)} programs", every)
    summarise(f"The {len(plain)} with neither protected objects nor random numbers (*)", plain)
    enough = sum(result.verdict == "read" for result in plain) >= LEAST_SHARE * len(plain)
    return 0 if enough and all(result.verdict != "crashed" for result in every) else 1


if __name__ == "__main__":
    sys.exit(main())

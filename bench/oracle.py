"""What the measuring scripts share: running the oracle, and telling from its answer whether it read a program."""

import argparse
import re
import resource
import subprocess
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
PROCESSES = 2


@dataclass
class Result:
    verdict: str
    detail: str = ""
    seconds: float = 0.0


def executable(path: str) -> str:
    if not Path(path).is_file():
        raise argparse.ArgumentTypeError(f"there is no {path}: run `cargo build --release`")
    return path


def argument_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--rendez", type=executable, default=str(HERE.parent / "target/release/rendez"), help="the oracle")
    parser.add_argument("--timeout", type=float, default=20.0, help="wall seconds for each program (default: 20)")
    return parser


def processor_time() -> float:
    """That of all finished children. Unlike the wall clock, it hardly depends on what else is running."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(command: list[str], limit: float) -> tuple[subprocess.CompletedProcess[str] | None, float]:
    """The finished command, unless it timed out, and its processor time if no other ran meanwhile."""
    start = processor_time()
    try:
        done = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=limit)
    except subprocess.TimeoutExpired:
        done = None
    return done, processor_time() - start


def complaint(done: subprocess.CompletedProcess[str]) -> str:
    """The first line of the oracle's error, less the folders of the file that it names."""
    errors = [line for line in done.stderr.splitlines() if line.strip() and not line.startswith("searching")]
    return re.sub(r"^.*/(?=[^/]+:\d+)", "", errors[0]) if errors else ""


def cause(detail: str) -> str:
    """A complaint less its places, so that those of one kind are counted together."""
    return re.sub(r"^(error: )?(.*?:\d+(:\d+)?: )?(not supported: )?| \(and in \d+ more places?\)$", "", detail)


def code(source: Path) -> str:
    """An Ada file in lower case, less its comments and string literals."""
    text = source.read_text("latin-1").replace("\0", "")
    return re.sub(r"""'.'|"[^"\n]*"|--.*""", " ", text).lower()


def tally(verdicts: Iterable[str]) -> str:
    return ", ".join(f"{count} {verdict}" for verdict, count in Counter(verdicts).most_common())


def show_causes(results: Iterable[Result]) -> None:
    causes = Counter((result.verdict, cause(result.detail)) for result in results)
    for (verdict, text), count in sorted(causes.items(), key=lambda each: (each[0][0], -each[1])):
        print(f"{count:5} {verdict:13} {text}")

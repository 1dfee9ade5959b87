#!/usr/bin/env python3
"""Times the Ada reader on programs of several shapes, each at two sizes, one ten times the other.

Each program raises an exception before it does anything, so the time is that of reading and linking. The last line is
the time that a generic which doubles its instances forty times takes to meet the limit.
"""

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from oracle import argument_parser, complaint, run

SIZES = (700, 7_000)
RUNS = 5
STOP = "package Stop is end; package body Stop is begin raise Program_Error; end; X : Integer := 0;"

# For each shape, what its Nth part adds to the declarations and to the statements.
SHAPES: dict[str, Callable[[int], tuple[str, str]]] = {
    "statements": lambda n: ("", f"X := X + {n} mod 3; Put_Line (X'Image);"),
    "variables": lambda n: (f"V{n} : Integer := {n};", f"V{n} := V{n} + V{n // 2};"),
    "blocks": lambda n: ("", f"declare Y : Integer := {n}; begin X := Y; exception when others => null; end;"),
    "subprograms": lambda n: (
        f"procedure P{n} (Y : in out Integer) is begin if Y > {n} then P{max(n - 1, 0)} (Y); end if; end;",
        f"P{n} (X);",
    ),
    "records": lambda n: (f"type T{n} is record A, B : Integer := {n}; end record; R{n} : T{n};", f"X := R{n}.A;"),
    "used packages": lambda n: (f"package P{n} is function F{n} return Integer is ({n}); end; use P{n};", f"X := F{n};"),
    "tasks": lambda n: (
        f"task type T{n} is entry E; end; task body T{n} is begin accept E; X := 1; end;",
        f"declare W : T{n}; begin W.E; end;",
    ),
    "instances": lambda n: (f"package I{n} is new Integer_IO (Integer);", f"I{n}.Put (X);") if n % 10 == 0 else ("", ""),
}


def program(declarations: str, statements: str) -> str:
    return f"with Ada.Text_IO; use Ada.Text_IO;\nprocedure Main is {STOP}\n{declarations}\nbegin\n{statements}\nend Main;\n"


def seconds(rendez: str, text: str, status: int, limit: float) -> float:
    """The least processor time of several runs, each of which must end with this exit status."""
    times: list[float] = []
    with tempfile.TemporaryDirectory() as directory:
        source = Path(directory, "main.adb")
        source.write_text(text)
        for _ in range(RUNS):
            done, time = run([rendez, "run", str(source)], limit)
            if done is None or done.returncode != status:
                sys.exit("timed out" if done is None else complaint(done))
            times.append(time)
    return min(times)


def main() -> None:
    options = argument_parser(__doc__).parse_args()
    for name, part in SHAPES.items():
        texts = [program(*("\n".join(lines) for lines in zip(*map(part, range(size))))) for size in SIZES]
        small, large = (seconds(options.rendez, text, 1, options.timeout) for text in texts)
        print(f"{name:14} {len(texts[1]) // 1024:4} KiB  {small:5.3f} s  {large:5.3f} s  {large / small:4.1f} times", flush=True)
    levels = (f"generic package G{n + 1} is package A is new G{n}; package B is new G{n}; end;" for n in range(40))
    doubling = program(f"generic package G0 is end; {' '.join(levels)} package Last is new G40;", "null;")
    print(f"a doubling generic is refused in {seconds(options.rendez, doubling, 2, options.timeout):5.3f} s")


if __name__ == "__main__":
    main()

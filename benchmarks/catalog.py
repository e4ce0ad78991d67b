"""Time and memory of `figwright build` on catalogs of different specs.

python benchmarks/catalog.py [SIZE ...] [--formats svg]

The first size is also built with one worker and in another theme. The default, 200 and 1,000, takes a few minutes.
"""

import argparse
import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

SHAPES = (
    "A = (0, 0)\nB = ({a}, 0)\nC = ({b}, 3)\ndraw polygon(A, B, C)\nM = midpoint(B, C)",
    "O = (0, 0)\nk = circle(O, {b})\nP = ({a}, 1)\ndraw segment(O, P)",
    "A = (0, 0)\nB = ({a}, 0)\nX = intersect(circle(A, 4), circle(B, 2 + {b}))",
    "A = (0, 0)\nB = ({a}, 1)\nP = ({b}, 4)\nF = foot(P, line(A, B))",
)
# The build runs as a child of this, which reports the peak of the largest process that has ended below it.
MEASURED = """
import resource, subprocess, sys
subprocess.run([sys.executable, "-m", "pipeline", "build", *sys.argv[1:]], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
"""


def write_specs(folder: Path, count: int) -> None:
    for number in range(count):
        path = folder / f"chapter-{number // 100}" / f"figure-{number}.geom"
        path.parent.mkdir(parents=True, exist_ok=True)
        sizes = {"a": f"{4 + number % 101 / 50:.2f}", "b": f"{1 + number // 101 % 1000 / 500:.3f}"}
        path.write_text(f'title "Figure {number}"\n{SHAPES[number % len(SHAPES)].format(**sizes)}\n', "utf-8")


def measure(folder: str, *arguments: str) -> tuple[float, float]:
    """Seconds on the clock, start-up included, and the megabytes of the largest process."""
    start = time.perf_counter()
    command = [sys.executable, "-c", MEASURED, "specs", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    return time.perf_counter() - start, float(done.stdout)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", type=int, nargs="*", default=[200, 1000])
    parser.add_argument("--formats", default="svg,pdf,html")
    arguments = parser.parse_args()
    print(f"{arguments.formats} on {os.cpu_count()} processors\n")
    print("| Specs | Build | Time (s) | For each spec (ms) | Largest process (MB) |")
    print("| ---: | --- | ---: | ---: | ---: |")
    for size in arguments.sizes:
        runs = {"two workers": ["-j", "2"], "nothing changed": []}
        if size == arguments.sizes[0]:
            runs |= {"another theme": ["-j", "2", "--theme", "print"], "one worker": ["-j", "1", "-o", "alone"]}
        with TemporaryDirectory() as folder:
            write_specs(Path(folder, "specs"), size)
            for name, flags in runs.items():
                seconds, peak = measure(folder, "-f", arguments.formats, *flags)
                print(f"| {size:,} | {name} | {seconds:.2f} | {1000 * seconds / size:.1f} | {peak:.0f} |", flush=True)


if __name__ == "__main__":
    main()

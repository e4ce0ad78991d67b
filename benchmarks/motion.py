"""CPU time to trace and check the frames of some lessons, and the sizes of their animated files."""

import time
from pathlib import Path

from pipeline.drawing import Drawing
from pipeline.formats.table import render
from pipeline.options import Options
from pipeline.spec.parser import parse

LESSONS = Path(__file__).parents[1] / "specs" / "lessons"
REPEATS = 3


def cases() -> dict[str, str]:
    texts = {
        name: (LESSONS / f"{name}.geom").read_text(encoding="utf-8")
        for name in ("thebault", "four-bar-linkage", "peaucellier-cell", "simson-line")
    }
    whole_side = texts["thebault"].replace("[0.15, 0.85]", "[0, 1]").replace("from 0.15 to 0.85", "from 0 to 1")
    return texts | {"thebault, critical at both ends": whole_side}


def tracing_seconds(text: str) -> tuple[float, Drawing]:
    """From the solved still figure to all frames, the choice of the instance included."""
    drawing = Drawing.of(parse(text), Options())
    start = time.process_time()
    assert drawing.motion
    return time.process_time() - start, drawing


def main() -> None:
    print("| Lesson | Frames | Tracing (s) | anim.svg (KB) | gif (KB) | anim.pdf (KB) |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    for name, text in cases().items():
        seconds, drawing = min((tracing_seconds(text) for _ in range(REPEATS)), key=lambda run: run[0])
        assert not drawing.warnings, drawing.warnings
        sizes = " | ".join(f"{len(render(drawing, each)) / 1000:.0f}" for each in ("anim.svg", "gif", "anim.pdf"))
        print(f"| {name} | {len(drawing.frames)} | {seconds:.2f} | {sizes} |")


if __name__ == "__main__":
    main()

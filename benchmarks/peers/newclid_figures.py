"""Draws each problem of a JGEX file with Newclid: `newclid_figures.py FILE FOLDER`. Runs in Newclid's environment."""

import sys
from contextlib import suppress
from pathlib import Path

import matplotlib
from newclid.api import GeometricSolverBuilder
from newclid.jgex.problem_builder import JGEXProblemBuilder

matplotlib.use("svg")
from matplotlib import pyplot

lines = [line for line in Path(sys.argv[1]).read_text("utf-8").splitlines() if line.strip()]
folder = Path(sys.argv[2])
folder.mkdir(parents=True)
for number, text in enumerate(lines[1::2]):
    with suppress(Exception):
        builder = JGEXProblemBuilder(rng=0).with_problem_from_txt(text)
        solver = GeometricSolverBuilder(rng=0).build(builder.build())
        solver.draw_figure(out_file=folder / f"{number}.svg", jgex_problem=builder.jgex_problem)
    pyplot.close("all")

"""Arrowheads at the ends of a stroke."""

from msgspec.structs import replace

from pipeline.scene.geometry import PAGE_TOLERANCE, unit
from pipeline.scene.path import ArcCommand, Path, PathCommand, flatten, polygon
from pipeline.scene.scene import DrawPlan, Ink
from pipeline.scene.spatial import PointSet

# In lengths of an arrowhead, backwards from its tip: its outline, where the stroke stops, and the room left for a dot.
ARROWHEAD = (0j, 1 + 0.36j, 0.76 + 0j, 1 - 0.36j)
ARROW_STROKE_END = 0.6
ARROW_DOT_GAP = 0.27
# The most of a short stroke that its heads may take.
ARROW_LONGEST_SHARE = 0.8


def with_arrows(ink: Ink, plan: DrawPlan, dots: PointSet) -> Ink:
    """The ink with a head at the stroke's end or, if the plan has a `tail`, at both ends of each open piece."""
    if not (plan.arrow and ink.stroke):
        return ink
    if not plan.tail:
        stroke, head = _headed(ink.stroke, plan.arrow, ARROW_LONGEST_SHARE, dots)
        return replace(ink, stroke=stroke, solid=ink.solid + head)
    starts = [k for k, step in enumerate(ink.stroke) if isinstance(step, PathCommand) and step.verb == "M"]
    stroke = ()
    solid = ink.solid
    for start, end in zip(starts, [*starts[1:], None], strict=True):
        piece = ink.stroke[start:end]
        (run,) = flatten(piece)
        for _ in range(2 if abs(run[0] - run[-1]) > PAGE_TOLERANCE else 0):
            piece, head = _headed(_reversed(piece), plan.arrow, ARROW_LONGEST_SHARE / 2, dots)
            solid += head
        stroke += piece
    return replace(ink, stroke=stroke, solid=solid)


def _headed(stroke: Path, length: float, share: float, dots: PointSet) -> tuple[Path, Path]:
    """The stroke, which stops inside its head to keep the tip sharp, and that head. It ends at the rim of a dot."""
    run = flatten(stroke)[-1]
    tip, last = run[-1], stroke[-1]
    behind = next((p for p in reversed(run) if abs(p - tip) > ARROW_STROKE_END * length), run[0])
    back = unit(behind - tip) * min(length, share * max(abs(p - tip) for p in run))
    short = ARROW_DOT_GAP if dots.near(tip, PAGE_TOLERANCE) else 0
    if isinstance(last, ArcCommand) and last.radius * abs(last.sweep) > length:
        cut_off = (ARROW_STROKE_END + short) * length / (last.radius * abs(last.sweep))
        shorter = replace(last, sweep=last.sweep * (1 - cut_off))
        stroke = (*stroke[:-1], shorter)
        back = unit(shorter.at(1) - tip) * length
    elif isinstance(last, PathCommand) and last.points:
        stroke = (*stroke[:-1], PathCommand(last.verb, (*last.points[:-1], tip + (ARROW_STROKE_END + short) * back)))
    return stroke, polygon(*(tip + back * (short + corner) for corner in ARROWHEAD))


def _reversed(piece: Path) -> Path:
    """An open subpath from its end to its start."""
    ends = [step.at(1) if isinstance(step, ArcCommand) else step.points[-1] for step in piece]
    steps = [
        replace(step, start=step.start + step.sweep, sweep=-step.sweep)
        if isinstance(step, ArcCommand)
        else PathCommand(step.verb, (*step.points[-2::-1], start))
        for start, step in zip(ends, piece[1:], strict=False)
    ]
    return PathCommand("M", (ends[-1],)), *reversed(steps)

"""What a worker does with one spec: everything but writing the files."""

from dataclasses import dataclass, replace

from pipeline.catalog.discovery import Job
from pipeline.options import Options
from pipeline.spec.problems import Problem, SpecError


@dataclass(frozen=True)
class Order:
    """With `strict_values`, a value for a param that the spec lacks is an error; otherwise it is another spec's."""

    job: Job
    formats: tuple[str, ...]
    options: Options
    all_solutions: bool = False
    strict_values: bool = True


@dataclass(frozen=True)
class Built:
    """`files` are by their path below the output folder. A format that failed is missing, with an error to say why."""

    files: dict[str, bytes]
    problems: tuple[Problem, ...]
    params: tuple[str, ...]


def build_one(order: Order) -> Built:
    """Raises `SpecError` if the spec is wrong or has no figure."""
    from pipeline.drawing import Drawing
    from pipeline.importers import load
    from pipeline.spec.overrides import param_names

    spec, options = load(order.job.source, order.job.part), order.options
    params = tuple(param_names(spec))
    if not order.strict_values:
        options = replace(options, values=tuple(pair for pair in options.values if pair[0] in params))
    drawings = {order.job.stem: Drawing.of(spec, options)}
    if order.all_solutions:
        alternatives = drawings[order.job.stem].alternatives()
        drawings = {f"{order.job.stem}-{number}": drawing for number, drawing in enumerate(alternatives, 1)}
    files, problems = {}, list[Problem]()
    for stem, drawing in drawings.items():
        problems += drawing.warnings
        for name in order.formats:
            try:
                files[f"{stem}.{name}"] = drawing.render(name)
            except SpecError as error:
                problems += error.problems
    return Built(files, tuple(dict.fromkeys(problems)), params)

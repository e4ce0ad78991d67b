"""A factor that a closed form leaves in a row must not cost coverage."""

from pipeline.commands.solve import report_of
from pipeline.model.build import build_system
from pipeline.options import Options
from pipeline.reports.solution import as_json
from pipeline.spec.reading import load
from pipeline.support.resources import bundled


def test_the_cells_of_napoleons_figure_are_complete():
    report, _, _ = report_of(build_system(load(bundled("specs") / "theorems/napoleon.geom")), Options())
    assert as_json(report)["coverage"] == "complete"

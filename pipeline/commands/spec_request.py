"""What `prove` and `explain` have in common: the spec that a worker is to read, and the limits of its calls."""

from typing import TYPE_CHECKING

from msgspec import Struct

from pipeline.catalog.discovery import Job
from pipeline.options import Options

if TYPE_CHECKING:
    from pipeline.model.system import System

# Until a spec is read there is nothing to give a verdict on, however short the limit.
FIRST_CALL_SECONDS = 30
# Once the time is up, a call still gets this long, so that it ends as an ordinary timeout.
SHORTEST_CALL_SECONDS = 1e-3


class SpecRequest(Struct, frozen=True):
    """One spec with its options. Without `strict_values`, a value may be for another spec's param."""

    job: Job
    options: Options
    strict_values: bool = True

    def system(self) -> "System":
        """The spec's system, with the values that the options set. Raises `SpecError`."""
        from pipeline.importers import load
        from pipeline.model.build import build_system
        from pipeline.spec.overrides import values_for, with_values

        spec, values = load(self.job.source, self.job.part), self.options.values
        return build_system(with_values(spec, dict(values if self.strict_values else values_for(spec, values, ()))))

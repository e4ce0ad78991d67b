"""Where the `figwright` command starts, and `python -m pipeline` too."""

import gc
import os
import sys

from pipeline.support.console import configure_streams

# Just under the most that glibc raises its threshold to.
_LARGEST_HEAP_BLOCK = 31 << 20


def main() -> None:
    """Run the command line, in a process tuned for it."""
    # Each worker is a process of its own, and starting threads for small matrices only costs time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Solving makes many small objects and few cycles, so the collector need not look before one figure is done.
    gc.set_threshold(250_000, 20, 50)
    configure_streams(prints_data="--json" in sys.argv or sys.argv[1:2] == ["convert"])
    # Once glibc has freed a block this large, it keeps the search's arrays in its heap and does not map each anew.
    bytes(_LARGEST_HEAP_BLOCK)
    if sys.argv[1:2] in (["build"], ["solve"], ["prove"]) and {"-h", "--help"}.isdisjoint(sys.argv):
        from pipeline.workers.guard import start_early

        start_early("pipeline.drawing")
    elif sys.argv[1:2] in (["explain"], ["discover"]) and {"-h", "--help"}.isdisjoint(sys.argv):
        from pipeline.workers.guard import start_early

        start_early("pipeline.deduce.explain")
    from pipeline.commands.cli import app

    try:
        app(prog_name="figwright")
    finally:
        # The last collection would only walk through what the exit frees anyway.
        gc.freeze()


if __name__ == "__main__":
    main()

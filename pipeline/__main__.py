"""Where the `figwright` command starts, and `python -m pipeline` too."""

import gc
import sys
from itertools import pairwise

from pipeline.support.console import configure_streams
from pipeline.workers.tuning import tune_process

# By command: what its worker imports while this process reads the flags, the settings and the cache.
_PRELOADED = {
    **dict.fromkeys(("build", "solve", "prove"), "pipeline.drawing"),
    **dict.fromkeys(("explain", "discover"), "pipeline.deduce.explain"),
}


def main() -> None:
    """Run the command line, in a process tuned for it."""
    tune_process()
    command, *flags = sys.argv[1:] or [""]
    configure_streams(prints_data="--json" in flags or command == "convert")
    if command in _PRELOADED and {"-h", "--help"}.isdisjoint(flags) and ("--timeout", "0") not in pairwise(flags):
        from pipeline.workers.guard import start_early

        start_early(_PRELOADED[command])
    from pipeline.commands.cli import app

    try:
        app(prog_name="figwright")
    finally:
        # The last collection would only walk through what the exit frees anyway.
        gc.freeze()


if __name__ == "__main__":
    main()

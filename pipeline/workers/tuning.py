"""Settings for the processes that are figwright's own. A program that calls the API keeps its own."""

import gc
import os
import sys

from pipeline.support.bytecode_finder import BytecodeFinder
from pipeline.support.deferred_modules import DeferringFinder

# Just under the most that glibc raises its threshold to.
_LARGEST_HEAP_BLOCK = 31 << 20


def tune_process() -> None:
    """Make this process quick to import and to solve. Call it before NumPy is imported."""
    # Each worker is a process of its own, and starting threads for small matrices only costs time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Solving makes many small objects and few cycles, so the collector need not look before one figure is done.
    gc.set_threshold(250_000, 20, 50)
    # Once glibc has freed a block this large, it keeps the search's arrays in its heap and does not map each anew.
    bytes(_LARGEST_HEAP_BLOCK)
    sys.meta_path[:0] = BytecodeFinder(), DeferringFinder()

"""How much of the machine the library may use."""

import os


def core_count() -> int:
    """The cores that this process may use. OMP_NUM_THREADS lowers it."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    limit = os.environ.get("OMP_NUM_THREADS", "")
    return max(min(cores or 1, int(limit)) if limit.isdigit() else cores or 1, 1)

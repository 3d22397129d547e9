"""Parallel work whose result does not depend on the number of threads."""

import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import cache

from threadpoolctl import OpenBLASController, ThreadpoolController

_lock = threading.Lock()
_blas_limit = ExitStack()
_users = 0


@cache
def _libraries() -> ThreadpoolController:
    return ThreadpoolController()


def worker_pool() -> ThreadPoolExecutor:
    """As many workers as OpenMP may use, so that OMP_NUM_THREADS rules here as in LightGBM."""
    allowed = [pool["num_threads"] for pool in _libraries().select(user_api="openmp").info()]
    return ThreadPoolExecutor(min(allowed, default=1))


@contextmanager
def serial_blas() -> Iterator[None]:
    """BLAS rounds differently on more threads. Its limit is global, so the last user lifts it."""
    global _users
    with _lock:
        if _users == 0:
            with _control_of_blas():
                limit = _libraries().limit(limits=1, user_api="blas")
            _blas_limit.callback(limit.restore_original_limits)
        _users += 1
    try:
        yield
    finally:
        with _lock:
            _users -= 1
            if _users == 0:
                with _control_of_blas():
                    _blas_limit.close()


@contextmanager
def _control_of_blas() -> Iterator[None]:
    """threadpoolctl silently ignores every thread but the first to have set OpenBLAS's limit."""
    OpenBLASController.clear_controlling_thread(force=True)
    yield
    OpenBLASController.clear_controlling_thread()

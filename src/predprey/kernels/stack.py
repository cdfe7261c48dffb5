"""Room on the stack for compiled code, which keeps its rows there.

A thread's stack may be as small as 2 MB: glibc chooses that under `ulimit -s unlimited`. A joint
fit of 30 runs needs more, and would end in a segmentation fault.
"""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from predprey.kernels.simd_types import LANES

MEGABYTE = 2**20
ENTRY_BYTES = 8 * LANES
ALWAYS_FREE = MEGABYTE  # on any thread's stack
_STACK_SIZE = threading.Lock()  # the size for new threads is one setting for the whole process


def call_with_room(entries: int, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    """Calls a function whose rows hold so many `entries`, on a thread of its own if need be."""
    if entries * ENTRY_BYTES < ALWAYS_FREE:
        return function(*arguments)
    megabytes = 8 + 2 * entries * ENTRY_BYTES // MEGABYTE  # only the part that is used takes memory
    with ThreadPoolExecutor(1) as roomy:
        with _STACK_SIZE:
            usual = threading.stack_size(megabytes * MEGABYTE)
            try:
                call = roomy.submit(function, *arguments)
            finally:
                threading.stack_size(usual)
        return call.result()

"""Where jobs run: on this machine, or on a Dask cluster."""

import logging
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import NamedTuple

from mdgvrp_core.batch.isolation import end_children
from mdgvrp_core.model.errors import UserError

CONNECT_SECONDS = 15


class ClusterLostError(UserError):
    """The scheduler has gone. What was finished is kept."""


class Pool(NamedTuple):
    executor: Executor
    places: Callable[[], int]  # how many jobs it can run at once, as it stands now


@contextmanager
def local_pool(processes: int) -> Iterator[Pool]:
    with ThreadPoolExecutor(processes) as threads:  # each of which waits on a process of its own
        try:
            yield Pool(threads, lambda: processes)
        finally:
            threads.shutdown(wait=False, cancel_futures=True)
            end_children()


@contextmanager
def dask_pool(scheduler: str) -> Iterator[Pool]:
    try:
        from distributed import Client
    except ImportError:
        raise UserError('--scheduler needs Dask. Run: pip install "dask[distributed]"') from None
    logging.getLogger("distributed.client").disabled = True  # tracebacks for a lost scheduler
    try:
        client = Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise UserError(
            f"No Dask scheduler answers at {scheduler}. Its address looks like tcp://host:8786."
        ) from error

    def places() -> int:
        with suppress(OSError):
            if client.status == "running":
                return sum(client.nthreads().values())
        raise ClusterLostError(f"The Dask scheduler at {scheduler} no longer answers.")

    try:
        with client:
            yield Pool(client.get_executor(pure=False), places)
    finally:
        end_children()  # the one that read the days

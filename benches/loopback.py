"""A real dask cluster that never leaves 127.0.0.1, for the benchmarks and the tests.

Whatever host it is given, each dask process finds its own address by aiming a socket at a
public one. So the address is set beforehand, and each process refuses any other peer.
"""

from __future__ import annotations

import asyncio
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

HOST = "127.0.0.1"
# Every node serves its health over HTTP, with or without a dashboard.
_NO_DASHBOARD = {"dashboard": False, "dashboard_address": f"{HOST}:0"}


@contextmanager
def cluster(size: int) -> Iterator[tuple[Any, list[subprocess.Popen[bytes]]]]:
    """Yield a client, and the processes of its `size` workers of one thread each."""
    with _loopback_only(), ExitStack() as stack:
        from distributed import Client, LocalCluster

        options = {"host": HOST, "scheduler_port": 0, "scheduler_kwargs": _NO_DASHBOARD}
        scheduler = stack.enter_context(
            LocalCluster(n_workers=0, dashboard_address=None, **options)
        )
        client = stack.enter_context(Client(scheduler, set_as_default=False))
        command = [sys.executable, __file__, scheduler.scheduler_address]
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
        workers = []
        for _ in range(size):
            workers.append(stack.enter_context(subprocess.Popen(command, env=environment)))
            stack.callback(workers[-1].kill)
        client.wait_for_workers(size, timeout=120)
        yield client, workers


@contextmanager
def _loopback_only() -> Iterator[None]:
    is_on = True

    def guard(event: str, arguments: tuple[Any, ...]) -> None:
        if is_on and event in ("socket.connect", "socket.bind", "socket.sendto"):
            address = arguments[1]
            if isinstance(address, tuple) and address[0] != HOST:
                raise RuntimeError(f"{event} to {address} would leave the loopback")

    sys.addaudithook(guard)
    try:
        from distributed.comm import inproc

        inproc.global_manager._ip = HOST
        yield
    finally:
        # A hook cannot be removed.
        is_on = False


async def _work(scheduler: str) -> None:
    from distributed import Worker

    async with Worker(
        scheduler, host=HOST, nthreads=1, silence_logs=40, death_timeout=60, **_NO_DASHBOARD
    ) as worker:
        await worker.finished()


if __name__ == "__main__":
    with _loopback_only():
        asyncio.run(_work(sys.argv[1]))

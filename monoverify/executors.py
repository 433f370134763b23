"""One way to run tasks: in this process, in local worker processes, or on a Dask cluster."""

from __future__ import annotations

import logging
import os
import signal
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import ExitStack
from itertools import islice
from typing import Any, TypeVar

from monoverify.errors import InputError, MonoverifyError, brief
from monoverify.exact.numbers import whole_number

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

JOBS_LIMIT = 256
CONNECT_SECONDS = 10


class Executor:
    """A context in which `run` maps a function over tasks. Workers start when they are first needed."""

    def __init__(self, jobs: int | None = None, scheduler: str | None = None) -> None:
        if jobs is not None and scheduler is not None:
            raise InputError("give either a number of local jobs or a scheduler, not both")
        self._jobs = None if jobs is None else whole_number(jobs, "jobs", 1, JOBS_LIMIT)
        self._scheduler = scheduler
        self._cleanup = ExitStack()
        self._pool: Any = None
        self._client: Any = None

    def __enter__(self) -> Executor:
        if self._scheduler is not None:
            try:
                self._connect(self._scheduler)
            except BaseException:
                self._cleanup.close()
                raise
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    def run(
        self,
        work: Callable[[Task], Outcome],
        tasks: Iterable[Task],
        *,
        is_light: bool = False,
        deadline: float | None = None,
    ) -> Iterator[tuple[Task, Outcome]]:
        """Each task with its outcome, as they finish. Tasks are drawn only a little ahead of the workers.

        Light work is not worth starting local processes for. Past the deadline, on the clock of
        time.monotonic, nothing more is waited for.
        """
        if self._pool is None and (is_light or self._width() == 1):
            yield from ((task, work(task)) for task in tasks)
            return
        if self._pool is None:
            self._start()
        tasks, running = iter(tasks), dict[Future[Outcome], Task]()
        try:
            while True:
                for task in islice(tasks, max(0, 2 * self._width() - len(running))):
                    running[self._pool.submit(work, task)] = task
                if not running or (deadline is not None and time.monotonic() > deadline):
                    return
                for future in wait(running, timeout=0.2, return_when=FIRST_COMPLETED).done:
                    yield running.pop(future), self._outcome(future)
                self._require_connection()
        except BrokenExecutor:
            raise MonoverifyError("a worker process died; it may have run out of memory") from None

    def _outcome(self, future: Future[Outcome]) -> Outcome:
        try:
            return future.result()
        except Exception as error:
            if self._client is None or isinstance(error, MonoverifyError):
                raise
            self._require_connection()
            raise MonoverifyError(
                f"the cluster could not run a task ({type(error).__name__}: {brief(error, 120)}); "
                "it must stay up, and its workers need the same monoverify and Python as this process"
            ) from error

    def _require_connection(self) -> None:
        if self._client is not None and self._client.status != "running":
            raise MonoverifyError(f"lost the connection to the scheduler at {self._scheduler}")

    def _width(self) -> int:
        if self._client is not None:
            return max(1, len(self._client.nthreads()))
        if self._jobs is None:
            from loky import cpu_count

            self._jobs = int(cpu_count())
        return self._jobs

    def _start(self) -> None:
        from loky import ProcessPoolExecutor

        one_thread = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
        self._pool = ProcessPoolExecutor(self._width(), initializer=_follow, initargs=(os.getpid(),), env=one_thread)
        self._cleanup.callback(self._pool.shutdown, kill_workers=True)

    def _connect(self, address: str) -> None:
        try:
            from distributed import Client
            from distributed.comm import resolve_address
        except ImportError:
            raise InputError("a scheduler needs the cluster extra: pip install '.[cluster]' in the checkout") from None
        names = [name for name in logging.root.manager.loggerDict if name.startswith(("distributed", "tornado"))]
        for logger in map(logging.getLogger, names):
            self._cleanup.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.CRITICAL)  # they log tracebacks for failures that become our errors
        try:
            resolve_address(address)  # a Client that is given a malformed address fails to close
            self._client = self._cleanup.enter_context(Client(address, timeout=CONNECT_SECONDS, set_as_default=False))
            self._client.wait_for_workers(1, timeout=3 * CONNECT_SECONDS)
        except (OSError, ValueError, RuntimeError) as error:
            raise InputError(f"cannot use the scheduler at {brief(address)}: {brief(error, 120)}") from None
        self._pool = self._client.get_executor(pure=False)


def _follow(parent: int) -> None:
    """Leave Ctrl-C to the parent, and end with it even if it is killed."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()

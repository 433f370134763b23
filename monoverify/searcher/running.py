"""A search under way: handing out batches, keeping what they find, and counting what they covered."""

from __future__ import annotations

import math
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from monoverify.searcher.checkpoint import Checkpoint
from monoverify.searcher.plan import Batch, Job, Outcome, work
from monoverify.searcher.shrinking import Shrinking, announcement
from monoverify.searcher.trials import Violation
from monoverify.support.errors import InputError, MonoverifyError
from monoverify.support.progress import Notice, Progress
from monoverify.support.workers.executors import Executor

SHRINKING_SECONDS = 2.0
"""The time that shrinking gets although the budget is spent."""


@dataclass(frozen=True)
class Coverage:
    """The trials at one size. The grids of all denominators up to `complete_grid` were run in full."""

    n: int
    k: int
    grid: int
    sampling: int
    descent: int
    complete_grid: int | None


@dataclass
class RunningSearch:
    state: Checkpoint
    plan: Iterator[Batch]
    seed: int
    seconds: float
    trials: int | None
    progress: Progress
    notes: list[str] = field(default_factory=list)
    _start: float = field(default_factory=time.monotonic)
    _ended: dict[int, Batch] = field(default_factory=dict)
    _partial: dict[int, int] = field(default_factory=dict)
    """The trials of each batch that ended early."""
    _find: Shrinking | None = None

    def run(self, executor: Executor, *, is_light: bool) -> Violation | None:
        """The earliest find, shrunk. Once there is one, neither an interrupt nor an error loses it."""
        try:
            if self.state.note is not None:
                self._announce(self.state.note)
            self._take_find()
            with executor:
                self._explore(executor, is_light)
        except (KeyboardInterrupt, MonoverifyError) as ending:
            if self._find is None:
                raise
            cause = "was interrupted" if isinstance(ending, KeyboardInterrupt) else f"failed ({ending})"
            self.notes.append(f"The search {cause} after this find, which is therefore not shrunk.")
            return self._find.best
        finally:
            self._write_checkpoint()
        if self._find is None:
            return None
        deadline = max(self._start + self.seconds, time.monotonic() + SHRINKING_SECONDS)
        self._find.run(deadline=deadline, progress=self.progress)
        self.notes += self._find.notes
        return self._find.best

    def _explore(self, executor: Executor, is_light: bool) -> None:
        state, done = self.state, 0
        for job, outcome in executor.run(
            work, self._to_do(), is_light=is_light, deadline=self._start + self.seconds + 0.5
        ):
            batch, done = job.batch, done + outcome.trials
            self._record(batch, outcome)
            spent = max((time.monotonic() - self._start) / self.seconds, done / (self.trials or math.inf))
            self.progress(f"n = {batch.n}, k = {batch.k}, {batch.method}: {done:,} trials", min(spent, 1), 1)
            if state.found and state.frontier > state.found[0]:
                return

    def _to_do(self) -> Iterator[Job]:
        state = self.state
        for batch in self.plan:
            if state.found and batch.number > state.found[0]:  # the earliest find is the result
                return
            if state.is_finished(batch.number):
                self._ended[batch.number] = batch.summary()
            elif (left := self._start + self.seconds - time.monotonic()) > 0:
                yield Job(state.judge.axiom, state.judge.rule, self.seed, batch, left)
            elif batch.number > max(state.ahead, default=0):
                return

    def _record(self, batch: Batch, outcome: Outcome) -> None:
        self._ended[batch.number] = batch.summary()
        if outcome.found is None and outcome.trials < batch.full_size:
            self._partial[batch.number] = outcome.trials
            return
        if outcome.found is not None and (self.state.found is None or batch.number < self.state.found[0]):
            self.state.found = batch.number, outcome.trials, outcome.found
            self._take_find()
        self.state.finish(batch)
        self._write_checkpoint()

    def _take_find(self) -> None:
        if self.state.found is None:
            return
        judge, instance = self.state.judge, self.state.found[2]
        if (violation := judge.confirm(instance)) is None:
            raise InputError("a violation that was found did not recur: the rule must depend on its input alone")
        self._find = Shrinking(judge, instance, violation)
        self.progress(announcement(violation), 1, 1)

    def _write_checkpoint(self) -> None:
        """A disk that fills up does not end the search."""
        try:
            self.state.write()
        except InputError as error:
            self._announce(f"The checkpoint may lag behind the search: {error}.")

    def _announce(self, note: str) -> None:
        if note not in self.notes:
            self.notes.append(note)
            self.progress(Notice(note), 0, 1)

    def coverage(self) -> tuple[Coverage, ...]:
        """The trials up to the find, if there is one."""
        last, partial = math.inf, dict(self._partial)
        if self.state.found:
            number, trial, _ = self.state.found
            last, partial[number] = number, trial
        ended = [batch for number, batch in sorted(self._ended.items()) if number <= last]
        trials, grids, gaps = Counter[tuple[int, int, str]](), dict[tuple[int, int], int](), set()
        for batch in ended:
            size = batch.n, batch.k
            trials[*size, batch.method] += partial.get(batch.number, batch.trials)
            if batch.number in partial or batch.number >= self.state.frontier:
                gaps.add(size)
            if size not in gaps and batch.completes_grid > 1:
                grids[size] = batch.completes_grid
        return tuple(
            Coverage(n, k, trials[n, k, "grid"], trials[n, k, "sampling"], trials[n, k, "descent"], grids.get((n, k)))
            for n, k in sorted({(b.n, b.k) for b in ended})
        )

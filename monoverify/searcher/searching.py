"""Running a search, and saying what it covered."""

from __future__ import annotations

import math
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile

from monoverify import limits
from monoverify.axioms.registry import AxiomLike, get_axiom
from monoverify.display import Block, Json, Table
from monoverify.errors import InputError
from monoverify.exact.numbers import seats_to_draw, whole_number
from monoverify.executors import Executor
from monoverify.files import FilePath
from monoverify.progress import Progress, silent
from monoverify.rules.base import SHUFFLE_LIMIT, Rule
from monoverify.rules.registry import RuleLike, get_rule
from monoverify.searcher.checkpoint import Checkpoint, fingerprint
from monoverify.searcher.plan import Batch, Job, batches, is_slow, work
from monoverify.searcher.shrinking import shrink
from monoverify.searcher.trials import Judge, Violation
from monoverify.verdicts import Decision, Verdict

SECONDS = 60.0
PARTIES_LIMIT = 12
CLIMBS_TO = 8


@dataclass(frozen=True)
class Coverage:
    """The trials at one size. The grids of all denominators up to `complete_grid` were run in full."""

    n: int
    k: int
    grid: int
    sampling: int
    descent: int
    complete_grid: int | None


@dataclass(frozen=True, repr=False)
class SearchResult(Decision):
    """A shrunk counterexample, or `undecided` with what was covered. A search never says `holds`."""

    seed: int
    covered: tuple[Coverage, ...]
    counterexample: Violation | None

    @property
    def trials(self) -> int:
        return sum(c.grid + c.sampling + c.descent for c in self.covered)

    def blocks(self, exact: bool = False) -> list[Block]:
        if self.counterexample is not None:
            return [*self.counterexample.blocks(exact), f"Found at trial {self.trials:,} with seed {self.seed}."]
        rows = [
            (*(f"{x:,}" for x in (c.n, c.k, c.grid, c.sampling, c.descent)), str(c.complete_grid or "none"))
            for c in self.covered
        ]
        header = ("n", "k", "grid", "sampling", "descent", "grids complete to denominator")
        return [self._headline(), Table(header, rows, ">" * 6)]

    def to_json(self) -> Json:
        found = {} if self.counterexample is None else self.counterexample.to_json()
        covered = [vars(coverage) for coverage in self.covered]
        return found | self._json_head() | {"seed": self.seed, "trials": self.trials, "covered": covered}

    def _certificate(self) -> Json:
        assert self.counterexample is not None
        return self.counterexample.certificate()


def search(
    axiom: AxiomLike,
    rule: RuleLike,
    n: int | None = None,
    k: int | None = None,
    *,
    seed: int = 0,
    seconds: float | None = None,
    trials: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    checkpoint: FilePath | None = None,
    progress: Progress = silent,
) -> SearchResult:
    """Look for a violation, at one size or climbing through the sizes, until a budget runs out.

    With neither budget the search runs for a minute. With `trials` alone, the result depends on the seed
    and not on the workers. `checkpoint` names a file that records finished work, and resumes from it.

    >>> search("pairwise-threshold", "sampford", trials=1000, jobs=1).verdict
    'violated'
    """
    found, chosen = get_axiom(axiom), get_rule(rule)
    sizes = _sizes(chosen, n, k, SHUFFLE_LIMIT if found.name == "neutrality" else PARTIES_LIMIT)
    seed = whole_number(seed, "the seed", most=2**64)
    trials = None if trials is None else whole_number(trials, "trials", 1, 10**9)
    if seconds is not None and not 0 < seconds < math.inf:
        raise InputError(f"seconds must be a positive number, not {seconds}")
    seconds = seconds or (math.inf if trials else SECONDS)
    executor = Executor(jobs, scheduler)
    identity = {"axiom": found.name, "rule": fingerprint(chosen), "n": n, "k": k, "seed": seed}
    state, start = Checkpoint.open(checkpoint, identity), time.monotonic()
    partial: dict[int, int] = {}
    ended: dict[int, Batch] = {}

    def plan() -> Iterator[Batch]:
        # Past a find only earlier batches matter, since the earliest find is the result.
        return takewhile(
            lambda b: state.found is None or b.number <= state.found[0], batches(found, chosen, sizes, trials)
        )

    def to_do() -> Iterator[Job]:
        for batch in plan():
            if state.is_finished(batch.number):
                ended[batch.number] = batch.summary()
            elif (left := start + seconds - time.monotonic()) > 0:
                yield Job(found, chosen, seed, batch, left)
            elif batch.number > max(state.ahead, default=0):
                return

    done = 0
    with executor:
        is_light = trials is not None and trials <= 1000 and jobs is None
        for job, outcome in executor.run(work, to_do(), is_light=is_light, deadline=start + seconds + 0.5):
            batch, done = job.batch, done + outcome.trials
            ended[batch.number] = batch.summary()
            if outcome.found or outcome.trials == batch.full_size:
                state.finish(batch.number, outcome.trials, outcome.found)
            else:
                partial[batch.number] = outcome.trials
            spent = max((time.monotonic() - start) / seconds, done / (trials or math.inf))
            progress(f"n = {batch.n}, k = {batch.k}, {batch.method}: {done:,} trials", min(spent, 1), 1)
            if state.found and state.frontier > state.found[0]:
                break
    counterexample, judge = None, Judge(found, chosen)
    if state.found:
        number, trial, instance = state.found
        if judge.confirm(instance) is None:
            raise InputError(f"{checkpoint} records a counterexample that is not one under this rule")
        progress("shrinking", 1, 1)
        counterexample = shrink(judge, instance)
        partial[number] = trial
    covered = _coverage([b for m, b in ended.items() if not state.found or m <= state.found[0]], partial, state)
    if counterexample is not None:
        return SearchResult(found.name, chosen, Verdict.VIOLATED, counterexample.scope, seed, covered, counterexample)
    total = sum(c.grid + c.sampling + c.descent for c in covered)
    scope = f"no violation in {total:,} trials with seed {seed}, which proves nothing"
    return SearchResult(found.name, chosen, Verdict.UNDECIDED, scope, seed, covered, None)


def _sizes(rule: Rule, n: int | None, k: int | None, most: int) -> list[tuple[int, int]]:
    """With k = 1 or k = n − 1 the marginals fix the law, so a climb leaves those out."""
    most = min(most, rule.max_parties or most)
    if n is not None:
        limits.require_at_most(n := whole_number(n, "n", 2), most, "parties in this search")
    k = None if k is None else seats_to_draw(k, n or most)
    if n is not None:
        return [(n, j) for j in ([k] if k else range(2, n - 1) or range(1, n))]
    top = min(most, max(6 if is_slow(rule) else CLIMBS_TO, (k or 0) + 2))
    sizes = [(m, j) for m in range(2, top + 1) for j in range(1, m) if k in (None, j)]
    return [(m, j) for m, j in sizes if 1 < j < m - 1] or sizes


def _coverage(ended: list[Batch], partial: dict[int, int], state: Checkpoint) -> tuple[Coverage, ...]:
    trials, grids, gaps = Counter[tuple[int, int, str]](), dict[tuple[int, int], int](), set()
    for batch in sorted(ended, key=lambda b: b.number):
        size = batch.n, batch.k
        trials[*size, batch.method] += partial.get(batch.number, batch.trials)
        if batch.number in partial or batch.number >= state.frontier:
            gaps.add(size)
        if size not in gaps and batch.completes_grid > 1:
            grids[size] = batch.completes_grid
    return tuple(
        Coverage(n, k, trials[n, k, "grid"], trials[n, k, "sampling"], trials[n, k, "descent"], grids.get((n, k)))
        for n, k in sorted({(b.n, b.k) for b in ended})
    )

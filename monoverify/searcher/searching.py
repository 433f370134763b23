"""Asking for a search, and its result."""

from __future__ import annotations

import math
from dataclasses import dataclass

from monoverify.axioms.registry import AxiomLike, get_axiom
from monoverify.axioms.written import WrittenAxiom
from monoverify.catalogue.registry import RuleLike, get_rule
from monoverify.exact.numbers import seats_to_draw
from monoverify.model.rule import SHUFFLE_LIMIT, Rule
from monoverify.model.verdicts import Decision, Verdict
from monoverify.searcher.checkpoint import Checkpoint
from monoverify.searcher.identity import fingerprint
from monoverify.searcher.plan import PARTIES_LIMIT, batches, is_slow
from monoverify.searcher.running import Coverage, RunningSearch
from monoverify.searcher.trials import Judge, Violation
from monoverify.support import limits
from monoverify.support.counts import whole_number
from monoverify.support.display import Block, Json, Table, lines
from monoverify.support.errors import InputError
from monoverify.support.files import FilePath
from monoverify.support.progress import Progress, silent
from monoverify.support.workers.executors import Executor

SECONDS = 60.0
CLIMBS_TO = 8


@dataclass(frozen=True, repr=False)
class SearchResult(Decision):
    """A shrunk counterexample, or `undecided` with what was covered. A search never says `holds`."""

    seed: int
    covered: tuple[Coverage, ...]
    counterexample: Violation | None
    notes: tuple[str, ...] = ()

    @property
    def trials(self) -> int:
        return sum(c.grid + c.sampling + c.descent for c in self.covered)

    def blocks(self, exact: bool = False) -> list[Block]:
        if self.counterexample is not None:
            found = f"Found at trial {self.trials:,} with seed {self.seed}."
            return [*self.counterexample.blocks(exact), found, *lines(self.notes)]
        rows = [
            (*(f"{x:,}" for x in (c.n, c.k, c.grid, c.sampling, c.descent)), str(c.complete_grid or "none"))
            for c in self.covered
        ]
        header = ("n", "k", "grid", "sampling", "descent", "grids complete to denominator")
        return [self._headline(), Table(header, rows, ">" * 6), *lines(self.notes)]

    def to_json(self) -> Json:
        found = {} if self.counterexample is None else self.counterexample.to_json()
        covered = [vars(coverage) for coverage in self.covered]
        search = {"seed": self.seed, "trials": self.trials, "covered": covered, "notes": list(self.notes)}
        return found | self._json_head() | search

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
    Once there is a find, an interrupt ends the search with the smallest violation so far, and `notes` says so.

    >>> search("pairwise-threshold", "sampford", trials=1000, jobs=1).verdict
    'violated'
    """
    found, chosen = get_axiom(axiom), get_rule(rule)
    if isinstance(found, WrittenAxiom):
        raise InputError(f"{found.name} can be checked on an instance, but not searched")
    sizes = _sizes(chosen, n, k, SHUFFLE_LIMIT if found.name == "neutrality" else PARTIES_LIMIT)
    seed = whole_number(seed, "the seed", most=2**64)
    trials = None if trials is None else whole_number(trials, "trials", 1, 10**9)
    if seconds is not None and not 0 < seconds < math.inf:
        raise InputError(f"seconds must be a positive number, not {seconds}")
    seconds = seconds or (math.inf if trials else SECONDS)
    executor = Executor(jobs, scheduler)
    asked = {"axiom": found.name, "rule": fingerprint(chosen), "n": n, "k": k, "seed": seed}
    state = Checkpoint.open(checkpoint, asked, Judge(found, chosen), progress)
    running = RunningSearch(state, batches(found, chosen, sizes, trials), seed, seconds, trials, progress)
    counterexample = running.run(executor, is_light=trials is not None and trials <= 1000 and jobs is None)
    covered, notes = running.coverage(), tuple(running.notes)
    if counterexample is not None:
        scope = counterexample.scope
        return SearchResult(found.name, chosen, Verdict.VIOLATED, scope, seed, covered, counterexample, notes)
    total = sum(c.grid + c.sampling + c.descent for c in covered)
    scope = f"no violation in {total:,} trials with seed {seed}, which proves nothing"
    return SearchResult(found.name, chosen, Verdict.UNDECIDED, scope, seed, covered, None, notes)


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

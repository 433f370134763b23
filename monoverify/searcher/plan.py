"""A search as an endless, numbered list of batches that the seed alone determines."""

from __future__ import annotations

import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count, islice
from random import Random
from typing import Literal

from monoverify.axioms.punctual import PunctualAxiom
from monoverify.axioms.relational import Axiom
from monoverify.model.design import Design
from monoverify.model.rule import Rule
from monoverify.searcher import proposals
from monoverify.searcher.trials import NOISE, Instance, Judge

Method = Literal["grid", "sampling", "descent"]

PARTIES_LIMIT = 12


@dataclass(frozen=True)
class Batch:
    number: int
    n: int
    k: int
    method: Method
    trials: int
    full_size: int
    """The trials it has unless a budget cuts it short. Only a full batch counts as finished."""
    instances: tuple[Instance, ...] = ()
    completes_grid: int = 0
    """The largest denominator whose grid is complete once this batch and those before it are done."""

    def summary(self) -> Batch:
        return replace(self, instances=())


def is_slow(rule: Rule) -> bool:
    """Whether one trial runs the rule in all n! orders."""
    return rule.is_shuffled and rule.design is Design


def batches(
    axiom: Axiom | PunctualAxiom, rule: Rule, sizes: list[tuple[int, int]], trials: int | None
) -> Iterator[Batch]:
    """Round after round over the sizes. Sizes above six parties join late and come up less often."""
    methods: tuple[Method, ...] = ("grid", "grid", "sampling", "descent", "descent")
    if isinstance(axiom, PunctualAxiom):
        methods = ("grid", "sampling")
    size = 16 if is_slow(rule) or isinstance(axiom, PunctualAxiom) else 200
    grids = {(n, k): proposals.grid(axiom, n, k) for n, k in sizes}
    numbers, smallest = count(), max(6, sizes[0][0])
    for turn in count(1):
        for n, k in (s for s in sizes if turn % 4 ** max(0, s[0] - smallest) == 0):
            for method in methods:
                batch = Batch(next(numbers), n, k, method, size if trials is None else min(size, trials), size)
                if method == "grid":
                    points = list(islice(grids[n, k], batch.trials))
                    batch = replace(batch, instances=tuple(x for _, x in points), completes_grid=points[-1][0] - 1)
                yield batch
                if trials is not None and (trials := trials - batch.trials) == 0:
                    return


@dataclass(frozen=True)
class Job:
    """A batch with all that a worker needs for it."""

    axiom: Axiom | PunctualAxiom
    rule: Rule
    seed: int
    batch: Batch
    seconds: float


@dataclass(frozen=True)
class Outcome:
    """How a batch ended: after so many trials, with a confirmed violation or without."""

    trials: int
    found: Instance | None = None


class _Ended(Exception):
    def __init__(self, outcome: Outcome) -> None:
        self.outcome = outcome


def work(job: Job) -> Outcome:
    batch, judge, stop = job.batch, Judge(job.axiom, job.rule), time.monotonic() + job.seconds
    random, trials = Random(f"{job.seed} {batch.number}"), count(1)

    def attempt(instance: Instance) -> float:
        done, score = next(trials), judge.score(instance)
        if score < -NOISE and judge.confirm(instance) is not None:
            raise _Ended(Outcome(done, instance))
        if done == batch.trials or time.monotonic() > stop:
            raise _Ended(Outcome(done))
        return score

    try:
        for instance in batch.instances:
            attempt(instance)
        while True:
            if batch.method != "descent" or not isinstance(job.axiom, Axiom):
                attempt(proposals.sample(job.axiom, batch.n, batch.k, random))
            elif len(job.axiom.roles) > 1 and random.random() < 0.9:  # far shorter than a descent
                proposals.oppose(judge, batch.n, batch.k, random, attempt)
            else:
                proposals.descend(job.axiom, batch.n, batch.k, random, attempt)
    except _Ended as ended:
        return ended.outcome

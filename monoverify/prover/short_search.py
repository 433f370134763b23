"""Looking for a counterexample at the one size that a proof is about."""

import math
from itertools import takewhile

from monoverify.axioms.comparing import CheckResult
from monoverify.axioms.relational import Axiom
from monoverify.executors import Executor
from monoverify.rules.base import Rule
from monoverify.searcher.plan import Job, batches, is_slow, work
from monoverify.searcher.shrinking import shrink
from monoverify.searcher.trials import Instance, Judge


def search_at(axiom: Axiom, rule: Rule, n: int, k: int, executor: Executor) -> tuple[CheckResult | None, int]:
    """A short search that keeps to one size: its earliest find, and the trials it was allowed."""
    trials, finds = 160 if is_slow(rule) else 4_000, dict[int, Instance]()
    plan = takewhile(lambda _: not finds, batches(axiom, rule, [(n, k)], trials))
    for job, outcome in executor.run(work, (Job(axiom, rule, 0, batch, math.inf) for batch in plan), is_light=n < 6):
        if outcome.found is not None:
            finds[job.batch.number] = outcome.found
    if not finds:
        return None, trials
    found = shrink(Judge(axiom, rule), finds[min(finds)], keep_size=True)
    assert isinstance(found, CheckResult)
    return found, trials

"""`exists`: on one domain, or through the domains from the smallest."""

from __future__ import annotations

import gc
import math
import time
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from itertools import product, takewhile

from monoverify.axioms.registry import AxiomLike
from monoverify.certificates.verification import verify
from monoverify.existence.deciding import Decider
from monoverify.existence.domain import Domain, Election, Grid, Listed
from monoverify.existence.listing import Elections, read_elections
from monoverify.existence.question import (
    HOUSE_LIMIT,
    PARTIES_LIMIT,
    VOTERS_LIMIT,
    Requirements,
    is_on_houses,
    is_on_vote_counts,
    require_within_limits,
)
from monoverify.existence.result import ExistenceResult
from monoverify.existence.solver import GivenUp
from monoverify.support.counts import require_seconds, whole_number
from monoverify.support.errors import InputError, LimitError, RuleError
from monoverify.support.progress import Progress, silent
from monoverify.support.workers.executors import Executor

SECONDS = 60
_SWEPT = 60
"""The most voters, and the most seats, that a sweep tries."""
_SHARE_OF_ONE_DOMAIN = 1 / 3
"""Of a sweep's time, so that a hard domain does not hide an easy one after it."""
_OBJECTS_BETWEEN_COLLECTIONS = 1_000_000


def exists(
    *axioms: AxiomLike,
    n: int | None = None,
    voters: int | None = None,
    house: int | None = None,
    elections: Elections | None = None,
    drop: str | Iterable[str] = (),
    positive: bool = False,
    disjoint: bool = False,
    fewer_voters: bool = False,
    any_order: bool = False,
    seconds: float | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> ExistenceResult:
    """Decide whether any method meets all the axioms on a finite domain. The checker has accepted every verdict.

    The domain is every vector of whole votes with `voters` in all, or else the `elections` listed, as vectors or
    in a file. Sizes that are left out are gone through from the smallest, for a minute unless `seconds` is given.
    Quota and proportionality are required unless `drop` names them. Neutrality is an axiom like the others.

    >>> exists("strong-selection", n=4, voters=8, house=2).verdict
    'impossible'
    """
    named: Iterable[AxiomLike] = axioms[0] if len(axioms) == 1 and isinstance(axioms[0], list | tuple) else axioms
    requirements = Requirements.of(named, [drop] if isinstance(drop, str) else drop, disjoint)
    require_seconds(seconds)
    executor, deadline = Executor(jobs, scheduler), time.time() + (seconds or math.inf)
    if elections is not None:
        if not (n is voters is None) or fewer_voters:
            raise InputError("give either a list of elections or the numbers of parties and voters, not both")
        domain: Domain = _listed(requirements, read_elections(elections, house), positive, any_order)
        return _decided(requirements, domain, deadline, progress)
    grids = _Grids(requirements, positive, fewer_voters)
    n = None if n is None else whole_number(n, "n", 2, PARTIES_LIMIT)
    voters = None if voters is None else whole_number(voters, "voters", 1, VOTERS_LIMIT)
    house = None if house is None else whole_number(house, "the house size", 1, HOUSE_LIMIT)
    if positive and n and voters and voters < n:
        raise InputError(f"{n} parties cannot all have votes if there are only {voters}")
    if n and voters and house:
        return _decided(requirements, grids.of(n, voters, house), deadline, progress)
    with executor:
        return _swept(requirements, grids.from_smallest(n, voters, house), seconds or SECONDS, executor, progress)


def _listed(requirements: Requirements, elections: list[Election], positive: bool, any_order: bool) -> Listed:
    if positive and any(0 in election.votes for election in elections):
        raise InputError("positive votes are asked for, but a party in the elections given has none")
    whole = tuple(elections)
    if any(map(is_on_houses, requirements.axioms)):
        whole = tuple(dict.fromkeys(Election(votes, size) for votes, most in elections for size in range(1, most + 1)))
    any_order = any_order or requirements.neutrality
    return Listed(len(elections[0].votes), whole, any_order, has_gained_houses=len(whole) > len(elections))


@dataclass(frozen=True)
class _Grids:
    requirements: Requirements
    positive: bool
    fewer_voters: bool

    def of(self, n: int, voters: int, house: int) -> Grid:
        axioms = self.requirements.axioms
        fewest = 1 if self.fewer_voters or any(map(is_on_vote_counts, axioms)) else voters
        smallest = 1 if any(map(is_on_houses, axioms)) else house
        return Grid(n, range(fewest, voters + 1), range(smallest, house + 1), self.positive)

    def from_smallest(self, n: int | None, voters: int | None, house: int | None) -> Iterator[Grid]:
        """By the sum of the three sizes, in which a party and a seat count twice."""
        sizes = product(
            [n] if n else range(2, PARTIES_LIMIT + 1),
            [voters] if voters else range(2, _SWEPT + 1),
            [house] if house else range(1, _SWEPT + 1),
        )
        in_order = sorted(sizes, key=lambda size: (2 * size[0] + size[1] + 2 * size[2], size))
        return (self.of(*size) for size in in_order if not self.positive or size[1] >= size[0])


@contextmanager
def _collecting_rarely() -> Iterator[None]:
    """A large domain has millions of lasting objects, which the garbage collector would go through again and again."""
    usual = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


@_collecting_rarely()
def _decided(requirements: Requirements, domain: Domain, deadline: float, progress: Progress) -> ExistenceResult:
    require_within_limits(requirements, domain, is_symmetric=domain.any_order)
    try:
        result = ExistenceResult.of(requirements, domain, Decider(requirements, domain, deadline, progress).decide())
    except GivenUp as reason:
        return ExistenceResult("undecided", f"{domain}; {reason}", requirements, domain)
    except RecursionError:
        return ExistenceResult("undecided", f"{domain}; the cases are nested too deeply", requirements, domain)
    progress("rechecking the certificate", 1, 1)
    if not (verification := verify(result.certificate(), axiom=requirements.users)):
        if requirements.users:
            raise RuleError(f"an axiom makes other demands when the checker runs it again: {verification.message}")
        raise AssertionError(f"the checker rejects the answer: {verification.message}")
    return result


def _in_sweep(requirements: Requirements, seconds: float, deadline: float, grid: Grid) -> ExistenceResult | None:
    """None for a domain that is past the limits. The laws and a user's functions do not travel back."""
    try:
        result = _decided(requirements, grid, min(time.time() + seconds, deadline), silent)
    except LimitError:
        return None
    return replace(result, _requirements=replace(requirements, axioms=()), laws={})


def _swept(
    requirements: Requirements, grids: Iterator[Grid], seconds: float, executor: Executor, progress: Progress
) -> ExistenceResult:
    """The first impossibility in the order of the domains. Those that are under way when one is found are awaited."""
    started, drawn, results = time.monotonic(), list[Grid](), dict[Grid, ExistenceResult | None]()

    def first_impossibility() -> ExistenceResult | None:
        return next((x for x in map(results.get, drawn) if x is not None and x.verdict == "impossible"), None)

    def tasks() -> Iterator[Grid]:
        for grid in takewhile(lambda _: first_impossibility() is None, grids):
            drawn.append(grid)
            yield grid

    work = partial(_in_sweep, requirements, seconds * _SHARE_OF_ONE_DOMAIN, time.time() + seconds)
    for grid, result in executor.run(work, tasks(), deadline=started + seconds):
        results[grid] = result
        progress(
            f"{grid}: {'past the limits' if result is None else result.verdict}", time.monotonic() - started, seconds
        )
    covered = tuple(g.to_json() for g in drawn if (x := results.get(g)) is not None and x.verdict == "possible")
    if (found := first_impossibility()) is not None:
        return replace(found, _requirements=requirements, covered=covered)
    scope = (
        f"possible on {len(covered):,} domains, which proves nothing about others; "
        f"{len(results) - len(covered):,} more were past the limits or not decided in time"
    )
    idle = Counter(name for result in results.values() if result is not None for name in result._idle)
    return ExistenceResult("undecided", scope, requirements, covered=covered, _idle=dict(idle))

"""Laws that meet all conditions, or a tree of refutations. Constraints are added, and cases split, as they break."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from monoverify.exact.numbers import Rational
from monoverify.existence.conditions import Breach, Condition, Fact, Split, Trial
from monoverify.existence.domain import Election
from monoverify.existence.instances import Instance
from monoverify.existence.laws import Laws
from monoverify.existence.linear import Point
from monoverify.existence.solver import GivenUp, Refutation, Solver

DEPTH_LIMIT = 200


@dataclass(frozen=True)
class Leaf:
    multipliers: dict[Fact, Rational]


@dataclass(frozen=True)
class Branch:
    split: Split
    cases: tuple[Proof, ...]


Proof: TypeAlias = Leaf | Branch


def reasons(proof: Proof) -> Iterator[Breach]:
    """The splits and the facts that the proof uses."""
    if isinstance(proof, Leaf):
        yield from proof.multipliers
    else:
        yield proof.split
        for case in proof.cases:
            yield from reasons(case)


class Search:
    """One depth-first search. `rounds` bounds the linear programs that it may solve."""

    def __init__(
        self,
        laws: Laws,
        elections: Sequence[Election],
        instances: Sequence[Instance],
        deadline: float,
        tick: Callable[[], None] = lambda: None,
        rounds: float = math.inf,
    ) -> None:
        self._laws, self._instances, self._tick, self._rounds = laws, instances, tick, rounds
        self._facts = [fact for election in elections for fact in laws.basics(election)]
        self._last: Point = {}
        self._unmet = set(range(len(instances)))
        """The places of the instances that the last point is not known to meet."""
        self._solver = Solver(deadline)
        self._depths: dict[Breach, int] = {}
        """For what follows from a case, how many cases come before that one."""
        self._blamed = Counter[object]()
        """How often each election has been in a refutation."""

    def run(self, cases: Sequence[Condition] = (), assumed: Sequence[Fact] = ()) -> Trial | Proof:
        """Decide the conditions together with these cases, of which the facts assumed are known consequences."""
        assumed = list(assumed)
        while True:
            self._tick()
            self._rounds -= 1
            if self._rounds < 0 or len(cases) > DEPTH_LIMIT:
                raise GivenUp(f"the case splits go deeper than {DEPTH_LIMIT}")
            answer = self._solver.solve([*self._facts, *assumed])
            if isinstance(answer, Refutation):
                self._blamed.update({e for fact in answer.multipliers for e in fact.source.elections})
                return Leaf(answer.multipliers)
            trial = Trial(answer)
            in_cases = [breach for depth, case in enumerate(cases) for breach in self._of_case(case, depth, trial)]
            if new := _facts_among(in_cases):
                assumed += new
                continue
            facts, splits = self._breaches(trial)
            self._facts += facts
            if not facts:
                # A choice within a case comes first: until it is made, the split of that case is still broken.
                splits = [breach for breach in in_cases if isinstance(breach, Split)][-1:] or splits
                return self._split(max(splits, key=self._promise), trial, cases, assumed) if splits else trial

    def _breaches(self, trial: Trial) -> tuple[list[Fact], list[Split]]:
        """Each broken form once. An instance that was met is passed over while its laws stay as they are."""
        moved = {self._laws.meanings[place][0] for place, _ in self._last.items() ^ trial.point.items()}
        facts, splits, unmet = dict[object, Fact](), list[Split](), set[int]()
        for place, (elections, condition) in enumerate(self._instances):
            for breach in condition.broken(trial) if place in self._unmet or not moved.isdisjoint(elections) else ():
                unmet.add(place)
                if isinstance(breach, Split):
                    splits.append(breach)
                else:
                    form = breach.form
                    facts.setdefault((frozenset(form.terms.items()), form.constant, breach.relation), breach)
        self._last, self._unmet = trial.point, unmet
        return list(facts.values()), splits

    def _of_case(self, case: Condition, depth: int, trial: Trial) -> list[Breach]:
        breaches = list(case.broken(trial))
        self._depths |= dict.fromkeys(breaches, depth)
        return breaches

    def _promise(self, split: Split) -> int:
        return sum(self._blamed[election] for election in split.source.elections)

    def _split(self, split: Split, trial: Trial, cases: Sequence[Condition], assumed: list[Fact]) -> Trial | Proof:
        proofs = []
        for case in split.cases:
            answer = self.run([*cases, case], assumed + _facts_among(self._of_case(case, len(cases), trial)))
            if isinstance(answer, Trial) or all(self._depths.get(x) != len(cases) for x in reasons(answer)):
                return answer  # a proof that does not use its case serves for the others too
            proofs.append(answer)
        return Branch(split, tuple(proofs))


def _facts_among(breaches: Sequence[Breach]) -> list[Fact]:
    return [breach for breach in breaches if isinstance(breach, Fact)]

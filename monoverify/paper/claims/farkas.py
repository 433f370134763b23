"""Systems of linear constraints, refuted by exact multipliers. A solver proposes them; rationals decide."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from typing import Any, Literal, NamedTuple

from gmpy2 import mpq

from monoverify.exact.numbers import ZERO, Rational
from monoverify.exact.parties import Subset
from monoverify.paper.claims.model import Step

_CONSTANT = ()


@dataclass(frozen=True)
class Linear:
    """Rational multiples of named unknowns, plus a constant."""

    terms: Mapping[Hashable, Rational]

    def __add__(self, other: Any) -> Linear:
        return total([self, other])

    def __mul__(self, factor: Any) -> Linear:
        return Linear({name: c * factor for name, c in self.terms.items()})

    def __neg__(self) -> Linear:
        return self * -1

    def __sub__(self, other: Any) -> Linear:
        return total([self, -other])

    def __rsub__(self, other: Any) -> Linear:
        return total([-self, other])

    __radd__, __rmul__ = __add__, __mul__


def total(summands: Iterable[Any]) -> Linear:
    terms: dict[Hashable, Rational] = defaultdict(lambda: ZERO)
    for summand in summands:
        for name, c in summand.terms.items() if isinstance(summand, Linear) else [(_CONSTANT, summand)]:
            terms[name] += c
    return Linear({name: c for name, c in terms.items() if c})


def unknowns(names: str) -> list[Linear]:
    return [Linear({name: mpq(1)}) for name in names.split()]


class Constraint(NamedTuple):
    """That the form is 0, at least 0, or above 0."""

    name: str
    form: Linear
    relation: Literal["=", "≥", ">"] = "≥"


class UnknownLaw:
    """The distribution that some rule gives at these residues, of which only the marginals are known."""

    def __init__(self, name: str, residues: Sequence[Any], k: int, order: Sequence[int] | None = None) -> None:
        """The constraints go through the parties in `order`, so that relabelled systems line up."""
        order = order or range(len(residues))
        self.masses = {a: Linear({(name, a): mpq(1)}) for a in map(frozenset, combinations(order, k))}
        self.constraints = [Constraint(f"{name}{_set(a)} ≥ 0", mass) for a, mass in self.masses.items()]
        self.constraints.append(Constraint(f"Σ {name} = 1", total(self.masses.values()) - 1, "="))
        for i in order:
            self.constraints.append(
                Constraint(f"marginal {i + 1} of {name}", self.at_least((i,), 1) - residues[i], "=")
            )

    def at_least(self, coalition: Subset, count: int) -> Linear:
        return total(mass for chosen, mass in self.masses.items() if len(chosen.intersection(coalition)) >= count)


def _set(members: Iterable[int]) -> str:
    return "{" + ",".join(str(i + 1) for i in sorted(members)) + "}"


def refutes(multipliers: Sequence[Rational], constraints: Sequence[Constraint]) -> bool:
    """Whether this combination of the constraints says that a negative number is ≥ 0, or that 0 > 0."""
    used = [(y, c) for y, c in zip(multipliers, constraints, strict=True) if y]
    combined = total(c.form * y for y, c in used).terms
    if any(y < 0 and c.relation != "=" for y, c in used) or combined.keys() - {_CONSTANT}:
        return False
    constant = combined.get(_CONSTANT, ZERO)
    return bool(constant < 0 or (constant == 0 and any(c.relation == ">" for _, c in used)))


def find_multipliers(constraints: Sequence[Constraint]) -> list[Rational]:
    """Candidates for `refutes`; all zero if the solver finds the constraints satisfiable."""
    import numpy as np
    from scipy.optimize import linprog

    names = list(dict.fromkeys([_CONSTANT, *(name for c in constraints for name in c.form.terms)]))
    matrix = np.array([[float(c.form.terms.get(name, 0)) for c in constraints] for name in names])
    strict = np.array([c.relation == ">" for c in constraints])
    solved = linprog(
        [float(c.relation != "=") for c in constraints],
        A_ub=matrix[:1],
        b_ub=[0],
        A_eq=np.vstack([matrix[1:], strict - matrix[0]]),
        b_eq=[0] * (len(names) - 1) + [1],
        bounds=[(None if c.relation == "=" else 0, None) for c in constraints],
        method="highs-ds",
    )
    if not solved.success:
        return [ZERO] * len(constraints)
    return [mpq(Fraction(y).limit_denominator(10**5)) for y in solved.x / np.abs(solved.x).max()]


def refuted(statement: str, scope: str, *systems: Sequence[Constraint]) -> Step:
    """The step that none of these systems has a solution, with the multipliers that show it."""
    proofs = [(find_multipliers(system), system) for system in systems]
    used = tuple({c.name: y for y, c in zip(*proof, strict=True) if y} for proof in proofs)
    return Step(statement, scope, all(refutes(*proof) for proof in proofs), used)


def implied(statement: str, scope: str, given: Sequence[Constraint], *goals: Linear) -> Step:
    """The step that each goal is at least 0 under the given constraints."""
    return refuted(statement, scope, *([*given, Constraint("the goal fails", -goal, ">")] for goal in goals))

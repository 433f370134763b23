"""Mass functions and their derivatives as formulas."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import comb, gcd
from typing import Any, Generic, TypeVar

from monoverify import limits
from monoverify.axioms.comparing import CheckResult
from monoverify.axioms.registry import get_relational
from monoverify.display import Block, Json, Result, Table, braces
from monoverify.errors import InputError
from monoverify.exact.numbers import Rational, denominator_digits, whole_number
from monoverify.exact.parties import Labels, Parties, Subset, Vector, read_vector
from monoverify.exact.profile import Profile
from monoverify.rules.base import Rule
from monoverify.rules.conditional_poisson import CONDITIONAL_POISSON
from monoverify.rules.registry import RuleLike, get_rule
from monoverify.symbolic import working
from monoverify.symbolic.formulas import Formula, abridged, as_latex, as_text, value_at
from monoverify.symbolic.pieces import Piece, piecewise
from monoverify.symbolic.refuting import residues_where_negative, transfer_near
from monoverify.symbolic.regions import alcoves, ring
from monoverify.symbolic.symbols import tail

PARTIES_LIMIT = 9
SETS_LIMIT = 84
"""On the number of k-sets: it admits (8, 4) and (9, 3), but not (9, 4)."""
POINT_DIGITS = 1_000

Content = TypeVar("Content")


@dataclass(frozen=True, repr=False)
class _Symbolic(Result, Generic[Content]):
    rule: Rule
    n: int
    k: int
    pieces: tuple[Piece[Content], ...]

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(ring("w" if self.rule is CONDITIONAL_POISSON else "p", self.n).names())

    def _setting(self) -> str:
        if self.rule is CONDITIONAL_POISSON:
            return f"{self.rule.name}, n = {self.n}, k = {self.k}, in the working probabilities w1…w{self.n} > 0"
        return f"{self.rule.name}, n = {self.n}, in the residues 0 < p1…p{self.n} < 1 with sum k = {self.k}"

    def _json_head(self) -> Json:
        return {"rule": self.rule.name, "n": self.n, "k": self.k, "variables": list(self.variables)}

    def _cases(self, text: Callable[[Content], str]) -> str:
        if len(self.pieces) == 1:
            return text(self.pieces[0].formula)
        return "Piecewise(" + ", ".join(f"({text(x.formula)}, {x.condition})" for x in self.pieces) + ")"

    def _latex_cases(self, latex: Callable[[Content], str]) -> str:
        if len(self.pieces) == 1:
            return latex(self.pieces[0].formula)
        rows = (f"{latex(x.formula)} & {x.latex_condition()}" for x in self.pieces)
        return "\\begin{cases}\n" + " \\\\\n".join(rows) + "\n\\end{cases}"

    def _sympy_cases(self, expression: Callable[[Content], Any]) -> Any:
        if len(self.pieces) == 1:
            return expression(self.pieces[0].formula)
        import sympy

        return sympy.Piecewise(*((expression(x.formula), x.sympy_condition()) for x in self.pieces), evaluate=False)

    def _point(self, given: Vector) -> tuple[Rational, ...]:
        if self.rule is CONDITIONAL_POISSON:
            point = read_vector(given, "weights")[1]
        else:
            point = Profile.from_residues(given).residues
            if len(point) == self.n and sum(point) != self.k:
                raise InputError(f"the point's residues sum to {sum(point)}, but k is {self.k}")
        if len(point) != self.n:
            raise InputError(f"the point has {len(point)} entries, but n is {self.n}")
        if min(point) <= 0:
            raise InputError(
                f"the formulas hold where every entry is positive; party {point.index(min(point)) + 1}'s is not"
            )
        digits = denominator_digits(point) + max(point).numerator.num_digits()
        limits.require_at_most(digits, POINT_DIGITS, "digits in the point")
        return point

    def _value(self, point: Sequence[Rational], value: Callable[[Content], Any]) -> Any:
        values = [x for piece in self.pieces if piece.touches(point) and (x := value(piece.formula)) is not None]
        if not values or any(x != values[0] for x in values):
            raise InputError("the point is on a boundary where the pieces disagree; move it into one of them")
        return values[0]


_Masses = dict[tuple[str, ...], Formula]


@dataclass(frozen=True, repr=False)
class SymbolicMassFunction(_Symbolic[_Masses]):
    """A formula for each set. Indexing with a set of labels gives a sympy expression."""

    @property
    def sets(self) -> list[tuple[str, ...]]:
        return sorted({chosen for piece in self.pieces for chosen in piece.formula})

    def _formula(self, masses: _Masses, chosen: tuple[str, ...]) -> Formula:
        one = ring("p", self.n).constant(1)
        return masses.get(chosen, Formula(0 * one, one))

    def __getitem__(self, coalition: Labels) -> Any:
        parties = Parties.numbered(self.n)
        chosen = parties.named(parties.subset(coalition))
        return self._sympy_cases(lambda masses: self._formula(masses, chosen).expression)

    __iter__ = None

    def at(self, point: Vector) -> dict[tuple[str, ...], Rational]:
        """The exact probabilities at these residues, or working probabilities."""
        values = self._point(point)

        def positive(masses: _Masses) -> dict[tuple[str, ...], Rational] | None:
            law = {chosen: formula.at(values) for chosen, formula in masses.items()}
            return None if None in law.values() else {chosen: x for chosen, x in law.items() if x}

        return dict(self._value(values, positive))

    def _text_of(self, chosen: tuple[str, ...]) -> str:
        return self._cases(lambda masses: self._formula(masses, chosen).text())

    def text(self) -> str:
        return "\n".join(f"{braces(chosen)}: {self._text_of(chosen)}" for chosen in self.sets)

    def latex(self) -> str:
        def line(chosen: tuple[str, ...]) -> str:
            formula = self._latex_cases(lambda masses: self._formula(masses, chosen).latex())
            return rf"\Pr[S = \{{{', '.join(chosen)}\}}] &= {formula}"

        return "\\begin{aligned}\n" + " \\\\\n".join(map(line, self.sets)) + "\n\\end{aligned}"

    def blocks(self, exact: bool = False) -> list[Block]:
        blocks: list[Block] = [self._setting()]
        for piece in self.pieces:
            bottoms = {as_text(formula._bottom) for formula in piece.formula.values()}
            shared = len(bottoms) == 1 and bottoms != {"1"}
            rows = [(braces(a), f.factored() if shared else f.text()) for a, f in sorted(piece.formula.items())]
            if len(self.pieces) > 1:
                blocks.append(f"Where {piece.words()}:")
            blocks.append(Table(("selected", "probability" + " × Z" * shared), rows))
            blocks += [f"Z = {text if exact else abridged(text)}" for text in bottoms if shared]
        return blocks

    def to_json(self) -> Json:
        pieces = [
            {
                "region": x.condition,
                "pmf": [{"parties": list(a), "probability": f.text()} for a, f in x.formula.items()],
            }
            for x in self.pieces
        ]
        whole = [{"parties": list(chosen), "probability": self._text_of(chosen)} for chosen in self.sets]
        return self._json_head() | {"pmf": whole, "pieces": pieces if len(pieces) > 1 else []}


@dataclass(frozen=True)
class PointValue:
    """A derivative at a point, and the value there of the polynomial that has its sign."""

    derivative: Rational
    polynomial: Rational | None


@dataclass(frozen=True, repr=False)
class Derivative(_Symbolic[Formula]):
    """(∂/∂p_gainer − ∂/∂p_loser) P[|S ∩ coalition| ≥ threshold]."""

    coalition: tuple[str, ...]
    threshold: int
    gainer: str
    loser: str

    @property
    def polynomial(self) -> Any:
        """The sympy polynomial with the derivative's sign; a Piecewise if there are several pieces."""
        return self._sympy_cases(lambda formula: formula.polynomial)

    @property
    def expression(self) -> Any:
        """The derivative itself, in sympy."""
        return self._sympy_cases(lambda formula: formula.expression)

    @property
    def terms(self) -> int:
        return sum(piece.formula.terms for piece in self.pieces)

    @property
    def negative_terms(self) -> int:
        return sum(piece.formula.negative_terms for piece in self.pieces)

    def at(self, point: Vector) -> PointValue:
        """The exact values at these residues, or working probabilities."""
        values = self._point(point)
        tops = {value_at(piece.formula._top, values) for piece in self.pieces if piece.touches(values)}
        return PointValue(
            self._value(values, lambda formula: formula.at(values)), tops.pop() if len(tops) == 1 else None
        )

    def counterexample(self) -> CheckResult | None:
        """A finite violation, built from a negative monomial that can dominate; None if none leads to one."""
        gainer, loser = int(self.gainer) - 1, int(self.loser) - 1
        if self.gainer not in self.coalition or self.loser in self.coalition:
            raise InputError("a counterexample needs a gainer inside the coalition and a loser outside it")
        axiom = get_relational("selection" if self.threshold == self.k == len(self.coalition) else "threshold")
        for piece in self.pieces:
            if piece.formula.negative_terms:
                simplices = [None] if self.rule is CONDITIONAL_POISSON else piece._alcoves or alcoves(self.n, self.k)
                for simplex in simplices:
                    for p in residues_where_negative(piece.formula._top, self.k, simplex):
                        if (found := transfer_near(axiom, self.rule, p, gainer, loser)) is not None:
                            return found
        return None

    def text(self) -> str:
        """The polynomial in full, as sympy parses it."""
        return self._cases(lambda formula: as_text(formula._top))

    def latex(self) -> str:
        return self._latex_cases(lambda formula: as_latex(formula._top))

    def blocks(self, exact: bool = False) -> list[Block]:
        event = f"|S ∩ {braces(self.coalition)}| ≥ {self.threshold}"
        if self.threshold == self.k == len(self.coalition):
            event = f"S = {braces(self.coalition)}"
        blocks: list[Block] = [f"(∂/∂p{self.gainer} − ∂/∂p{self.loser}) P[{event}] under {self._setting()}"]
        cut = str if exact else abridged
        for piece in self.pieces:
            f = piece.formula
            rows = [("where", cut(piece.words()))] * (len(self.pieces) > 1)
            if f.terms <= 6 and len(f._bottom) <= 6 and len(self.pieces) > 1:
                rows.append(("derivative", f.text()))
            else:
                sizes = [f"{len(x)}" + f" (power {e})" * (e > 1) for x, e in f._factors if not x.is_constant()]
                rows += [
                    ("has the sign of", cut(f.factored())),
                    ("factors", "irreducible" if sizes == [str(f.terms)] else f"with {', '.join(sizes) or 'no'} terms"),
                    ("degree", str(f.degree)),
                    ("monomials", f"{f.terms}, of which {f.negative_terms} negative"),
                    *[("negative", cut(", ".join(f.negative_monomials)))] * bool(f.negative_terms),
                ]
            blocks.append(Table((), rows))
        if self.negative_terms and self.rule is not CONDITIONAL_POISSON:
            blocks.append("The residues are bounded and have a fixed sum, so a negative monomial alone shows nothing.")
        return blocks

    def to_json(self) -> Json:
        def described(f: Formula) -> Json:
            return {
                "degree": f.degree,
                "factors": [{"polynomial": as_text(x), "power": e} for x, e in f._factors],
                "negative_monomials": f.negative_monomials,
                "multiplier": str(f._multiplier).replace("^", "**"),
                "denominator": as_text(f._bottom),
            }

        event = {"coalition": list(self.coalition), "threshold": self.threshold, "pair": [self.gainer, self.loser]}
        whole = {"polynomial": self.text(), "terms": self.terms, "negative_terms": self.negative_terms}
        if len(self.pieces) == 1:
            return self._json_head() | event | whole | described(self.pieces[0].formula) | {"pieces": []}
        pieces = [
            {"region": x.condition, "polynomial": as_text(x.formula._top), "terms": x.formula.terms}
            | {"negative_terms": x.formula.negative_terms}
            | described(x.formula)
            for x in self.pieces
        ]
        return self._json_head() | event | whole | {"pieces": pieces}


def _size(n: int, k: int) -> tuple[int, int]:
    n, k = whole_number(n, "n", 2), whole_number(k, "k", 1)
    limits.require_at_most(n, PARTIES_LIMIT, "parties in a formula")
    if k >= n:
        raise InputError(f"k must be between 1 and n − 1 = {n - 1}, not {k}")
    limits.require_at_most(comb(n, k), SETS_LIMIT, f"sets of {k} among {n} parties in a formula")
    return n, k


def symbolic_pmf(rule: RuleLike, n: int, k: int) -> SymbolicMassFunction:
    """The mass function as formulas in the residues, or for conditional Poisson in its working probabilities.

    >>> symbolic_pmf("conditional-poisson", 3, 2)[1, 2]
    w1*w2/(w1*w2 + w1*w3 + w2*w3)
    """
    found, (n, k) = get_rule(rule), _size(n, k)
    named = Parties.numbered(n).named
    if found is CONDITIONAL_POISSON:
        weights = working.weights(n, k)
        total = sum(weights.values())
        return SymbolicMassFunction(found, n, k, (Piece({named(a): Formula(w, total) for a, w in weights.items()}),))
    pieces = piecewise(
        found,
        n,
        k,
        lambda law, _: {named(a): Formula.of(mass) for a, mass in law.items()},
        key=lambda masses: frozenset((a, f.text()) for a, f in masses.items()),
    )
    return SymbolicMassFunction(found, n, k, pieces)


def read_event(
    parties: Parties, k: int, coalition: Labels | None, threshold: int | None, pair: Labels | None
) -> tuple[Subset, int, int, int]:
    """The coalition, threshold, gainer and loser; by default the first k, all of them, the first and the last."""
    members = tuple(range(k)) if coalition is None else parties.subset(coalition)
    outside = [i for i in range(len(parties)) if i not in members]
    if not members or not outside:
        raise InputError("the coalition must have some of the parties, but not all")
    threshold = (
        min(k, len(members)) if threshold is None else whole_number(threshold, "the threshold", most=limits.HOUSE)
    )
    ends = [members[0], outside[-1]] if pair is None else parties.positions(pair)
    if len(ends) != 2:
        raise InputError("a pair is two parties: the one that gains and the one that loses")
    return members, threshold, ends[0], ends[1]


def derivative(
    rule: RuleLike,
    n: int,
    k: int,
    *,
    coalition: Labels | None = None,
    threshold: int | None = None,
    pair: Labels | None = None,
) -> Derivative:
    """How fast a coalition's chance of `threshold` extra seats changes as one of a pair gains from the other.

    >>> slope = derivative("conditional-poisson", 6, 3)
    >>> slope.terms, slope.pieces[0].formula.negative_monomials
    (705, ['-w1**2*w4**3*w5**3*w6**2'])
    """
    found, (n, k) = get_rule(rule), _size(n, k)
    parties = Parties.numbered(n)
    members, threshold, gainer, loser = read_event(parties, k, coalition, threshold, pair)
    if found is CONDITIONAL_POISSON:
        top, bottom = working.derivative(n, k, members, threshold, gainer, loser)
        monomial = top.term_content() * gcd(*map(int, top.coeffs())) if top else 1
        pieces: tuple[Piece[Formula], ...] = (Piece(Formula(top / monomial, bottom, monomial)),)
    else:
        pieces = piecewise(
            found,
            n,
            k,
            lambda law, region: Formula.of(tail(law, region, members, threshold).slope(gainer, loser)),
            key=Formula.text,
        )
    return Derivative(found, n, k, pieces, parties.named(members), threshold, *parties.named((gainer, loser)))

"""Certificates about all residues of one size.

For each obligation and alcove, the certificate states the derivative as a constant times powers of polynomials.
That must be identical to the rule's derivative, each factor of odd power must have a witness for its sign, and
the product of the signs must not be negative.
"""

from fractions import Fraction
from functools import cache
from math import comb, prod
from typing import Any

from monoverify.checker.definitions import MAXIMUM_ENTROPY
from monoverify.checker.formulas import Formulas
from monoverify.checker.instances import AXIOMS
from monoverify.checker.obligations import PROVABLE, read_obligations
from monoverify.checker.polynomials import Poly, common_sign, constant, degree, substitute, times, variable
from monoverify.checker.reading import HEAD, fields, known, number, pick, row, typed
from monoverify.checker.refusals import PROOF_LIMIT, Branches, Rejected, demand, within
from monoverify.checker.regions import Region
from monoverify.checker.rules import Rule
from monoverify.checker.symbols import Symbol, divide, same
from monoverify.checker.working import WorkingFormulas


def has_sign(f: Poly, coordinates: list[int], sign: int, witness: Any) -> bool:
    """Whether a form has that sign inside its simplex, where all coordinates are positive.

    It does if all its coefficients do, after multiplying by a power of the coordinates' sum (Pólya). Or it
    does on both halves, t_a ≥ t_b and t_b ≥ t_a, which t_a → t_a + t_b and t_b → t_a + t_b make simplices again.
    """
    if isinstance(witness, list):
        a, b, *halves = row(witness, 4, "a subdivision")
        a, b = (pick(coordinates, x, "a vertex") for x in (a, b))
        demand(a != b, "a subdivision needs two vertices")
        return all(
            has_sign(substitute(f, x, {variable(a): 1, variable(b): 1}), coordinates, sign, half)
            for x, half in zip((a, b), halves, strict=True)
        )
    for _ in range(pick(range(33), witness, "the exponent of a Pólya multiplier")):
        f = times(f, {variable(a): 1 for a in coordinates})
    return common_sign(f.values()) == sign


def read_polynomial(terms: Any, variables: int) -> Poly:
    f: Poly = {}
    for term in typed(terms, list, "terms"):
        c, *powers = (typed(x, int, "an entry of a term") for x in row(term, variables + 1, "a term"))
        monomial = sum(pick(range(100), e, "an exponent") * variable(i + 1) for i, e in enumerate(powers))
        demand(c and monomial not in f, "a term is zero or repeated")
        f[monomial] = c
    demand(degree(f) > 0, "a factor is constant")
    within(comb(degree(f) + variables, variables), 50_000_000, "the number of monomials of a polynomial's degree")
    return f


def read_derivative(entry: Any, factors: list[Poly], whole: Region) -> tuple[Fraction, Symbol, list[int]]:
    """A derivative's constant, its formula, and the places of its factors of odd power."""
    scale, powers = fields(entry, "constant factors")
    value, odd = Symbol(whole, constant(1)) * number(scale), []
    for pair in typed(powers, list, "factors"):
        which, power = row(pair, 2, "a factor")
        factor = Symbol(whole, pick(factors, which, "a factor"))
        for _ in range(pick(range(100), abs(typed(power, int, "a power")), "a power")):
            value = value * factor if power > 0 else divide(value, factor)
        if power % 2:
            odd.append(which)
    return number(scale), value, odd


def check_size(size: Any, rule: Rule, axiom: str, n: int) -> int:
    """Check the proof for one k, and return that k."""
    k, neutral, duties, derivatives, polynomials = fields(size, "seats neutral obligations derivatives polynomials")
    demand(0 < typed(k, int, "seats") < n, "the number of seats is out of range")
    duties = read_obligations(duties, axiom, n, k, typed(neutral, bool, "neutral"))
    formulas = WorkingFormulas(n, k) if rule.name == MAXIMUM_ENTROPY else Formulas(rule, n, k, axiom == "threshold")
    demand(not neutral or formulas.is_neutral(), "the rule is not shown to be neutral")
    listed = [fields(polynomial, "terms signs") for polynomial in typed(polynomials, list, "polynomials")]
    factors = [formulas.read(read_polynomial(terms, formulas.variables)) for terms, _ in listed]
    signs = [row(entries, len(formulas.pieces), "signs") for _, entries in listed]
    signs = [[None if entry is None else row(entry, 2, "a sign") for entry in entries] for entries in signs]
    stated = cache(lambda index: read_derivative(derivatives[index], factors, formulas.whole))
    allowance = 2 if axiom == "lipschitz" else 0  # a unit transfer has length 2
    for duty, places in duties:
        matched, places = set(), row(places, len(formulas.pieces), "derivative")
        for place, (piece, index) in enumerate(zip(formulas.pieces, places, strict=True)):
            pick(typed(derivatives, list, "derivatives"), index, "a derivative")
            scale, value, odd = stated(index)
            if (piece, index) not in matched:
                true = formulas.derivative(duty, piece, allowance)
                demand(same(value, true), "a stated derivative is not the rule's")
                matched.add((piece, index))
            demand(all(signs[which][place] for which in odd), "the sign of a factor is missing")
            sign = prod(typed(signs[which][place][0], int, "a sign") for which in odd)
            demand(scale * sign >= 0, "a derivative is negative")
    for f, entries in zip(factors, signs, strict=True):
        for place, entry in enumerate(entries):
            demand(not entry or has_sign(*formulas.form(f, place), *entry), "a factor's sign is not shown on an alcove")
    return int(k)


def check_proof(document: dict[str, Any], rule: Rule) -> str:
    *_, axiom, _, verdict, n, sizes = fields(document, f"{HEAD} parties sizes")
    demand(known(axiom, AXIOMS, "axiom") in PROVABLE and verdict == "holds", "a proof cannot show that")
    demand(not rule.is_declared_near, "no proof is about a near-rule")
    within(typed(n, int, "parties"), PROOF_LIMIT, "the number of parties in a proof")
    demand(0 < len(typed(sizes, list, "sizes")) < n, "the proof covers no size, or more sizes than there are")
    try:
        seats = [check_size(size, rule, axiom, n) for size in sizes]
    except Branches:
        raise Rejected("the rule branches inside an alcove, or a sign in it is not evident") from None
    demand(seats == sorted(set(seats)), "the sizes are not in increasing order")
    if len(seats) == n - 1:
        return f"{rule.name} satisfies {axiom} for all inputs with {n} parties{rule.proviso}"
    inputs = "quotas in one closed unit box" if axiom == "threshold" else "residues"
    size = f"n = {n} and k = {', '.join(map(str, seats))}"
    return f"{rule.name} satisfies {axiom} for all {inputs} with {size}{rule.proviso}"

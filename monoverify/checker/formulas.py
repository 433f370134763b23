"""A rule's law as formulas in the residues, on every region of one size, with its continuity and neutrality."""

from collections.abc import Iterable
from fractions import Fraction
from math import comb

from monoverify.checker.laws import Law, has_marginals
from monoverify.checker.obligations import Obligation
from monoverify.checker.polynomials import Poly, constant, exponent, plus, substitute, variable
from monoverify.checker.refusals import Branches, demand
from monoverify.checker.regions import Region, Vertex, alcoves, cells, faces
from monoverify.checker.rules import Rule
from monoverify.checker.sets import contains, exchanged, mask, overlap
from monoverify.checker.symbols import Number, Symbol, divide, mapped, same, slope, symbolic_residues


class Formulas:
    """A rule's mass function in the residues, shown to agree with its own limits on every boundary.

    The rule is run on the faces of the whole polytope or, if it branches there, on those of the alcoves.
    `regions` are the ones that were covered, and `pieces` has for each alcove the region whose law holds in it.
    If `closed`, residues of 1 count as well, since a lower quota changes there.
    """

    def __init__(self, rule: Rule, n: int, k: int, closed: bool) -> None:
        self.rule, self.n, self.k, self.closed, self.variables = rule, n, k, closed, n - 1
        self.laws: dict[tuple[Vertex, ...], Law] = {}
        self.simplices = list(alcoves(n, k))
        self.whole = Region({vertex for alcove in self.simplices for vertex in alcove.vertices})
        try:
            self.regions = self.cover(faces(n, k))
            self.pieces = [self.whole] * len(self.simplices)
        except Branches:
            self.regions = self.cover(cells(self.simplices))
            self.pieces = self.simplices
        inner = [region for region in self.regions if all(values == {0, 1} for values in region.pattern)]
        self.has_full_support = all(len(self.law(region)) == comb(n, k) for region in inner)
        rule.confirm(self)

    def law(self, region: Region) -> Law:
        """A residue of 1 is a residue of 0 with a lower quota one higher."""
        key = tuple(region.vertices)
        if key not in self.laws:
            ones = mask(i for i, values in enumerate(region.pattern) if values == {1})
            p = [Fraction(0) if contains(ones, i) else x for i, x in enumerate(symbolic_residues(region))]
            masses = self.rule.masses_on(region, p, self.k - ones.bit_count())
            demand(has_marginals(masses, p) and self.rule.name != "poisson", "the rule is not a rounding rule")
            self.laws[key] = {chosen | ones: mass for chosen, mass in masses.items()}
        return self.laws[key]

    def is_in_scope(self, region: Region) -> bool:
        return self.closed or {1} not in region.pattern

    def is_copy(self, region: Region) -> bool:
        """A rule that never sees the settled parties cannot tell where they stand, so one arrangement serves."""
        arrangement = [{0, 1}, {1}, {0}]
        return self.rule.skips_zeros and region.pattern != sorted(region.pattern, key=arrangement.index)

    def cover(self, regions: Iterable[Region]) -> list[Region]:
        """Show that on each facet of each region the law is the limit of the law inside.

        The derivatives' signs and the marginals bound every set's gradient, so a formula extends continuously
        to its closed region. Agreement on the facets of all faces then makes the whole law continuous.
        """
        covered = [region for region in regions if self.is_in_scope(region) and not self.is_copy(region)]
        for region in covered:
            inside = self.law(region)
            for facet, a, value in region.facets():
                if self.is_in_scope(facet):
                    there = self.law(facet)
                    for chosen in {*inside, *there}:
                        approached = limit_on_facet(inside.get(chosen, 0), facet, a, value)
                        demand(same(approached, there.get(chosen, 0)), "the rule is not continuous")
        return covered

    def is_neutral(self) -> bool:
        """One formula serves every alcove, and it commutes with exchanges of neighbours, which generate all orders."""
        law = self.law(self.pieces[0])
        if not all(self.commutes(law, i) for i in range(self.n - 1)):
            return False
        others = [self.law(piece) for piece in self.pieces if piece is not self.pieces[0]]
        return all(other.keys() == law.keys() and all(same(law[x], other[x]) for x in law) for other in others)

    def commutes(self, law: Law, i: int) -> bool:
        """Whether exchanging the residues of parties i and i + 1, which moves only s_(i+1), exchanges their sets."""
        sums = [constant(0), *({variable(a): 1} for a in range(1, self.n)), constant(self.k)]
        mirror = plus(plus(sums[i], sums[i + 2]), sums[i + 1], -1)
        return all(
            same(mapped(mass, self.whole, lambda f: substitute(f, i + 1, mirror)), law.get(exchanged(x, i, i + 1), 0))
            for x, mass in law.items()
        )

    def read(self, f: Poly) -> Poly:
        """From the residues p_1, …, p_(n−1) to their prefix sums."""
        for a in range(2, self.n):
            f = substitute(f, a, {variable(a): 1, variable(a - 1): -1})
        return f

    def form(self, f: Poly, simplex: int) -> tuple[Poly, list[int]]:
        """f in the barycentric coordinates of an alcove, and those coordinates."""
        return self.simplices[simplex].barycentric(f), self.simplices[simplex].coordinates

    def derivative(self, duty: Obligation, piece: Region, allowance: int) -> Number:
        """The rate of change along the obligation's transfer, plus the allowance."""
        law = self.law(piece)
        value: Number = sum(mass for chosen, mass in law.items() if overlap(chosen, duty.members) >= duty.threshold)
        if duty.over is not None:
            demand(self.has_full_support, "a ratio of probabilities needs a rule with full support")
            one = Symbol(piece, constant(1))
            value = divide(one * value, one * law[duty.over])
        # s_a sums the parties before a, so it moves if just one of the two is among them.
        direction = {a: int(duty.gainer < a) - int(duty.loser < a) for a in range(1, self.n)}
        return slope(value, direction) + allowance


def limit_on_facet(x: Number, facet: Region, a: int, value: Poly) -> Number:
    """The limit of a formula as variable a tends to the value that it has on the facet.

    In the distance from the facet, each polynomial has a lowest power, its order, and that term decides.
    """
    if not isinstance(x, Symbol):
        return x

    def lowest(f: Poly) -> tuple[int, Poly]:
        f = substitute(f, a, plus(value, {variable(a): 1}))
        order = min(exponent(monomial, a) for monomial in f)
        return order, {monomial - order * variable(a): c for monomial, c in f.items() if exponent(monomial, a) == order}

    excess, top = lowest(x.top)
    quotient = Symbol(facet, top)
    for divisor in x.bottom.elements():
        order, term = lowest(dict(divisor))
        excess, quotient = excess - order, divide(quotient, Symbol(facet, term))
    demand(excess >= 0, "the rule is not continuous")
    return 0 if excess else quotient

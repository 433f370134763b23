"""Regions of residues, and the signs that polynomials have on them.

The coordinates are the prefix sums s_0 = 0, s_1, …, s_n = k of the residues. Every region here is cut out
by integer bounds on differences s_a − s_b, so its vertices are integer points.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import accumulate, combinations, pairwise, permutations, product

from monoverify.checker.polynomials import Poly, common_sign, constant, degree, plus, substitute, total_degree, variable

Vertex = tuple[int, ...]
Divisor = frozenset[tuple[int, int]]
"""The terms of a polynomial that stands in a denominator."""


class Region:
    """The relative interior of a face of the polytope of residues, or of a face of an alcove.

    Each prefix sum is a constant away from the first that moves with it, its leader. The leaders other
    than s_0 are the variables: they vary freely, so a polynomial in them that vanishes here is 0.
    """

    def __init__(self, vertices: Iterable[Vertex]) -> None:
        self.vertices = sorted(vertices)
        self.n = len(self.vertices[0]) - 1
        self.leader = [
            next(b for b in range(a + 1) if len({v[a] - v[b] for v in self.vertices}) == 1) for a in range(self.n + 1)
        ]
        self.variables = sorted(set(self.leader) - {0})
        self.pattern = [{v[i + 1] - v[i] for v in self.vertices} for i in range(self.n)]
        """For each party, its residues at the vertices: {0}, {1}, or {0, 1} if it is fractional here."""
        self.divisor_signs: dict[Divisor, int] = {}
        """The sign here of each polynomial that a symbol has been divided by."""

    def shifted(self, leader: int, amount: int) -> Poly:
        """s_leader + amount."""
        return plus({variable(leader): 1} if leader else {}, constant(amount))

    def residues(self) -> list[Poly]:
        first = self.vertices[0]
        sums = [self.shifted(b, first[a] - first[b]) for a, b in enumerate(self.leader)]
        return [plus(high, low, -1) for low, high in pairwise(sums)]

    def values(self, f: Poly) -> list[int]:
        """A linear polynomial at the vertices."""
        return [f.get(0, 0) + sum(f.get(variable(a), 0) * v[a] for a in self.variables) for v in self.vertices]

    @cached_property
    def coordinates(self) -> list[int]:
        """The variable that `barycentric` uses for each vertex of a simplex."""
        return [0] + [next(a for a in self.variables if v[a] > u[a]) for u, v in pairwise(self.vertices)]

    def barycentric(self, f: Poly) -> Poly:
        """f as a form in the barycentric coordinates of a simplex.

        From the least vertex, each next one raises a single leader by 1. Variable 0 is the sum of all
        coordinates, and a leader is its first value times that, plus the coordinates from its rise on.
        """
        d, first = degree(f), self.vertices[0]
        f = {monomial + (d - total_degree(monomial)) * variable(0): c for monomial, c in f.items()}
        for a in self.variables:
            if first[a]:
                f = substitute(f, a, {variable(a): 1, variable(0): first[a]})
        for a, b in pairwise(self.coordinates):
            f = substitute(f, a, {variable(a): 1, variable(b): 1})
        return f

    def sign(self, f: Poly) -> int | None:
        """The sign that f has throughout, or None if none is evident.

        A point here is a mean of the vertices with positive weights. So a linear polynomial has the common
        sign of its values at the vertices, and a form in those weights the common sign of its coefficients.
        """
        if degree(f) <= 1:
            return common_sign(self.values(f))
        is_simplex = len(self.vertices) == len(self.variables) + 1
        return common_sign(self.barycentric(f).values()) if is_simplex else None

    def facets(self) -> Iterator[tuple[Region, int, Poly]]:
        """Each facet, with the variable that it fixes and the value that it gives that variable."""
        for b, a in combinations([0, *self.variables], 2):
            for extreme in (min, max):
                gap = extreme(v[a] - v[b] for v in self.vertices)
                facet = Region(v for v in self.vertices if v[a] - v[b] == gap)
                if len(facet.variables) == len(self.variables) - 1:
                    yield facet, a, self.shifted(b, gap)


def faces(n: int, k: int) -> Iterator[Region]:
    """The faces of the polytope of residues with sum k, but for its vertices: each residue is 0, 1 or free."""
    for pattern in product(((0,), (1,), (0, 1)), repeat=n):
        vertices = [tuple(accumulate(x, initial=0)) for x in product(*pattern) if sum(x) == k]
        if len(vertices) > 1:
            yield Region(vertices)


def alcoves(n: int, k: int) -> Iterator[Region]:
    """The simplices that tile that polytope.

    There is one for each order, from largest to least, of the fractional parts of s_1, …, s_(n−1). The floor
    rises from s_(a−1) to s_a just where the fractional part falls, and once more at s_n = k.
    """
    for order in permutations(range(1, n)):
        wraps = [a > 1 and order.index(a) > order.index(a - 1) for a in range(n)]
        if sum(wraps) == k - 1:
            floors = [*accumulate(map(int, wraps)), k]
            yield Region(tuple(s + 1 if a in order[:m] else s for a, s in enumerate(floors)) for m in range(n))


def cells(simplices: list[Region]) -> Iterator[Region]:
    """The faces of the alcoves, but for their vertices."""
    spans = {
        span
        for simplex in simplices
        for size in range(2, len(simplex.vertices) + 1)
        for span in combinations(simplex.vertices, size)
    }
    return map(Region, sorted(spans))

"""The simplex of residues with sum k, its faces, and its alcoves and their cells."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import accumulate, combinations, pairwise, permutations, product
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mpoly_ctx

from monoverify.exact.numbers import ZERO, floor

Polynomial: TypeAlias = Any
"""A FLINT polynomial with rational coefficients."""

Vertex: TypeAlias = tuple[int, ...]


@cache
def ring(letter: str, n: int) -> Any:
    """The polynomials in, say, p1, …, pn."""
    return fmpq_mpoly_ctx.get([f"{letter}{i + 1}" for i in range(n)], "lex")


@dataclass(frozen=True)
class Region:
    """The relative interior of the convex hull of some 0/1 vectors, all with the same sum.

    Every region here is cut out by integer bounds on sums of consecutive residues. Its vertices are in
    increasing order, which for an alcove is the order in which its barycentric coordinates are numbered.
    """

    vertices: tuple[Vertex, ...]

    @classmethod
    def of(cls, vertices: Iterable[Vertex]) -> Region:
        return cls(tuple(sorted(vertices)))

    def __reduce__(self) -> tuple[type[Region], tuple[Any, ...]]:
        return Region, (self.vertices,)  # the cached polynomials cannot travel to a worker

    @property
    def n(self) -> int:
        return len(self.vertices[0])

    @property
    def k(self) -> int:
        return sum(self.vertices[0])

    @cached_property
    def _prefix_sums(self) -> list[tuple[int, ...]]:
        """For each length of prefix, its sum at each vertex."""
        return list(zip(*(accumulate(vertex, initial=0) for vertex in self.vertices), strict=True))

    def span(self, start: int, stop: int) -> list[int]:
        """The sum of p[start:stop] at each vertex."""
        return [b - a for a, b in zip(self._prefix_sums[start], self._prefix_sums[stop], strict=True)]

    @cached_property
    def _anchors(self) -> list[int]:
        """For each prefix, the shortest whose sum differs from its own by a constant."""
        shapes = [tuple(x - sums[0] for x in sums) for sums in self._prefix_sums]
        return [shapes.index(shape) for shape in shapes]

    @property
    def dimension(self) -> int:
        return len(set(self._anchors)) - 1

    @property
    def is_simplex(self) -> bool:
        return len(self.vertices) == self.dimension + 1

    @cached_property
    def settled(self) -> tuple[int | None, ...]:
        """Each residue if it is 0 or 1 throughout, else None."""
        return tuple(xs[0] if len(set(xs)) == 1 else None for xs in zip(*self.vertices, strict=True))

    @cached_property
    def hull(self) -> list[Polynomial]:
        """The residues as linear polynomials in those of them that are free on this region."""
        p, sums = ring("p", self.n), [ring("p", self.n).constant(0)]
        for i, anchor in enumerate(self._anchors[1:]):
            sums.append(sums[i] + p.gen(i) if anchor == i + 1 else sums[anchor] + self.span(anchor, i + 1)[0])
        return [b - a for a, b in pairwise(sums)]

    @cached_property
    def centre(self) -> list[Any]:
        return self.point([fmpq(1)] * len(self.vertices))

    def point(self, weights: Sequence[Any]) -> list[Any]:
        """The average of the vertices with these weights."""
        total = sum(weights)
        return [sum(w * x for w, x in zip(weights, xs, strict=True)) / total for xs in zip(*self.vertices, strict=True)]

    def facets(self) -> dict[Region, tuple[int, int, int]]:
        """Each facet, with a range of parties and the value that their sum has on it."""
        found: dict[Region, tuple[int, int, int]] = {}
        for start, stop in combinations(sorted(set(self._anchors)), 2):
            values = self.span(start, stop)
            for extreme in (min(values), max(values)):
                facet = Region(tuple(v for v, x in zip(self.vertices, values, strict=True) if x == extreme))
                if facet.dimension == self.dimension - 1:
                    found.setdefault(facet, (start, stop, extreme))
        return found

    def contains(self, point: Sequence[Any]) -> bool:
        """Whether the point, whose sum is k, is in the closure."""
        spans = ((self.span(a, b), sum(point[a:b])) for a, b in combinations(range(self.n), 2))
        return all(min(values) <= total <= max(values) for values, total in spans)

    def barycentric(self, form: Polynomial) -> Polynomial:
        """A `homogenised` polynomial in the barycentric coordinates of this simplex."""
        coordinates = ring("t", len(self.vertices))
        t, zero = coordinates.gens(), coordinates.constant(0)
        p = [sum((t[m] for m, v in enumerate(self.vertices) if v[i]), zero) for i in range(self.n)]
        return form.compose(*p, sum(t), ctx=coordinates)


def homogenised(f: Polynomial) -> Polynomial:
    """f with one more variable, standing for 1, that brings every term up to the same degree."""
    degree = f.total_degree()
    return ring("p", f.context().nvars() + 1).from_dict({(*m, degree - sum(m)): c for m, c in f.terms()})


def faces(n: int, k: int) -> Iterator[Region]:
    """The faces of {p ∈ [0, 1]ⁿ : Σp = k} that are more than a point, the whole of it first."""
    for pattern in product((None, 1, 0), repeat=n):
        free = [i for i, x in enumerate(pattern) if x is None]
        if 0 < (left := k - pattern.count(1)) < len(free):
            ups = combinations(free, left)
            yield Region.of(tuple(int(x == 1 or i in up) for i, x in enumerate(pattern)) for up in ups)


def interior(n: int, k: int) -> Region:
    return next(faces(n, k))


@cache
def alcoves(n: int, k: int) -> tuple[Region, ...]:
    """The simplices on which the prefix sums have fixed floors and a fixed order of fractional parts.

    They are listed by that order, from the largest part to the least, lexicographically.

    >>> len(alcoves(6, 3)), len(alcoves(7, 3))
    (66, 302)
    """
    found = []
    for order in permutations(range(n - 1)):
        rank = {prefix: place for place, prefix in enumerate(order)}
        vertex = [0, *(int(rank[i] > rank[i - 1]) for i in range(1, n - 1)), 1]
        if sum(vertex) == k:
            vertices = [tuple(vertex)]
            for i in order:  # raising one prefix sum moves a seat one party to the left
                vertex[i], vertex[i + 1] = 1, 0
                vertices.append(tuple(vertex))
            found.append(Region(tuple(vertices)))
    return tuple(found)


def cell_around(point: Sequence[Any]) -> Region:
    """The face of an alcove that has the point inside it. Its vertices are the sets that systematic rounding draws."""
    sums = list(accumulate(point, initial=ZERO))
    shifts = {-total % 1 for total in sums}
    return Region.of(tuple(floor(b + u) - floor(a + u) for a, b in pairwise(sums)) for u in shifts)


def cells(n: int, k: int) -> Iterator[Region]:
    """The alcoves and all their faces that are more than a point, largest first."""
    for size in range(n, 1, -1):
        yield from map(Region, sorted({c for alcove in alcoves(n, k) for c in combinations(alcove.vertices, size)}))

"""Each job beside its peer, with the target and the test that their answers agree."""

import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from importlib.util import find_spec
from random import Random
from typing import Any

import numpy as np

import monoverify as mv
from benchmarks import peers
from benchmarks.measuring import Timed


@dataclass(frozen=True)
class Job:
    """`compare` takes both answers, and gives whether they agree and a remark. `target` is peer's time ÷ ours."""

    name: str
    ours: Callable[[], Any]
    peer: Callable[[], Any] | None = None
    target: float = 0
    compare: Callable[[Any, Any], tuple[bool, str]] = lambda ours, theirs: (ours == theirs, "")
    repeats: int = 5
    peer_repeats: int = 3
    peer_cap: float = 600
    absent: str = ""


def residues(n: int, k: int, digits: int = 6, most: float = 0.98, seed: int = 1) -> list[Fraction]:
    """Decimals spread over (1 − most, most), with sum k."""
    random, whole = Random(seed), 10**digits
    low, high = round(whole * (1 - most)), round(whole * most)
    parts = [random.randint(low, high) for _ in range(n)]
    while excess := sum(parts) - k * whole:
        i = random.randrange(n)
        parts[i] = max(low, min(high, parts[i] - max(-whole // 9, min(whole // 9, excess))))
    return [Fraction(x, whole) for x in parts]


def election(n: int) -> tuple[list[int], int, int]:
    """Votes of up to seven digits, a house of nine seats a party, and a coalition of the first half."""
    random = Random(n)
    return [random.randrange(10**4, 10**7) for _ in range(n)], 9 * n, n // 2


def joint(rule: str, p: list[Fraction]) -> Timed:
    start = time.perf_counter()
    matrix = mv.joint(rule, p).joint
    return Timed(time.perf_counter() - start, np.array([[float(x) for x in row] for row in matrix]))


def r_error(tolerance: float | None, ours: Any, theirs: Any) -> tuple[bool, str]:
    """Ours must have the right row sums. With no tolerance, R is known to be wrong and is only reported."""
    error, rows_add_up = np.abs(ours - theirs).max(), np.allclose(ours.sum(axis=1), np.trace(ours) * ours.diagonal())
    return rows_add_up and error < (
        tolerance or np.inf
    ), f"R's largest error {error:.1e}, least entry {theirs.min():.3g}"


def mass_function(rule: str, p: list[Fraction]) -> dict[tuple[int, ...], Any]:
    return {tuple(int(label) - 1 for label in chosen): mass for chosen, mass in mv.pmf(rule, p).pmf.items()}


def seat_law(votes: list[int], house: int, members: int) -> Timed:
    start = time.perf_counter()
    law = mv.seats(votes, house, coalition=range(1, members + 1)).law
    return Timed(time.perf_counter() - start, {seats: float(x) for seats, x in law.items()})


def within_sampling_error(ours: Any, theirs: Any) -> tuple[bool, str]:
    gap = peers.tails_differ_by(ours, theirs)
    return gap < 0.007, f"simulated tails off by {gap:.1e}"  # exceeded by chance about once in 10,000


def polynomial(n: int, k: int) -> Timed:
    """The answer is its value at w = (1, …, n)."""
    start = time.perf_counter()
    slope = mv.derivative("conditional-poisson", n, k)
    return Timed(time.perf_counter() - start, slope.at(range(1, n + 1)).polynomial)


def proves(n: int, k: int) -> bool:
    return mv.prove("selection", "sampford", n, k).verdict == "holds"


def searches(jobs: int) -> Any:
    return mv.search("selection", "sampford", 6, 3, trials=60_000, jobs=jobs).to_json()


def answers(verdict: str, axioms: str, n: int, voters: int, house: int, **options: Any) -> Timed:
    """CPU time, the checker's included. There is no answer unless it is the known verdict, with a short proof."""
    start = time.process_time()
    result = mv.exists(*axioms.split(), n=n, voters=voters, house=house, **options)
    is_right = result.verdict == verdict and (verdict == "possible" or len(result.elections) <= 5)
    return Timed(time.process_time() - start, verdict if is_right else None)


KNOWN_ANSWERS = (
    ("possible", "strong-selection", 4, 6, 2),
    ("impossible", "strong-selection", 4, 8, 2),
    ("possible", "vote-count-threshold", 4, 4, 2),
    ("impossible", "vote-count-threshold", 4, 5, 2),
    ("impossible", "pairwise-threshold", 4, 8, 2),
    ("possible", "threshold house-coupling", 4, 12, 12),
    ("impossible", "threshold house-coupling", 8, 12, 6),
    ("possible", "threshold house-monotonicity", 6, 30, 3),
    ("possible", "threshold house-monotonicity", 7, 24, 3),
)


def process(*arguments: str) -> int:
    return subprocess.run([sys.executable, *arguments], stdout=subprocess.DEVNULL).returncode


def all_jobs() -> Iterator[Job]:
    no_r = "" if peers.has_r() else "R with the package sampling is not installed"
    for name, rule, function, p, target, tolerance in (
        ("sampford-joint, where R is right", "sampford", "UPsampfordpi2", residues(200, 100, most=0.6), 1, 1e-6),
        (
            "sampford-joint, where R is wrong",
            "sampford",
            "UPsampfordpi2",
            residues(200, 100, most=0.8, seed=2),
            1,
            None,
        ),
        ("conditional-poisson-joint", "conditional-poisson", "UPmaxentropypi2", residues(200, 100), 0.1, 1e-6),
    ):
        peer = partial(peers.r_matrix, function, p)
        yield Job(name, partial(joint, rule, p), peer, target, partial(r_error, tolerance), peer_repeats=5, absent=no_r)
    for rule, target in ("pipage", 500), ("systematic", 50):
        p = residues(7, 3)
        ours = partial(mass_function, f"{rule}-shuffled", p)
        yield Job(f"shuffled {rule}, n = 7", ours, partial(peers.all_orders, rule, p), target)
    yield Job("shuffled pipage, n = 12", partial(mass_function, "pipage-shuffled", residues(12, 6)), repeats=1)
    for n in 50, 500, 2000:
        ours, peer = (partial(function, *election(n)) for function in (seat_law, peers.simulated_law))
        yield Job(f"seat-law, {n} parties", ours, peer, 1, within_sampling_error)
    no_sympy = "" if find_spec("sympy") else "sympy is not installed"
    for size in (4, 2), (6, 3):  # sympy finishes only the first, which shows that the two compute the same thing
        ours, peer = (partial(function, *size) for function in (polynomial, peers.sympy_determinant))
        yield Job("polynomial ({},{})".format(*size), ours, peer, 100, peer_repeats=1, peer_cap=60, absent=no_sympy)
    yield Job("polynomial (8,3)", partial(polynomial, 8, 3), repeats=3)
    yield Job("polynomial (9,3)", partial(polynomial, 9, 3), repeats=1)
    yield Job("prove (7,3)", partial(proves, 7, 3), partial(peers.alcove_by_alcove, 7, 3), 10, peer_repeats=1)
    yield Job("prove (8,4)", partial(proves, 8, 4), repeats=3)
    yield Job("search, two workers", partial(searches, 2), partial(searches, 1), 1.7, repeats=3)
    check = "-m monoverify check selection sampford --before 0.1,0.9,0.1,0.9,0.1,0.9 --after 0.1,0.7,0.1,0.6,0.7,0.8"
    ours, peer = partial(process, *check.split()), partial(process, "-c", "import sympy")
    yield Job("check, whole process", ours, peer, 1, repeats=9, peer_repeats=9, absent=no_sympy)
    for known in KNOWN_ANSWERS:
        yield Job("exists {1} ({2},{3},{4}): {0}".format(*known), partial(answers, *known), repeats=1)
    disjoint = partial(answers, "possible", "pairwise-threshold", 5, 8, 2, disjoint=True)
    yield Job("exists pairwise-threshold --disjoint (5,8,2): possible", disjoint, repeats=1)

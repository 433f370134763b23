"""What a rule does on fixed inputs of one size. Checkpoints hold digests of this, so the inputs must not change."""

import hashlib
import time
from itertools import count
from random import Random
from typing import NamedTuple

from gmpy2 import mpq

from monoverify.exact.numbers import Rational
from monoverify.model.rule import Rule
from monoverify.support.errors import InputError

_DENOMINATORS = (2, 10**6, 4, 10**13, 3, 100, 5, 10)
"""Small ones give ties and zeros; large ones give residues in general position, and close to 0 and 1."""

FEWEST, MOST = 3 * len(_DENOMINATORS), 128
SECONDS = 0.25
"""The fewest probes have each denominator plain, with a tie and with a zero. More are taken for so long."""


class Behaviour(NamedTuple):
    """A digest of the laws at the first so many probes of one size."""

    probes: int
    digest: str


def observe(rule: Rule, n: int, k: int, probes: int | None = None) -> Behaviour:
    """Run the rule on this many probes, or on as many as are quick."""
    digest, stop = hashlib.sha256(), time.monotonic() + SECONDS
    for number in count():
        is_out_of_time = probes is None and number >= FEWEST and time.monotonic() > stop
        if is_out_of_time or number == (probes or MOST):
            break
        digest.update(_law(rule, probe(n, k, number)).encode())
    return Behaviour(number, digest.hexdigest()[:16])


def probe(n: int, k: int, number: int) -> list[Rational]:
    """Residues of n parties. Their sum is k, or now and then one off, as when a quota passes an integer."""
    random = Random(f"{n} {k} {number}")

    def below(bound: int) -> int:
        return int(random.random() * bound)  # the one method whose sequence Python promises to keep

    turn, kind = divmod(number, len(_DENOMINATORS))
    if turn % 8 == 7:
        k = min(n - 1, max(1, k + (-1, 1)[below(2)]))
    whole = _DENOMINATORS[kind]
    while k * whole > n * (whole - 1):
        whole += 1
    votes = [(k * whole + i) // n for i in range(n)]
    for _ in range(3 * n):
        gainer, loser = below(n), below(n)
        room = min(whole - 1 - votes[gainer], votes[loser])
        left = below(room + 1) // 10 ** (below(10) if whole > 10**6 else 0)
        votes[gainer] += room - left
        votes[loser] -= room - left
    residues = [mpq(x, whole) for x in votes]
    i, j = below(n), below(n)
    if turn % 4 == 1:  # a tie
        residues[i] = residues[j] = (residues[i] + residues[j]) / 2
    elif turn % 4 == 2 and i != j and residues[i] + residues[j] < 1:  # a zero
        residues[i], residues[j] = mpq(0), residues[i] + residues[j]
    return residues


def _law(rule: Rule, p: list[Rational]) -> str:
    try:
        masses = rule.masses(p, int(sum(p)), check_marginals=False)
    except InputError:
        return "fails\n"
    return " ".join(f"{chosen}:{mass}" for chosen, mass in sorted(masses.items())) + "\n"

"""Facts about the built-in rules that the paper does not state, and that the rule-by-axiom table rests on."""

from itertools import accumulate, combinations
from random import Random
from typing import Any

from monoverify.axioms.registry import check
from monoverify.claims.farkas import Constraint, implied, unknowns
from monoverify.claims.model import ALL_N, NOT_IN_THE_PAPER, Depth, Findings, Step
from monoverify.rules.registry import ROUNDING_RULES
from monoverify.rules.systematic import SYSTEMATIC
from monoverify.symbolic.regions import Region, alcoves
from monoverify.symbolic.symbols import Symbol, formulas
from monoverify.verdicts import Verdict

SAMPLES = 12

_ALL = tuple(rule.name for rule in ROUNDING_RULES)
BY_DEFINITION = {
    "quota": (_ALL, "each rule sees only the parties with a positive residue"),
    "ex-ante-proportionality": (
        _ALL,
        "the marginals are the rules' authors' theorems: Madow, Deville and Tillé, Chen, Dempster and Liu, "
        "Sampford, Brewer, Tillé",
    ),
    "neutrality": (
        tuple(name for name in _ALL if name not in ("systematic", "pipage")),
        "no definition but those two refers to the order of the parties",
    ),
    "full-support": (
        ("conditional-poisson", "sampford", "brewer", "pipage-shuffled"),
        "the first three have positive weights; shuffled pipage can reach any set T, by always letting the "
        "fractional party meet one from the other side of T, of which the remaining sum shows there is one",
    ),
}
"""For each axiom, the rules that have it and the reason."""


def basic_properties(depth: Depth) -> Findings:
    random = Random(0)
    elections = [
        ([random.randint(1, 99) for _ in range(random.randint(3, 5))], random.randint(1, 9)) for _ in range(SAMPLES)
    ]
    steps = []
    for axiom, (rules, reason) in BY_DEFINITION.items():
        verdicts = (check(axiom, rule, votes, house=house).verdict for rule in rules for votes, house in elections)
        statement = (
            f"{axiom} holds on {SAMPLES} seeded elections for {'all nine rules' if rules == _ALL else ', '.join(rules)}"
        )
        steps += [Step.written(f"{axiom}: {reason}"), Step(statement, "samples", set(verdicts) == {Verdict.HOLDS})]
    scope = "all n by the definitions and the literature; only samples are computed"
    return Findings(NOT_IN_THE_PAPER, "by definition; samples agree", scope, tuple(steps))


def _has_closed_form(alcove: Region) -> bool:
    law, p = formulas(SYSTEMATIC, alcove), [Symbol(alcove, f) for f in alcove.hull]
    for chosen in combinations(range(alcove.n), alcove.k):
        gaps: list[Any] = list(accumulate((x - (i in chosen) for i, x in enumerate(p)), initial=0))
        if max(1 - (max(gaps) - min(gaps)), 0) != law.get(chosen, 0):
            return False
    return True


def systematic_lipschitz(depth: Depth) -> Findings:
    inside_up, inside_down, outside_up, outside_down = parts = unknowns("in+ in- out+ out-")
    given = [Constraint(f"part {i + 1} ≥ 0", part) for i, part in enumerate(parts)]
    given.append(Constraint("equal sums", inside_up - inside_down + outside_up - outside_down, "="))
    norm, change = sum(parts), inside_up - inside_down
    steps = (
        Step(
            "P[S = T] = (1 − range)⁺, where range is the largest less the least prefix sum of p − 1_T",
            "n ≤ 5",
            all(_has_closed_form(alcove) for n in range(2, 6) for k in range(1, n) for alcove in alcoves(n, k)),
        ),
        implied(
            "a sum of consecutive residues changes by at most ½ ‖p − p′‖₁",
            ALL_N,
            given,
            norm - 2 * change,
            norm + 2 * change,
        ),
        Step.written(
            "T is selected when the shift keeps every prefix sum of p − 1_T in one unit interval; the range is "
            "the largest such consecutive sum, so it moves no more; an average over orders keeps the bound"
        ),
    )
    scope = "the closed form for n ≤ 5, the linear step for all n; the rest by the written argument"
    return Findings(NOT_IN_THE_PAPER, "closed form n ≤ 5; bound all n", scope, steps)

"""The theorems whose steps are linear: the Lipschitz bound, Grimmett's method for pairs, and three parties."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, combinations
from typing import Any

from monoverify.claims import inputs
from monoverify.claims.algebra import a_share_falls_only_if_the_total_rises, for_all_n, free, is_combination
from monoverify.claims.farkas import Constraint, Linear, UnknownLaw, implied, total, unknowns
from monoverify.claims.model import ALL_N, Depth, Findings, Reading, Step
from monoverify.exact.parties import read_vector
from monoverify.prover.proving import prove
from monoverify.verdicts import Verdict


def _one_transfer(n: int, k: int) -> Step:
    """The first two cases of the lemma, with an unknown for every set."""
    (delta,), p = unknowns("δ"), unknowns(" ".join(f"p{i + 1}" for i in range(n)))
    x, y = UnknownLaw("x", p, k), UnknownLaw("y", [p[0] + delta, p[1] - delta, *p[2:]], k)
    gains = {a: (y.masses[a] - x.masses[a]) * (1 if 0 in a else -1) for a in x.masses if (0 in a) != (1 in a)}
    given = [*x.constraints, *y.constraints, *(Constraint(f"monotone at {sorted(a)}", g) for a, g in gains.items())]
    return implied("", "", given, 2 * delta - total(gains.values()))


def lipschitz(depth: Depth) -> Findings:
    delta, one, rest, two, both, there, back, up, down = unknowns("δ T others two both there back up down")
    marginals = [
        Constraint("marginal 1 gains δ", one + rest + both - delta, "="),
        Constraint("marginal 2 loses δ", two + both + delta, "="),
    ]
    monotone = [
        Constraint("T gains", one),
        Constraint("the others with 1 gain", rest),
        Constraint("those with 2 lose", -two),
    ]
    detour = [Constraint("first leg ≥ 0", there), Constraint("first leg ≤ 2δ", 2 * delta - there)]
    detour += [Constraint("second leg ≤ 0", -back), Constraint("second leg ≥ −2δ", back + 2 * delta)]
    sizes = [(n, k) for n in range(2, depth.prover + 1) for k in range(1, n)]
    steps = (
        implied("a set with party 1 and without 2 gains at most 2δ", ALL_N, marginals + monotone, 2 * delta - one),
        implied("the sets with 2 and without 1 together lose at most 2δ", ALL_N, marginals + monotone, two + 2 * delta),
        Step(
            "the same with an unknown for every set, in place of those sums",
            f"n ≤ {depth.prover}",
            all(_one_transfer(n, k).passed for n, k in sizes),
        ),
        implied(
            "any other set, by a detour over a third party, moves by at most 2δ, as the two legs have opposite signs",
            ALL_N,
            detour,
            2 * delta - there - back,
            2 * delta + there + back,
        ),
        implied(
            "transfers that add up to the total rise move a probability by at most ‖p − p′‖₁",
            ALL_N,
            [Constraint("equal sums", up - down, "=")],
            up + down - 2 * up,
        ),
        Step.written("any change is a chain of transfers, each cut short enough for its detour to stay in [0, 1)"),
    )
    scope = "the linear steps for all n; the chain of transfers by the written argument"
    return Findings("|ΔP| ≤ ‖p − p′‖₁", "Farkas, all n", scope, steps)


def _hypotheses(changes: Sequence[Any]) -> list[Any]:
    """What the shift lemma needs to be nonnegative, of changes of length that sum to 0."""
    a, b, c, d, e = changes
    return [-a, b, -c, d, -e, a + b + c + d + e, -(a + b + c + d + e)]


def _shift_lemma() -> Iterator[Step]:
    old, new = unknowns("A B C D E"), unknowns("A′ B′ C′ D′ E′")
    a, b, c, d, _ = changes = [y - x for x, y in zip(old, new, strict=True)]
    given = [Constraint(f"hypothesis {i + 1}", form) for i, form in enumerate(_hypotheses(changes))]
    for name, case, shift in (
        ("b ≤ −c, with u₀ = −a", -c - b, -a),
        ("b ≥ −c, with u₀ = −a − b − c", b + c, -a - b - c),
    ):
        known = [*given, Constraint("the case", case)]
        four = -(shift + a), shift + a + b, -(shift + a + b + c), shift + a + b + c + d
        yield implied(f"the shift lemma's four inequalities in case {name}", ALL_N, known, *four)
        ends, shifted = list(accumulate(old)), list(accumulate(new, initial=shift))[1:]
        contained = ends[0] - shifted[0], shifted[1] - ends[1], ends[2] - shifted[2], shifted[3] - ends[3]
        yield implied("so, with signed changes of length, B ⊆ B′ and D ⊆ D′", ALL_N, known, *contained)


def grimmett_pairs(depth: Depth) -> Findings:
    steps = (
        *_shift_lemma(),
        Step.written(
            "lining up quotas from any offset is Grimmett's method, and a longer interval holds no fewer integers"
        ),
        Step(
            "independently, the prover shows it where every coalition or its complement is a pair or less",
            "n ≤ 5",
            all(
                prove("threshold", "systematic", n, progress=depth.progress).verdict is Verdict.HOLDS
                for n in range(2, 6)
            ),
        ),
    )
    old, new = (read_vector(lengths, "lengths")[1] for lengths in inputs.GRIMMETT_FIGURE[:2])
    reading = Reading(
        "the shift lemma is applied to the absolute changes of length",
        min(_hypotheses([abs(y - x) for x, y in zip(old, new, strict=True)])) >= 0,
        "it needs the signed changes; in the paper's own figure the absolute ones miss its hypotheses",
    )
    scope = "the shift lemma for all n, the whole statement for n ≤ 5; the rest by the written argument"
    return Findings("|T| ≤ 2; absolute changes", "Farkas, all n; signed changes", scope, steps, (reading,))


def _forced_laws(k: int) -> Step:
    p = unknowns("p1 p2 p3")
    law = UnknownLaw("x", p, k)
    gaps: list[Linear] = [mass - (total(p[i] for i in a) - (k - 1)) for a, mass in law.masses.items()]
    statement = f"with k = {k} the marginals force P[S = A] = Σ_A p" + " − 1" * (k - 1)
    return implied(statement, "n = 3", law.constraints, *gaps, *(-gap for gap in gaps))


def three_parties(depth: Depth) -> Findings:
    coalitions = [set(t) for size in range(4) for t in combinations(range(3), size)]
    counts = [[len(t.intersection(a)) for a in combinations(range(3), k)] for t in coalitions for k in range(3)]
    inside, inside2, outside, outside2 = free("V V2 W W2")
    axioms = "selection", "pairwise-selection", "threshold"
    steps = (
        _forced_laws(1),
        _forced_laws(2),
        Step(
            "every coalition's seats take at most two neighbouring values",
            "n = 3",
            all(max(c) - min(c) <= 1 for c in counts),
        ),
        Step.written(
            "so its chance of θ seats is its total quota less θ − 1, cut to [0, 1], which rises with its share"
        ),
        for_all_n(
            "if a coalition's votes rise and the others' fall, its share rises",
            is_combination(
                inside2 * (inside + outside) - inside * (inside2 + outside2),
                lambda gain, loss, inside, outside: gain * outside + inside * loss,
                *(inside2 - inside, outside - outside2, inside, outside),
            ),
        ),
        for_all_n(
            "if T₁'s votes rise and its share falls, the total rises, so T₂'s share does not rise",
            a_share_falls_only_if_the_total_rises(),
        ),
        Step(
            f"independently, the prover shows {', '.join(axioms)} for this one rule",
            "n = 3",
            all(prove(axiom, "sampford", 3).verdict is Verdict.HOLDS for axiom in axioms),
        ),
    )
    scope = "every rule with three parties; that the tail rises with the total quota by the written argument"
    return Findings("one rule, monotone", "Farkas and prover, n = 3", scope, steps)

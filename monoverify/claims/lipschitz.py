"""The Lipschitz theorem, by its linear steps."""

from monoverify.claims.farkas import Constraint, UnknownLaw, implied, total, unknowns
from monoverify.claims.model import ALL_N, Depth, Findings, Step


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

"""The paper's conjecture: the Sampford method is threshold monotone. The proof is docs/sampford-threshold.md."""

from collections.abc import Iterator
from itertools import combinations
from random import Random

from monoverify.axioms.registry import check
from monoverify.exact.parties import Subset
from monoverify.exact.products import trial_mass
from monoverify.exact.profile import Profile
from monoverify.fast_paths.weighted import products
from monoverify.model.verdicts import Verdict
from monoverify.paper.claims.algebra import Size, at_every_size, for_all_n, free, is_combination
from monoverify.paper.claims.model import SAMPLES, Depth, Findings, Step
from monoverify.paper.claims.sampford_selection import Checks, Trial, denominator_checks, marginal_checks, weights_f
from monoverify.prover.proving import prove
from monoverify.prover.splitting import Moments, moments, sums_by_count, tail_quotient, terms
from monoverify.symbolic.regions import Polynomial, ring
from monoverify.symbolic.signs import is_nonnegative

ELECTIONS = 300


def _tails(weights: dict[Subset, Polynomial], members: int, k: int) -> dict[int, Polynomial]:
    """For t from 0 to k + 1, the weight of the sets with at least t of the first so many parties."""
    tails = {k + 1: 0 * next(iter(weights.values()))}
    for t in range(k, -1, -1):
        tails[t] = sum((w for a, w in weights.items() if sum(i < members for i in a) == t), tails[t + 1])
    return tails


def _identities(size: Size) -> Checks:
    n, k, p = size.n, size.k, size.p
    x, y, f, mirrored = p[0], p[-1], weights_f(p, k), weights_f(p[::-1], k)
    for members in range(1, n):
        sums = sums_by_count(p[1:-1], tuple(range(members - 1)), k)
        tails, opposite = _tails(f, members, k), _tails(mirrored, n - members, k)
        for t in range(k + 2):
            e = moments(sums, t)
            yield "(1) m_σ = m + x + y − 1", e.m_sigma == e.m + (x + y - 1) * e.one
            yield "(1) v = a + u − b + (x + y − 1) g", e.v == e.a + e.u - e.b + (x + y - 1) * e.g
            yield ("(2) gives the numerator and the denominator of P", tail_quotient(x, y, e) == (tails[t], tails[0]))
            yield (
                "δ < 0: with the parties reversed, the complement's tail at k − t + 1 is 1 − P",
                tails[t] + opposite[k - t + 1] == tails[0] == opposite[0],
            )


def _boundaries(size: Size) -> Checks:
    for i in range(size.n):
        rest = [*size.free[:i], *size.free[i + 1 :]]
        for value in (0, 1):
            whole = weights_f([*rest[:i], value, *rest[i:]], size.k)
            smaller = weights_f(rest, size.k - value)
            yield (
                f"at p_i = {value}, f is that of the other parties, with i {('never', 'always')[value]} selected",
                all(
                    w == (smaller[tuple(j - (j > i) for j in a if j != i)] if (i in a) == value else 0)
                    for a, w in whole.items()
                ),
            )
    yield from denominator_checks(size, Trial(size.p))
    yield from marginal_checks(size)


def _lemma_a(size: Size) -> Checks:
    middle, k = size.n - 2, size.k
    odds = ring("o", size.n).gens()
    weights = {r: w * odds[0] ** 0 for r, w in products(odds[:middle], k - 1).items()}
    for inside, j in ((inside, j) for inside in range(middle + 1) for j in range(middle)):
        everyone = _tails(weights, inside, k)
        without = _tails({r: w * (j not in r) for r, w in weights.items()}, inside, k)
        for t in range(1, k + 1):
            covariance = everyone[0] * without[t] - without[0] * everyone[t]
            on_edge = everyone[t - 1] - everyone[t] - without[t - 1] + without[t]
            if j < inside:
                yield ("Lemma A inside T: −Cov has no negative coefficient in the odds", is_nonnegative(-covariance))
            else:
                gap = without[0] * on_edge - covariance
                yield (
                    "Lemma A outside T: the bound less Cov has no negative coefficient in the odds",
                    is_nonnegative(gap),
                )


def _lemma_b(size: Size) -> Checks:
    p = size.free[1:-1]
    sets = [
        (r, trial_mass(p, r), sum(x for i, x in enumerate(p) if i not in r), sum(1 - p[i] for i in r))
        for r in combinations(range(len(p)), size.k - 1)
    ]
    for j, residue in enumerate(p):
        holding = sum(w * tau for r, w, tau, _ in sets if j in r)
        lacking = sum(w * sigma for r, w, _, sigma in sets if j not in r)
        yield (
            "Lemma B's exchange: (1 − p_j) E[τ 1{j ∈ R}] = p_j E[σ 1{j ∉ R}]",
            (1 - residue) * holding == residue * lacking,
        )


def _up_to_a_size(size: Size) -> Checks:
    for checks in (_boundaries, _identities, _lemma_a, _lemma_b):
        yield from checks(size)


def _identity_three() -> Iterator[Step]:
    x, y, m, g, a, b, u, reached, tau_reached, m_sigma = free("x y m g a b u q A ms")
    e = Moments(1, m, m + x + y - 1, g, a, b, u, a + u - b + (x + y - 1) * g, reached, tau_reached)
    top, bottom = tail_quotient(x, y, e)
    top_slope, bottom_slope = (f.derivative(0) - f.derivative(1) for f in (top, bottom))
    yield for_all_n(
        "(3) follows from (1) and (2) by the quotient rule",
        top_slope * bottom - top * bottom_slope == sum(terms(x, y, e).values()),
    )
    given = x, 1 - x, y, 1 - y, y - x, m, m_sigma, g, a, b, u
    combinations_of_the_given = (
        lambda x, not_x, y, not_y, delta, m, ms, g, a, b, u: m * (x + not_y) * b,
        lambda x, not_x, y, not_y, delta, m, ms, g, a, b, u: a * (delta * ms + x**2),
        lambda x, not_x, y, not_y, delta, m, ms, g, a, b, u: x**2 * (u + y**2 * g),
        lambda x, not_x, y, not_y, delta, m, ms, g, a, b, u: m * g * (not_x * not_y + x * delta),
    )
    later_terms = list(terms(x, y, e._replace(m_sigma=m_sigma)).items())[1:]
    for (name, term), combination in zip(later_terms, combinations_of_the_given, strict=True):
        yield for_all_n(f"{name} ≥ 0 when δ ≥ 0", is_combination(term, combination, *given))


def _conclusion() -> Iterator[Step]:
    x, y, m, v, c, p, out, edge, cov, tau_in, tau_out = free("x y m v C p out edge cov tau_in tau_out")
    sigma_out = tau_out + (x + y - 1) * out
    exchange = (1 - p) * tau_in - p * sigma_out  # 0, by the exchange identity
    yield for_all_n(
        "Lemma B follows from its exchange identity, σ − τ = x + y − 1, and τ ≥ p_j when j ∉ R",
        (1 - p) * (tau_in + tau_out) - (x + y) * p * out - exchange == tau_out - p * out,
    )
    yield for_all_n(
        "for j outside T, Lemmas A and B give (x + y) p_j Cov_j ≤ m (1 − p_j) Pr[j ∈ R, Z = t − 1]",
        is_combination(
            m * (1 - p) * edge - (x + y) * p * cov,
            lambda lemma_a, lemma_b, x, y, p, edge: (x + y) * p * lemma_a + edge * lemma_b,
            *(out * edge - cov, (1 - p) * m - (x + y) * p * out, x, y, p, edge),
        ),
    )
    yield for_all_n(
        "their sum (x + y) C ≤ m v gives δ C ≤ m v, whatever the sign of C",
        is_combination(
            (x + y) * (m * v - (y - x) * c),
            lambda summed, delta, x, m, v: delta * summed + 2 * x * m * v,
            *(m * v - (x + y) * c, y - x, x, m, v),
        ),
    )


def elections_hold(rule: str, count: int) -> bool:
    """Whether the axiom holds on so many seeded pairs of elections in which some lower quota changes."""
    random = Random(0)
    while count:
        n, house = random.randint(4, 9), random.randint(2, 30)
        before = [random.randrange(1, 10 ** random.randint(1, 4)) for _ in range(n)]
        after, coalition = list(before), random.sample(range(n), random.randint(1, n - 1))
        for _ in range(random.randint(1, 3)):
            i, j = random.choice(coalition), random.choice([j for j in range(n) if j not in coalition])
            amount = random.randint(0, min(after[j], sum(before) // house))
            after[i], after[j] = after[i] + amount, after[j] - amount
        if Profile.from_votes(before, house).lower_quotas != Profile.from_votes(after, house).lower_quotas:
            count -= 1
            if check("threshold", rule, before, after, house=house).verdict is not Verdict.HOLDS:
                return False
    return True


def threshold(depth: Depth) -> Findings:
    proofs = [prove("threshold", "sampford", n, progress=depth.progress) for n in range(2, depth.prover + 1)]
    steps = (
        *at_every_size(depth, _up_to_a_size),
        *_identity_three(),
        *_conclusion(),
        Step.written(
            "the reduction to one derivative; (1), (2), Lemma A and the exchange for larger n; the sum over j"
        ),
        Step(
            "independently, the prover shows the whole statement, alcove by alcove",
            f"n ≤ {depth.prover}",
            all(proof.verdict is Verdict.HOLDS for proof in proofs),
        ),
        Step(
            f"the statement holds on {ELECTIONS} seeded pairs of elections whose lower quotas change",
            SAMPLES,
            elections_hold("sampford", ELECTIONS),
        ),
    )
    scope = (
        f"(3), its signs and the last inequality for all n; the identities and Lemma A for n ≤ {depth.identities}; "
        f"the whole statement for n ≤ {depth.prover}; the rest by a written argument that a model derived in "
        "this project and that is not peer reviewed"
    )
    return Findings("conjecture", "unreviewed proof; its steps pass", scope, steps)

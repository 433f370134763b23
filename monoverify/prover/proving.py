"""Deciding an axiom for all residues of one size."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import islice, permutations

from monoverify import limits
from monoverify.axioms.comparing import CheckResult
from monoverify.axioms.registry import AxiomLike, get_relational
from monoverify.axioms.relational import Axiom
from monoverify.certificates.format import document
from monoverify.display import Block, Json, Table
from monoverify.errors import InputError
from monoverify.exact.numbers import seats_to_draw, whole_number
from monoverify.executors import Executor
from monoverify.progress import Progress, silent
from monoverify.prover.atlas import Atlas, WorkingAtlas
from monoverify.prover.ledger import Ledger
from monoverify.prover.obligations import Obligation, allowance, is_within_reach, obligations
from monoverify.prover.short_search import search_at
from monoverify.rules.base import Rule
from monoverify.rules.conditional_poisson import CONDITIONAL_POISSON
from monoverify.rules.registry import RuleLike, get_rule
from monoverify.symbolic.refuting import residues_where_negative, transfer_near
from monoverify.symbolic.symbols import OutOfReach, from_flint
from monoverify.verdicts import Decision, Verdict

PARTIES_LIMIT = 8
THRESHOLD_LIMIT = 7
"""Parties for the axioms with many more derivatives than selection has, and for conditional Poisson."""

_MANY_PIECES = 100
"""With more formulas than this to derive, a short search for a counterexample is worth running first."""

_LEADS = 8
"""Places where a proof fails that are examined for a counterexample."""


@dataclass(frozen=True)
class SizeProof:
    """What the proof for one k consists of."""

    k: int
    is_neutral: bool
    _ledger: Ledger = field(compare=False, repr=False)

    def summary(self) -> Json:
        witnesses = [sign[1] for sign in self._ledger.signs.values() if sign]
        return {
            "k": self.k,
            "neutral": self.is_neutral,
            "alcoves": len(self._ledger.simplices),
            "derivatives": len(self._ledger.duties),
            "factors": len(self._ledger.polynomials),
            "multipliers": sum(isinstance(w, int) and w > 0 for w in witnesses),
            "subdivisions": sum(isinstance(w, list) for w in witnesses),
        }


@dataclass(frozen=True, repr=False)
class ProofResult(Decision):
    """A proof, a counterexample, or `undecided` with the reason. `proved` has the sizes that were proved."""

    n: int
    k: int | None
    proved: tuple[SizeProof, ...]
    counterexample: CheckResult | None = None
    reason: str | None = None

    def blocks(self, exact: bool = False) -> list[Block]:
        blocks: list[Block] = [self._headline()]
        if self.counterexample is not None:
            return blocks + self.counterexample.blocks(exact)[1:]
        if self.reason is not None:
            blocks.append(self.reason)
        if summaries := [size.summary() for size in self.proved]:
            rows = [[("no", "yes")[x] if isinstance(x, bool) else f"{x:,}" for x in s.values()] for s in summaries]
            blocks += [
                "Proved by coefficients of one sign, denominators included:",
                Table(list(summaries[0]), rows, ">" * 7),
            ]
        if self.verdict is Verdict.HOLDS and self.axiom == "threshold":
            blocks += _LOWER_QUOTAS[: 1 + (len(self.proved) < self.n - 1)]
        return blocks

    def to_json(self) -> Json:
        found = {} if self.counterexample is None else self.counterexample.to_json()
        proved = [size.summary() for size in self.proved]
        return found | self._json_head() | {"n": self.n, "k": self.k, "proved": proved, "reason": self.reason}

    def _certificate(self) -> Json:
        if self.counterexample is not None:
            return self.counterexample.certificate()
        variables = self.n - (self.rule is not CONDITIONAL_POISSON)
        sizes = [{"seats": s.k, "neutral": s.is_neutral} | s._ledger.to_json(variables) for s in self.proved]
        return document("proof", **self._certificate_head(), parties=self.n, sizes=sizes)


_LOWER_QUOTAS = (
    "Lower quotas: the proof covers residues of 0 and 1, where a lower quota changes, and the law is continuous there.",
    "A change that carries a quota past an integer goes on at another k; leave out -k to cover every k at once.",
)


def prove(
    axiom: AxiomLike,
    rule: RuleLike,
    n: int,
    k: int | None = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress = silent,
) -> ProofResult:
    """Decide the axiom for all residues of n parties with sum k, or with any sum.

    >>> prove("selection", "sampford", 4, 2).verdict
    'holds'
    """
    found, chosen = get_relational(axiom), get_rule(rule)
    if chosen.is_near_rule:
        raise InputError(f"{chosen.name} is not a rounding rule, and a proof relies on the marginals; use search")
    n = whole_number(n, "n", 2)
    is_narrow = found.name == "selection" and chosen is not CONDITIONAL_POISSON
    most = min(PARTIES_LIMIT if is_narrow else THRESHOLD_LIMIT, chosen.max_parties or PARTIES_LIMIT)
    limits.require_at_most(n, most, f"parties in a proof of {found.name} for {chosen.name}")
    k = None if k is None else seats_to_draw(k, n)
    proved, reasons = list[SizeProof](), []
    with Executor(jobs, scheduler) as executor:
        for seats in [k] if k else range(1, n):
            outcome = _decide(found, chosen, n, seats, executor, progress)
            if isinstance(outcome, CheckResult):
                scope = f"this instance, with n = {n} and k = {seats}"
                return ProofResult(found.name, chosen, Verdict.VIOLATED, scope, n, k, tuple(proved), outcome)
            if isinstance(outcome, SizeProof):
                proved.append(outcome)
            else:
                reasons.append(f"At k = {seats} {outcome}.")
    if reasons:
        scope = f"neither proved nor refuted for n = {n}" + f" and k = {k}" * bool(k)
        return ProofResult(found.name, chosen, Verdict.UNDECIDED, scope, n, k, tuple(proved), None, " ".join(reasons))
    return ProofResult(found.name, chosen, Verdict.HOLDS, _scope(found, n, k), n, k, tuple(proved))


def _scope(axiom: Axiom, n: int, k: int | None) -> str:
    if not axiom.takes_votes:
        return f"all residues with n = {n} and " + (f"k = {k}" if k else "any k")
    if k is None:
        return f"all elections with n = {n} parties and any house size, whether or not lower quotas change"
    return f"all pairs of elections with n = {n} whose quotas lie in one closed unit box that leaves k = {k} seats"


def _decide(
    axiom: Axiom, rule: Rule, n: int, k: int, executor: Executor, progress: Progress
) -> SizeProof | CheckResult | str:
    short_search = cache(partial(search_at, axiom, rule, n, k, executor))
    try:
        if not is_within_reach(axiom):
            raise OutOfReach(f"the method does not extend to {axiom.name}")
        atlas = WorkingAtlas(n, k) if rule is CONDITIONAL_POISSON else Atlas(rule, n, k, closed=axiom.takes_votes)
        if atlas.pieces > _MANY_PIECES and (found := short_search()[0]) is not None:
            return found
        return _by_derivatives(axiom, rule, atlas, executor, progress)
    except OutOfReach as obstacle:
        progress(f"k = {k}: searching", 0, 1)
        found, trials = short_search()
        if found is not None:
            return found
        return f"there is no proof, since {obstacle}; and {trials:,} trials found no violation"


def _by_derivatives(
    axiom: Axiom, rule: Rule, atlas: Atlas | WorkingAtlas, executor: Executor, progress: Progress
) -> SizeProof | CheckResult:
    n, k = atlas.n, atlas.k
    ledger, duties = Ledger(atlas.simplices), obligations(axiom, n, k, atlas.is_neutral)

    def refutation(leads: Iterator[tuple[Obligation, int]]) -> CheckResult | None:
        for duty, place in islice((lead for lead in leads if lead[0].over is None), _LEADS):
            for p in residues_where_negative(ledger.sign_polynomial(duty, place), k, atlas.simplices[place]):
                if (found := transfer_near(axiom, rule, p, duty.gainer, duty.loser)) is not None:
                    return found
        return None

    for done, duty in enumerate(duties):
        progress(f"k = {k}: derivatives", done, len(duties))
        ledger.enter(duty, atlas.derivatives(duty, allowance(axiom)))
        if leads := [(duty, place) for place in ledger.falls_at_centre(duty)]:
            if (found := refutation(iter(leads))) is not None:
                return found
            raise OutOfReach("a derivative that it relies on is negative")
    ledger.settle_signs(executor, progress, f"k = {k}: alcoves")
    if any(ledger.unsettled()):
        if (found := refutation(ledger.unsettled())) is not None:
            return found
        raise OutOfReach("no multiplier or subdivision within the limits shows a derivative to be nonnegative")
    progress(f"k = {k}: boundaries", 0, 1)
    if jumps := list(islice(atlas.jumps(), _LEADS)):
        for facet in jumps:
            p = [from_flint(x) for x in facet.centre]
            for (i, j), arriving in ((pair, way) for pair in permutations(range(n), 2) for way in (False, True)):
                if (found := transfer_near(axiom, rule, p, i, j, arriving=arriving)) is not None:
                    return found
        raise OutOfReach("the rule is not continuous")
    return SizeProof(k, atlas.is_neutral, ledger)

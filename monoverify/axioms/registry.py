"""Finding an axiom by name, and checking it on what a user gives."""

from typing import TypeAlias, overload

from monoverify.axioms.comparing import CheckResult, compare
from monoverify.axioms.punctual import PUNCTUAL_AXIOMS, PunctualAxiom, PunctualResult, examine
from monoverify.axioms.relational import RELATIONAL_AXIOMS, Axiom, Role
from monoverify.catalogue.registry import RuleLike, get_rule
from monoverify.exact.parties import Labels, Vector
from monoverify.exact.profile import Profile
from monoverify.model.rule import Rule
from monoverify.rules.conditional_poisson import CONDITIONAL_POISSON
from monoverify.support import limits
from monoverify.support.counts import whole_number
from monoverify.support.errors import InputError, unknown_name

AxiomLike: TypeAlias = str | Axiom | PunctualAxiom

_BY_NAME = {axiom.name: axiom for axiom in RELATIONAL_AXIOMS} | {axiom.name: axiom for axiom in PUNCTUAL_AXIOMS}
_ALIASES = {"proportionality": "ex-ante-proportionality"}


def list_axioms() -> tuple[Axiom | PunctualAxiom, ...]:
    """The axioms on two inputs, then those on one."""
    return tuple(_BY_NAME.values())


def get_axiom(axiom: AxiomLike) -> Axiom | PunctualAxiom:
    if isinstance(axiom, Axiom | PunctualAxiom):
        return axiom
    name = str(axiom).casefold()
    if (found := _BY_NAME.get(_ALIASES.get(name, name))) is None:
        raise unknown_name("axiom", str(axiom), [*_BY_NAME, *_ALIASES])
    return found


def get_relational(axiom: AxiomLike) -> Axiom:
    found = get_axiom(axiom)
    if not isinstance(found, Axiom):
        raise InputError(f"{found.name} is about a single input; use check for it")
    return found


@overload
def check(
    axiom: AxiomLike,
    rule: RuleLike,
    before: Vector | Profile,
    after: Vector | Profile,
    *,
    house: int | None = None,
    coalition: Labels | None = None,
    shrinking: Labels | None = None,
    max_digits: int | None = None,
) -> CheckResult: ...
@overload
def check(
    axiom: AxiomLike, rule: RuleLike, before: Vector | Profile, *, house: int | None = None
) -> PunctualResult: ...
def check(
    axiom: AxiomLike,
    rule: RuleLike,
    before: Vector | Profile,
    after: Vector | Profile | None = None,
    *,
    house: int | None = None,
    coalition: Labels | None = None,
    shrinking: Labels | None = None,
    max_digits: int | None = None,
) -> CheckResult | PunctualResult:
    """Decide an axiom on one instance. The inputs are votes if `house` is given, and residues if not.

    Without `coalition` (and, for the pairwise axioms, `shrinking`), every coalition that meets the
    premise is checked. `max_digits` caps the precision of enclosures.

    >>> result = check("selection", "sampford", "0.5,0.5,0.5,0.5", "0.6,0.5,0.5,0.4", coalition=[1, 2])
    >>> result.verdict, result.comparisons[0].before
    ('holds', mpq(1,6))
    """
    found, chosen = get_axiom(axiom), get_rule(rule)
    if isinstance(found, PunctualAxiom):
        if not (after is coalition is shrinking is None):
            raise InputError(f"{found.name} is about a single input, and takes no second one and no coalition")
        return examine(found, chosen, _profile(before, house, chosen, ""))
    if after is None:
        raise InputError(f"{found.name} compares two inputs; give both before and after")
    if found.takes_votes != (house is not None):
        needs = "votes and a house size (--house)" if found.takes_votes else "residues, and no house size"
        raise InputError(f"{found.name} takes {needs}")
    if shrinking is not None and Role.SHRINKING not in found.roles:
        raise InputError(f"{found.name} has no shrinking coalition; only the pairwise axioms do")
    if max_digits is not None:
        max_digits = whole_number(max_digits, "max digits", 1, 5 * limits.DIGITS)
    old = _profile(before, house, chosen, "before: ")
    new = _profile(after, house, chosen, "after: ").in_order_of(old)
    given = zip(found.roles, (coalition, shrinking), strict=False)
    named = {role: old.parties.subset(members) for role, members in given if members is not None}
    return compare(found, chosen, old, new, named, max_digits)


def _profile(given: Vector | Profile, house: int | None, rule: Rule, side: str) -> Profile:
    try:
        if not isinstance(given, Profile):
            return Profile.from_residues(given) if house is None else Profile.from_votes(given, house)
        if rule is not CONDITIONAL_POISSON or house is not None:
            raise InputError("weights are for conditional-poisson, and for the axioms that take residues")
        if 1 in given.residues:
            raise InputError("these weights select some party for certain, but residues must be below 1")
        return given
    except InputError as error:
        raise type(error)(f"{side}{error}") from None

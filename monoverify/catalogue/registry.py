"""The built-in rules, and finding a rule from what a user wrote."""

from collections.abc import Callable
from typing import Any, TypeAlias

from monoverify.model.loading import load_rule
from monoverify.model.rule import Rule, in_every_order
from monoverify.model.rule import rule as make_rule
from monoverify.rules.brewer import BREWER
from monoverify.rules.conditional_poisson import CONDITIONAL_POISSON
from monoverify.rules.midzuno import MIDZUNO
from monoverify.rules.pipage import PIPAGE, PIPAGE_SHUFFLED
from monoverify.rules.poisson import NAIVE_CONDITIONAL_POISSON, POISSON
from monoverify.rules.sampford import SAMPFORD
from monoverify.rules.systematic import SYSTEMATIC, SYSTEMATIC_SHUFFLED
from monoverify.rules.tille import TILLE
from monoverify.support.errors import InputError, brief, unknown_name

RuleLike: TypeAlias = str | Rule | Callable[..., Any]

ROUNDING_RULES = (
    SYSTEMATIC,
    SYSTEMATIC_SHUFFLED,
    PIPAGE,
    PIPAGE_SHUFFLED,
    CONDITIONAL_POISSON,
    SAMPFORD,
    BREWER,
    TILLE,
    MIDZUNO,
)
RULES = (*ROUNDING_RULES, POISSON, NAIVE_CONDITIONAL_POISSON)

_BY_NAME = {name: rule for rule in RULES for name in (rule.name, *rule.aliases)}
_SUFFIX = "-shuffled"


def list_rules() -> tuple[Rule, ...]:
    """The built-in rules, the two near-rules last."""
    return RULES


def get_rule(rule: RuleLike) -> Rule:
    """The rule for a name, an alias, `file.py:name`, any of these with `-shuffled` added, or a function."""
    if isinstance(rule, Rule):
        return rule
    if callable(rule):
        return make_rule(rule)
    if not isinstance(rule, str):
        raise InputError(f"a rule is a name or a function, not {brief(repr(rule))}")
    if rule.casefold() in _BY_NAME:
        return _BY_NAME[rule.casefold()]
    base = rule.removesuffix(_SUFFIX)
    path, _, name = base.rpartition(":")
    if not path and base.endswith(".py"):
        raise InputError(f"name the rule in the file, as {brief(base)}:NAME")
    found = load_rule(path, name) if path else _BY_NAME.get(base.casefold())
    if found is None:
        raise unknown_name("rule", rule, _BY_NAME)
    return found if base == rule else shuffled(found)


def shuffled(rule: RuleLike) -> Rule:
    """The rule with the parties put in uniformly random order first."""
    base = get_rule(rule)
    if base.is_builtin and base.name + _SUFFIX in _BY_NAME:
        return _BY_NAME[base.name + _SUFFIX]
    if base.is_builtin or base.is_shuffled:  # the other built-in rules treat all orders alike
        return base
    return in_every_order(base)

"""Certificates about the demands that an axiom's function makes of one instance.

The axiom holds if there is a demand and all are met. It is violated if one fails, with the sides that the
certificate states. In both cases the function is run to its end, since an error in it leaves no verdict.
"""

from collections.abc import Iterator
from typing import Any

from monoverify.checker.elections import Election
from monoverify.checker.lottery import Lottery
from monoverify.checker.methods import Method, election_under
from monoverify.checker.quantities import RELATIONS, Demand, Hearing, Sides, as_demand
from monoverify.checker.reading import HEAD, bounds_of, fields, known, labels_of, row, typed
from monoverify.checker.refusals import DEMAND_LIMIT, TooLarge, Unsettled, demand, within
from monoverify.checker.rules import Rule
from monoverify.checker.users_axioms import users_axiom
from monoverify.checker.written import AXIOMS_OF_METHODS, WRITTEN_AXIOMS, WrittenAxiom


def written_axiom(named: Any, supplied: object, of_method: bool) -> WrittenAxiom:
    if isinstance(named, dict):
        return users_axiom(named, supplied)
    options = {axiom.name: axiom for axiom in WRITTEN_AXIOMS + (AXIOMS_OF_METHODS if of_method else ())}
    return options[known(named, options, "axiom")]


def demands_made(axiom: WrittenAxiom, elections: list[Election], hearing: Hearing) -> Iterator[Demand]:
    """They end at the hearing's first error, whatever the function makes of it."""
    try:
        for count, yielded in enumerate(axiom.function(*(Lottery(x, hearing) for x in elections)), 1):
            if hearing.error:
                break
            within(count, DEMAND_LIMIT, "the number of demands")
            yield as_demand(hearing, yielded)
    except Exception as error:
        raise hearing.error or error from None
    if hearing.error:
        raise hearing.error


def read_elections(document: dict[str, Any], axiom: WrittenAxiom, rule: Rule | Method) -> list[Election]:
    n, before, after, house = len(labels_of(document["parties"])), *(document[x] for x in ("before", "after", "house"))
    demand(house is not None or axiom.over == "residues", f"{axiom.name} takes a house size")
    takes_two = axiom.inputs == 2 and axiom.over != "houses"
    demand((after is not None) == takes_two, f"{axiom.name} takes {'a' if takes_two else 'no'} second vector")
    working = row(document["working"], axiom.inputs, "working")
    elections = [election_under(rule, before, n, house, working[0])]
    if axiom.over == "houses":
        elections.append(election_under(rule, before, n, house + 1, working[-1]))
    elif takes_two:
        elections.append(election_under(rule, after, n, house, working[-1]))
        demand(elections[0].house == elections[1].house, "the residues have different sums")
    for election in elections:
        election.require_rounding_rule()
    return elections


def read_sides(value: Any) -> Sides:
    left, relation, right = fields(value, "left relation right")
    return Sides(bounds_of(left), known(relation, RELATIONS, "relation"), bounds_of(right))


def require_failure(demands: Iterator[Demand], stated: list[Sides]) -> None:
    """A demand that has failed stays failed, although the enclosures leave a later condition open."""
    is_shown = False
    try:
        for made in demands:
            is_shown = is_shown or len(stated) in made.shown_to_fail(stated, 0)
    except Unsettled:
        if not is_shown:
            raise
    except RecursionError:
        raise TooLarge("the nesting of | and & in a demand is over the checker's limit") from None
    demand(is_shown, "no demand of the axiom fails with the stated sides")


def check_demands(document: dict[str, Any], rule: Rule | Method, supplied: object) -> str:
    *_, named, _, verdict, failure, couplings, _, _, _, _, _ = fields(
        document, f"{HEAD} failure couplings parties before after house working"
    )
    axiom = written_axiom(named, supplied, isinstance(rule, Method))
    hearing = Hearing(typed(couplings, list, "couplings"))
    demands = demands_made(axiom, read_elections(document, axiom, rule), hearing)
    if verdict == "violated":
        require_failure(demands, [read_sides(sides) for sides in typed(failure, list, "failure")])
    else:
        demand(failure is None, "it has a failure although the axiom is said to hold")
        answers = {made.holds for made in demands}
        demand(answers, "the axiom's premise is not met: it demands nothing of this instance")
        demand(answers == {True}, "a demand of the axiom is not shown to be met")
    demand(not hearing.couplings, "it has evidence for a coupling that the axiom does not ask for")
    return f"{rule.name} {'violates' if verdict == 'violated' else 'satisfies'} {axiom.name} on this instance"

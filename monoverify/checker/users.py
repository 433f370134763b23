"""Running a user's rule: a mass function, or a procedure whose every path is replayed."""

import inspect
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import reduce
from typing import Any, NoReturn

from monoverify.checker.definitions import Tallies
from monoverify.checker.laws import shares
from monoverify.checker.reading import fields, typed
from monoverify.checker.refusals import OUTCOME_LIMIT, Branches, Malformed, Rejected, TooLarge, demand, within
from monoverify.checker.rules import Rule
from monoverify.checker.symbols import Number, exactly


class Restart(BaseException):
    """A user's procedure rejects its path."""


class Chooser:
    """Replays a path through a user's procedure, and notes the branches that it does not take."""

    def __init__(self, path: list[Any], pending: list[Any]) -> None:
        self.path, self.pending, self.depth = path, pending, 0

    def __call__(self, weights: Any) -> Any:
        if self.depth == len(self.path):
            options = weights.items() if isinstance(weights, Mapping) else enumerate(weights)
            first, *others = shares((option, exactly(weight)) for option, weight in options).items()
            self.pending += [[*self.path, other] for other in others]
            self.path.append(first)
        self.depth += 1
        within(self.depth, 1_000, "the length of a path through the rule")
        return self.path[self.depth - 1][0]

    def reject(self) -> NoReturn:
        raise Restart


def users_outcomes(function: Any, p: list[Number], k: int) -> Iterator[tuple[list[Any], Number]]:
    wanted = list(inspect.signature(function).parameters)[1:]
    pending: list[Any] = [[]]
    for _ in range(OUTCOME_LIMIT):
        choose = Chooser(pending.pop(), pending)
        try:
            result = function(list(p), **{name: x for name, x in (("k", k), ("choose", choose)) if name in wanted})
            if "choose" in wanted:
                yield list(result), reduce(lambda mass, choice: mass * choice[1], choose.path, Fraction(1))
            else:
                yield from [(list(chosen), exactly(weight)) for chosen, weight in result.items()]
        except Restart:
            pass
        except (Rejected, Malformed, Branches):
            raise
        except (Exception, SystemExit) as error:
            raise Malformed(f"the rule given with --rule fails: {type(error).__name__}: {error}") from None
        if not pending:
            return
    raise TooLarge(f"the number of paths through the rule is over the checker's limit of {OUTCOME_LIMIT:,}")


class UsersRule(Rule):
    """The rule that the caller supplies. The name in the certificate is only a note."""

    is_users = True

    def __init__(self, named: Any, supplied: Any) -> None:
        name, shuffle = fields(named, "user shuffled")
        self.in_all_orders = typed(shuffle, bool, "shuffled")
        typed(name, str, "user")
        if supplied is None:
            raise Malformed(f"it is about the user's rule {name[:40]!r}; to run that rule, give --rule file.py:name")
        demand(shuffle or not getattr(supplied, "is_shuffled", False), "it is not about a shuffled rule")
        self.function = getattr(supplied, "definition", supplied)
        self.skips_zeros = getattr(supplied, "skip_zeros", False)
        self.name = "the rule given with --rule, shuffled" if shuffle else "the rule given with --rule"

    def define(self, p: list[Number], k: int, marks: list[int]) -> Tallies:
        for chosen, weight in users_outcomes(self.function, p, k):
            members = [i for i in range(len(p)) if i in chosen]
            demand(len(members) == len(chosen) == k, "the rule does not select k distinct parties")
            yield sum(marks[i] for i in members), weight

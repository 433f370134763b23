"""The engine's door to the certificate checker."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import wraps
from typing import Any

from monoverify import checker
from monoverify.catalogue.registry import RuleLike, get_rule
from monoverify.model.rule import Rule
from monoverify.model.watchdog import run_users_code
from monoverify.support.display import Block, Json, Result
from monoverify.support.errors import InputError, LimitError, RuleError
from monoverify.support.files import FilePath, read_limited


@dataclass(frozen=True, repr=False)
class Verification(Result):
    """Whether a certificate is valid. `message` is the statement it proves, or why it was rejected."""

    valid: bool
    message: str

    def __bool__(self) -> bool:
        return self.valid

    def blocks(self, exact: bool = False) -> list[Block]:
        return [f"{'VALID' if self.valid else 'REJECTED'}: {self.message}"]

    def to_json(self) -> Json:
        return {"valid": self.valid, "message": self.message}


def verify(certificate: FilePath | Mapping[str, Any], *, rule: RuleLike | None = None) -> Verification:
    """Recheck a certificate, given as a file or as its JSON object, without the engine.

    A certificate about a user's rule needs that rule as `rule`; no file can make it run otherwise.
    """
    if isinstance(certificate, Mapping):
        data, source = json.dumps(dict(certificate), default=repr).encode(), "certificate"
    else:
        data, source = read_limited(certificate, checker.FILE_LIMIT), str(certificate)
    try:
        return Verification(True, checker.verify(data, None if rule is None else _timed(get_rule(rule))))
    except checker.Rejected as error:
        return Verification(False, str(error))
    except checker.TooLarge as error:
        raise LimitError(f"{source}: {error}") from None
    except checker.Malformed as error:
        raise InputError(f"{source}: {error}") from None


def _timed(rule: Rule) -> Rule:
    """The checker calls the user's function itself; this adds only the time limit."""

    @wraps(rule.definition)
    def definition(*arguments: Any, **named: Any) -> Any:
        try:
            return run_users_code(lambda: rule.definition(*arguments, **named))
        except RuleError as error:
            raise error.__cause__ or error from None

    return replace(rule, definition=definition)

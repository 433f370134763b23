"""From a file's bytes to the statement that it proves."""

from monoverify.checker.instances import check_instance
from monoverify.checker.proofs import check_proof
from monoverify.checker.reading import known, load
from monoverify.checker.rules import BuiltInRule
from monoverify.checker.single_inputs import check_single_input
from monoverify.checker.users import UsersRule

KINDS = {"instance": check_instance, "single-input": check_single_input, "proof": check_proof}


def verify(data: bytes, users_rule: object = None) -> str:
    """The statement that the certificate proves. Raises Rejected or Malformed if it proves none."""
    document = load(data)
    known(document.get("verdict"), ("holds", "violated"), "verdict")
    check = KINDS[known(document.get("kind"), KINDS, "kind")]
    named = document.get("rule")
    return check(document, UsersRule(named, users_rule) if isinstance(named, dict) else BuiltInRule(named))

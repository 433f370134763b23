"""Slips in an axiom's function that no demand can notice, and that would silently change what the axiom says."""

import dis
from collections.abc import Iterator
from itertools import pairwise
from types import CodeType


def slips(code: CodeType) -> Iterator[str]:
    """Each with its line, in the code or in a function inside it."""
    for first, second in pairwise(dis.get_instructions(code)):
        where = f"on line {first.positions.lineno}" if first.positions else ""
        if first.opname == "COMPARE_OP" and second.opname == "POP_TOP":
            yield f"makes a comparison {where} and then drops it; put yield before it"
        if first.opname == "LOAD_CONST" and isinstance(first.argval, bool) and second.opname == "IS_OP":
            yield f"writes `is {first.argval}` {where}, which no comparison of probabilities ever is; write =="
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from slips(inner)

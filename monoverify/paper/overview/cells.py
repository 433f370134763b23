"""A cell comes from a claim that is recomputed, or from certificates that are rechecked. Searches are only read."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Literal

from monoverify.axioms.punctual import PUNCTUAL_AXIOMS
from monoverify.axioms.relational import RELATIONAL_AXIOMS
from monoverify.catalogue.registry import ROUNDING_RULES
from monoverify.certificates.verification import verify
from monoverify.paper.claims import formal
from monoverify.paper.claims.catalogue import recompute
from monoverify.paper.claims.model import Depth
from monoverify.paper.claims.rule_properties import BY_DEFINITION
from monoverify.support.display import Block, Json, Result, Table
from monoverify.support.progress import Progress, silent

EVIDENCE = Path(__file__).with_name("evidence")
"""RULE/AXIOM.json is a violation, AXIOM.proof-*.json a proof for one size, and AXIOM.search.json a search."""

_CLAIMS = {
    ("sampford", "selection"): ("sampford-selection",),
    ("sampford", "pairwise-selection"): ("sampford-pairwise",),
    ("sampford", "lipschitz"): ("lipschitz", "sampford-selection"),
    ("sampford", "threshold"): ("sampford-threshold",),
    ("systematic", "lipschitz"): ("systematic-lipschitz",),
    ("systematic-shuffled", "lipschitz"): ("systematic-lipschitz",),
} | {(rule, axiom): ("basic-properties",) for axiom, known in BY_DEFINITION.items() for rule in known.rules}
"""The claims that would make a cell a theorem, if they recompute."""

_IN_COQ = {
    ("sampford", "selection"): formal.SELECTION,
    ("sampford", "pairwise-selection"): formal.PAIRWISE_SELECTION,
    ("sampford", "lipschitz"): formal.LIPSCHITZ,
    ("sampford", "threshold"): formal.THRESHOLD,
}
"""The cells that a Coq theorem states in full."""

_LEGEND = (
    "no (n): violated with n parties, by a certificate that was just rechecked.",
    "theorem: by a claim whose computed steps were just rerun. Its written argument is not checked here; "
    "`monoverify reproduce ID` says which steps are which.",
    f"theorem (Coq): the same, and Coq has accepted it for all n. {formal.NOT_RUN} {formal.AUTHORSHIP}",
    "open: the proofs for single sizes were just rechecked. A search is only a record, and was not run again.",
)


@dataclass(frozen=True)
class Cell:
    """`failed` means that the cell's evidence did not recheck, so that nothing is claimed."""

    rule: str
    axiom: str
    status: Literal["theorem", "violated", "open", "failed"]
    claims: tuple[str, ...] = ()
    certificate: Path | None = None
    parties: int | None = None
    proved: tuple[tuple[int, int], ...] = ()
    searched: tuple[tuple[int, int], ...] = ()
    trials: int = 0
    coq: formal.CoqTheorem | None = None

    @property
    def word(self) -> str:
        if self.status == "violated":
            return f"no ({self.parties})"
        return f"{self.status} (Coq)" if self.coq else self.status

    def coverage(self) -> str:
        def listed(sizes: tuple[tuple[int, int], ...]) -> str:
            return " ".join(f"({n},{k})" for n, k in sizes) or "none"

        sizes = sorted({n for n, _ in self.searched})
        searched = f"{self.trials:,} trials with {sizes[0]} to {sizes[-1]} parties" if sizes else "none"
        return f"proved at (n,k): {listed(self.proved)}; search on record: {searched}"


@dataclass(frozen=True, repr=False)
class RuleTable(Result):
    """Index it with a rule's name and an axiom's."""

    cells: tuple[Cell, ...]

    def __getitem__(self, key: tuple[str, str]) -> Cell:
        return {(cell.rule, cell.axiom): cell for cell in self.cells}[key]

    __iter__ = None

    def _grid(self, entry: Callable[[Cell], str]) -> tuple[list[str], list[list[str]]]:
        rules = list(dict.fromkeys(cell.rule for cell in self.cells))
        axioms = dict.fromkeys(cell.axiom for cell in self.cells)
        return rules, [[axiom, *(entry(self[rule, axiom]) for rule in rules)] for axiom in axioms]

    def _open_cells(self) -> list[tuple[str, str]]:
        return [(f"{cell.rule}, {cell.axiom}", cell.coverage()) for cell in self.cells if cell.status == "open"]

    def _theorems(self) -> list[tuple[str, str, str]]:
        """What each theorem rests on. Those that hold by definition share a row."""

        def row(cell: Cell) -> tuple[str, str, str]:
            name = ", ".join(BY_DEFINITION) if cell.axiom in BY_DEFINITION else f"{cell.rule}, {cell.axiom}"
            return name, ", ".join(cell.claims), cell.coq.theorem if cell.coq else ""

        return list(dict.fromkeys(row(cell) for cell in self.cells if cell.status == "theorem"))

    def blocks(self, exact: bool = False) -> list[Block]:
        rules, rows = self._grid(lambda cell: cell.word)
        first, second = zip(*(rule.partition("-")[::2] for rule in rules), strict=True)
        return [
            Table(("", *first), [("", *second), *rows]),
            *_LEGEND,
            Table(("theorem", "claim", "in Coq"), self._theorems()),
            *([Table(("open", "evidence"), self._open_cells())] if self._open_cells() else []),
            f"The certificates are RULE/AXIOM.json in {EVIDENCE}",
        ]

    def markdown(self) -> str:
        """The table with links, for the top folder of the repository."""

        def linked(cell: Cell) -> str:
            if cell.certificate is not None:
                return f"[{cell.word}](monoverify/paper/overview/evidence/{cell.rule}/{cell.certificate.name})"
            return f"[**{cell.word}**](docs/claims.md#{cell.claims[0]})" if cell.status == "theorem" else cell.word

        rules, rows = self._grid(linked)
        lines = [f"| {' | '.join(row)} |" for row in (["", *rules], ["---"] * (len(rules) + 1), *rows)]
        return "\n".join([*lines, "", *(f"- Open: {name}; {coverage}." for name, coverage in self._open_cells())])

    def to_json(self) -> Json:
        def entry(cell: Cell) -> Json:
            lists = {name: [list(x) for x in getattr(cell, name)] for name in ("proved", "searched")}
            return (
                vars(cell)
                | lists
                | {"claims": list(cell.claims), "certificate": cell.certificate and str(cell.certificate)}
                | {"coq": cell.coq.to_json() if cell.coq else None}
            )

        return {"cells": [entry(cell) for cell in self.cells]}


def _rechecked(path: Path, rule: str, axiom: str, verdict: str) -> Json | None:
    """The certificate, if it is valid and says what its place in the table would have it say."""
    if not verify(path).valid:
        return None
    document: Json = json.loads(path.read_text(encoding="utf-8"))
    return document if (document["rule"], document["axiom"], document["verdict"]) == (rule, axiom, verdict) else None


def cell_of(rule: str, axiom: str, recomputes: Callable[[str], bool]) -> Cell:
    folder = EVIDENCE / rule
    if (path := folder / f"{axiom}.json").exists():
        if (violation := _rechecked(path, rule, axiom, "violated")) is None:
            return Cell(rule, axiom, "failed")
        return Cell(rule, axiom, "violated", certificate=path, parties=len(violation["parties"]))
    if claims := _CLAIMS.get((rule, axiom)):
        if not all(map(recomputes, claims)):
            return Cell(rule, axiom, "failed", claims)
        return Cell(rule, axiom, "theorem", claims, coq=_IN_COQ.get((rule, axiom)))
    proved = []
    for path in sorted(folder.glob(f"{axiom}.proof-*.json")):
        if (proof := _rechecked(path, rule, axiom, "holds")) is None or proof["kind"] != "proof":
            return Cell(rule, axiom, "failed")
        proved += [(proof["parties"], size["seats"]) for size in proof["sizes"]]
    record = folder / f"{axiom}.search.json"
    search: Json = json.loads(record.read_text(encoding="utf-8")) if record.exists() else {}
    if search and (search["rule"], search["axiom"], search["verdict"]) != (rule, axiom, "undecided"):
        return Cell(rule, axiom, "failed")
    searched = tuple((size["n"], size["k"]) for size in search.get("covered", ()))
    return Cell(rule, axiom, "open", proved=tuple(proved), searched=searched, trials=search.get("trials", 0))


def table(*, progress: Progress = silent) -> RuleTable:
    """Every built-in rounding rule against every axiom.

    Certificates are rechecked, and the claims' computed steps rerun. Written arguments are not checked, Coq is
    not run, and searches are read from their records.
    """

    @cache
    def recomputes(claim: str) -> bool:
        return recompute(claim, Depth()).status != "failed"

    places, cells = (
        [(rule.name, axiom.name) for axiom in (*RELATIONAL_AXIOMS, *PUNCTUAL_AXIOMS) for rule in ROUNDING_RULES],
        list[Cell](),
    )
    for rule, axiom in places:
        progress(f"{axiom}, {rule}", len(cells), len(places))
        cells.append(cell_of(rule, axiom, recomputes))
    return RuleTable(tuple(cells))

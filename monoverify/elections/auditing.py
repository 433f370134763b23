"""Two elections: did the coalition of gainers lose probability at any threshold?"""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

from monoverify.axioms.comparing import CheckResult, compare
from monoverify.axioms.registry import get_relational
from monoverify.axioms.relational import Role
from monoverify.elections.election import Election, Rules, Votes, methods, require_within_limits
from monoverify.elections.layout import chance, law_blocks, law_json
from monoverify.exact.enclosure import Value
from monoverify.exact.numbers import ZERO, Number, Rational, decimal
from monoverify.exact.parties import Labels, read_vector
from monoverify.exact.showing import given_number
from monoverify.model.method import tie_notes
from monoverify.model.verdicts import Verdict
from monoverify.support import limits
from monoverify.support.display import Block, Json, Result, Table, braces, lines
from monoverify.support.errors import InputError
from monoverify.support.files import FilePath, json_files, make_folder, require_destinations
from monoverify.tables import Reading

RULES = ("systematic", "pipage", "conditional-poisson", "sampford")
"""The rules that take polynomial time."""


@dataclass(frozen=True, repr=False)
class Audit(Result):
    """Threshold monotonicity for one coalition on one pair of elections. `results` is by rule."""

    before: Election
    after: Election
    coalition: tuple[str, ...]
    results: dict[str, CheckResult]
    notes: tuple[str, ...]

    @property
    def verdict(self) -> Verdict:
        """`violated` if any rule shows a paradox."""
        verdicts = {result.verdict for result in self.results.values()}
        return next(v for v in (Verdict.VIOLATED, Verdict.UNDECIDED, Verdict.HOLDS) if v in verdicts)

    @property
    def paradoxes(self) -> dict[str, CheckResult]:
        return {name: result for name, result in self.results.items() if result.verdict is Verdict.VIOLATED}

    def laws(self, rule: str) -> list[dict[int, Value]]:
        """The coalition's seat law before and after."""
        return [law.seats(self.before.profile.parties.subset(self.coalition)) for law in self.results[rule]._laws]

    def save(self, folder: FilePath) -> list[Path]:
        """Write a certificate for each paradox into the folder, and return their paths."""
        paths = {name: path for name, path in json_files(folder, self.results).items() if name in self.paradoxes}
        if paths:
            require_destinations(paths.values(), folder=folder)
            make_folder(folder)
        for name, path in paths.items():
            self.results[name].save(path)
        return list(paths.values())

    def blocks(self, exact: bool = False) -> list[Block]:
        old, new, house = self.before.profile, self.after.profile, self.before.profile.house
        parties = [
            (
                label,
                *(given_number(election.votes[i], exact) for election in (self.before, self.after)),
                *(str(q) if exact else decimal(q, 6) for q in (x, y)),
                "gains" if y > x else "loses" if y < x else "",
            )
            for i, (label, x, y) in enumerate(zip(old.parties.labels, old.quotas, new.quotas, strict=True))
        ]
        verdicts = []
        for name, result in self.results.items():
            falls = [
                f"≥ {c.threshold} of {house} seats: {chance(c.before, exact)} → {chance(c.after, exact)}"
                for c in result.comparisons
                if c.fails
            ]
            otherwise = "none" if result.verdict is Verdict.HOLDS else result.scope
            verdicts += [(name, result.verdict.value, fall) for fall in falls or [otherwise]]
        blocks: list[Block] = [
            *lines(self.notes),
            Table(("party", "votes before", "votes after", "quota before", "quota after", ""), parties, "<>>>>"),
            f"Threshold monotonicity for {braces(self.coalition)}. Scope: these two elections.",
            Table(("rule", "verdict", "chances that fall"), verdicts),
            *(f"{name}: {note}" for name, result in self.results.items() for note in tie_notes(*result._laws)),
        ]
        for name in self.results if exact else self.paradoxes:
            blocks += [
                f"Its seats under {name}:",
                *law_blocks(dict(zip(("before", "after"), self.laws(name), strict=True)), exact),
            ]
        return blocks

    def _opening(self) -> int:
        return len(lines(self.notes)) + 1

    def to_json(self) -> Json:
        limits.require_names_fit(self.coalition, sum(len(result.comparisons) for result in self.results.values()))

        def laws(name: str) -> Json:
            before, after = map(law_json, self.laws(name))
            return {"law_before": before, "law_after": after}

        return {
            "verdict": self.verdict.value,
            "scope": "these two elections",
            "coalition": list(self.coalition),
            "before": self.before.to_json(),
            "after": self.after.to_json(),
            "rules": {name: result.to_json() | laws(name) for name, result in self.results.items()},
            "notes": list(self.notes),
        }


def _named(votes: Votes) -> dict[str, Rational]:
    parties, values = read_vector(votes.votes if isinstance(votes, Reading) else votes, "votes")
    return dict(zip(parties.labels, values, strict=True))


def _matched(
    old: dict[str, Rational], new: dict[str, Rational]
) -> tuple[dict[str, Rational], dict[str, Rational], list[str]]:
    """Both elections over the same parties, with notes. A new party follows the one it follows in its own list."""
    spellings = Counter(label.casefold() for label in old.keys() ^ new.keys())
    earlier = {label.casefold(): label for label in old.keys() - new.keys() if spellings[label.casefold()] == 2}
    respelled = {label: earlier[label.casefold()] for label in new if label not in old and label.casefold() in earlier}
    new = {respelled.get(label, label): x for label, x in new.items()}
    newcomers: dict[str | None, list[str]] = defaultdict(list)  # by the old party that they follow
    followed = None
    for label in new:
        if label in old:
            followed = label
        else:
            newcomers[followed].append(label)
    order = newcomers[None] + [label for known in old for label in (known, *newcomers[known])]
    lists = {
        "Matched although their letter case differs": list(respelled),
        "New, with 0 votes before": [label for label in new if label not in old],
        "Gone, with 0 votes after": [label for label in old if label not in new],
    }
    notes = [f"{what}: {braces(labels)}." for what, labels in lists.items() if labels]
    if not old.keys() & new.keys():
        raise InputError("the two elections have no party's name in common")
    if [label for label in order if label in new] != list(new):
        notes.append("The two lists differ in order. Systematic and pipage rounding use the first's order for both.")
    return ({label: old.get(label, ZERO) for label in order}, {label: new.get(label, ZERO) for label in order}, notes)


def audit(
    before: Votes,
    after: Votes,
    house: int,
    *,
    rule: Rules = RULES,
    coalition: Labels | None = None,
    min_share: Number | None = None,
) -> Audit:
    """Match two elections by name, and check the parties whose quota rose, or another growing coalition.

    >>> audit([110, 270, 210, 160, 70, 280], [110, 290, 210, 190, 10, 290], 11).paradoxes.keys()
    dict_keys(['systematic', 'pipage'])
    """
    rules = methods(rule)
    *matched, notes = _matched(_named(before), _named(after))
    old, new = (Election.of(votes, house, min_share) for votes in matched)
    read = [note for votes in (before, after) if isinstance(votes, Reading) for note in votes.notes]
    notes = [*dict.fromkeys(read), *notes, *(f"Before: {x}" for x in old.notes), *(f"After: {x}" for x in new.notes)]
    parties = old.profile.parties
    gainers = tuple(i for i, (x, y) in enumerate(zip(old.profile.quotas, new.profile.quotas, strict=True)) if y > x)
    members = gainers if coalition is None else parties.subset(coalition)
    require_within_limits(rules, old, new)
    axiom = get_relational("threshold")
    results = {each.name: compare(axiom, each, old.profile, new.profile, {Role.GROWING: members}) for each in rules}
    return Audit(old, new, parties.named(members), results, tuple(notes))

"""Every claim, by its id."""

from collections.abc import Callable

from monoverify.claims import counterexamples
from monoverify.claims.model import Claim, Findings, Reproduction
from monoverify.errors import unknown_name
from monoverify.progress import Progress, silent

_CLAIMS: dict[str, tuple[str, Callable[[], Findings]]] = {
    "apportia": ("voters leave the left, and its chance of a majority rises", counterexamples.apportia),
    "pipage-selection": ("pipage rounding is not selection monotone", counterexamples.pipage_selection),
    "pipage-shuffled-selection": (
        "shuffled pipage rounding is not selection monotone",
        counterexamples.pipage_shuffled_selection,
    ),
    "conditional-poisson-selection": (
        "conditional Poisson rounding is not selection monotone",
        counterexamples.conditional_poisson_selection,
    ),
    "conditional-poisson-two-digit": (
        "two-digit residues suffice to show that conditional Poisson is not selection monotone",
        counterexamples.conditional_poisson_two_digit,
    ),
    "pipage-shuffled-pairwise": (
        "shuffled pipage rounding is not pairwise selection monotone",
        counterexamples.pipage_shuffled_pairwise,
    ),
    "systematic-shuffled-pairwise": (
        "shuffled systematic rounding is not pairwise selection monotone",
        counterexamples.systematic_shuffled_pairwise,
    ),
    "conditional-poisson-pairwise": (
        "conditional Poisson rounding is not pairwise selection monotone",
        counterexamples.conditional_poisson_pairwise,
    ),
    "house-monotonicity": (
        "none of the paper's methods is house monotone",
        counterexamples.house_monotonicity,
    ),
}


def reproduce(*ids: str, progress: Progress = silent) -> Reproduction:
    """Recompute the claims named, or all of them.

    >>> reproduce("pipage-selection")["pipage-selection"].status
    'confirmed'
    """
    for claim in ids:
        if claim not in _CLAIMS:
            raise unknown_name("claim", str(claim), _CLAIMS)
    chosen, claims = list(dict.fromkeys(ids or _CLAIMS)), list[Claim]()
    for claim in chosen:
        progress(claim, len(claims), len(chosen))
        title, recompute = _CLAIMS[claim]
        claims.append(Claim(**vars(recompute()), id=claim, title=title))
    return Reproduction(tuple(claims), in_full=bool(ids))

import inspect
import runpy
import sys
import types
from fractions import Fraction

import pytest
from support import ROOT

import monoverify as mv
from monoverify.claims import catalogue, farkas, sampford_threshold
from monoverify.claims.model import Depth
from monoverify.exact.enclosure import rounded

CORRECTED = {
    "pipage-shuffled-pairwise",
    "systematic-shuffled-pairwise",
    "vote-count-impossible",
    "conditional-poisson-polynomial",
    "conditional-poisson-selection",
    "grimmett-pairs",
}


def evidence(claim):
    return [decision for _, decision in mv.reproduce(claim)[claim].evidence]


@pytest.mark.xdist_group("claims")
def test_every_claim_recomputes_and_the_six_misprints_are_corrected(cli):
    ran = cli("reproduce --json")
    statuses = {claim["id"]: claim["status"] for claim in ran.json["claims"]}
    assert ran.status == 0 and len(statuses) == 22
    assert statuses == {name: "corrected" if name in CORRECTED else "confirmed" for name in statuses}
    assert all(claim["scope"] and any(step["passed"] for step in claim["steps"]) for claim in ran.json["claims"])


@pytest.mark.parametrize(
    ("claim", "values"),
    [
        ("apportia", ["1/10", "0", "1/100", "0", "1/10", "0"]),
        ("pipage-selection", ["2/75", "0"]),
        (
            "pipage-shuffled-selection",
            ["4735840534479237959/1099107678357596160000", "319096835659362464761/76118563284241764330000"],
        ),
        ("systematic-shuffled-pairwise", ["1/100", "0", "1/100", "1/30"]),
        (
            "pipage-shuffled-pairwise",
            [
                *("433610514263/38328854850000", "9616174827929/900051788350000"),
                *("51438900403417699/429819778287900000", "57616673860813/478230221700000"),
            ],
        ),
    ],
)
def test_exact_counterexamples(claim, values):
    found = [x for result in evidence(claim) for c in result.witnesses for x in (c.before, c.after)]
    assert found == [Fraction(x) for x in values]


def test_conditional_poisson_counterexamples():
    (weighted,), (pairwise,), (short,) = (
        evidence(f"conditional-poisson-{x}") for x in ("selection", "pairwise", "two-digit")
    )
    assert rounded(weighted.witnesses[0].before, 17) == "1.0984925642852607e-7"
    assert rounded(weighted.witnesses[0].difference, 6) == "-5.16324e-26"
    assert [rounded(c.difference, 12) for c in pairwise.witnesses] == ["-5.16324035765e-26", "2.45181769075e-18"]
    assert (str(short.witnesses[0].before), str(short.witnesses[0].after)) == ("7.0272000841e-8", "6.82522803703e-8")


def test_house_monotonicity():
    *exact, enclosed = (result.findings[0].probability for result in evidence("house-monotonicity"))
    assert list(map(str, exact)) == ["1/3", "1/9", "1/9", "2/27", "1/21"] and str(enclosed) == "0.0515668461264"


@pytest.mark.xdist_group("claims")
def test_the_counterexamples_folder_is_regenerated_byte_for_byte(cli, tmp_path):
    assert cli("reproduce --save .").status == 0
    made, kept = ({p.name: p.read_bytes() for p in d.glob("*.json")} for d in (tmp_path, ROOT / "counterexamples"))
    assert made == kept and cli("verify", *made).status == 0
    assert all(name.removesuffix(".json") in (ROOT / "counterexamples/README.md").read_text() for name in made)


# Each row breaks one step in a copy of a module's source: the claim, the module, the text, and its replacement.
BREAKS = [
    ("apportia", "claims.inputs", "110,290,210", "105,295,210"),
    ("pipage-selection", "claims.inputs", '"5/6,0,1,0,2/3,1/2"', '"1/2,0,1,1/3,2/3,1/2"'),
    ("conditional-poisson-selection", "claims.inputs", "159264", "159265"),
    ("conditional-poisson-polynomial", "claims.polynomial", "f.terms == 705", "f.terms == 704"),
    ("sampford-marginals", "rules.sampford", "sum(1 - p[i] for i in a)", "sum(2 - p[i] for i in a)"),
    ("sampford-marginals", "claims.sampford_selection", "== p[i] * total", "== (1 - p[i]) * total"),
    ("sampford-pairwise", "claims.sampford_selection", "(1 - p[i]) ** 2 + sum", "(1 - p[i]) ** 2 - sum"),
    ("sampford-pairwise", "claims.algebra", "a2 - a, z", "a - a2, z"),
    ("sampford-selection", "claims.sampford_selection", "(k - m) * exactly", "(k - m + 1) * exactly"),
    ("sampford-selection", "claims.sampford_selection", "2 * d == trial", "3 * d == trial"),
    ("sampford-selection", "claims.sampford_selection", "== (y - x) * h", "== (x - y) * h"),
    ("sampford-selection", "claims.sampford_selection", "2 * s - 2 * d - squares", "s - 2 * d - squares"),
    ("sampford-selection", "claims.sampford_selection", "h - (1 - 2 * s),\n", "h - (1 - s),\n"),
    ("sampford-selection", "claims.sampford_selection", "(shortfall - q[0]) * f", "(shortfall + q[0]) * f"),
    ("sampford-selection", "claims.sampford_selection", "*(s - x, d", "*(x - s, d"),
    ("sampford-selection", "claims.sampford_selection", "s - (1 - x), 1 - x", "s - (2 - x), 1 - x"),
    ("lipschitz", "claims.lipschitz", "2 * delta - one)", "delta - one)"),
    ("lipschitz", "claims.lipschitz", '"second leg ≤ 0", -back', '"second leg ≤ 0", 2 * delta - back'),
    ("grimmett-pairs", "claims.grimmett_pairs", "b + c, -a - b - c", "b + c, -a"),
    ("strong-selection-impossible", "claims.inputs", "0.99,0.01", "0.6,0.4"),
    ("vote-count-impossible", "claims.inputs", "376,142,142,100", "376,142,142,139"),
    ("pairwise-threshold-impossible", "claims.impossibilities", "ONE / 90 - x", "ONE / 9 - x"),
    ("pairwise-threshold-impossible", "claims.impossibilities", "second, 2) - ONE / 90", "second, 2) - ONE / 900"),
    ("pairwise-threshold-impossible", "claims.impossibilities", "first, 3) - z,", "first, 3) + z,"),
    ("three-parties", "claims.three_parties", "- (k - 1))", "- k)"),
    ("three-parties", "claims.three_parties", "outside - outside2", "outside2 - outside"),
    ("systematic-lipschitz", "claims.rule_properties", "1 - (max(gaps)", "2 - (max(gaps)"),
    ("basic-properties", "claims.rule_properties", '"brewer", "pipage-shuffled")', '"brewer", "pipage")'),
]
THRESHOLD_BREAKS = [
    ("claims.sampford_threshold", "e.m + (x + y - 1) * e.one", "e.m + (x + y) * e.one", "(1) m_σ"),
    ("claims.sampford_threshold", "e.a + e.u - e.b", "e.a + e.u + e.b", "(1) v"),
    ("symbolic.splitting", "(1 - y) * e.a", "(1 - x) * e.a", "(2)"),
    ("symbolic.splitting", "e.m * e.v - delta", "e.m * e.v + delta", "(3)"),
    ("symbolic.splitting", "e.m * (1 - delta) * e.b", "e.m * (delta - 1) * e.b", "m (1 − δ) b"),
    ("symbolic.splitting", "e.m_sigma + x * x", "e.m_sigma - x * x", "a (δ"),
    ("symbolic.splitting", "e.u + y * y", "e.u - y * y", "x² (u"),
    ("symbolic.splitting", "(1 - y) + x * delta", "(1 - y) - x * delta", "m g"),
    ("claims.sampford_threshold", "opposite[k - t + 1]", "opposite[max(0, k - t)]", "δ < 0"),
    ("claims.sampford_threshold", "[*rest[:i], value,", "[*rest[:i], 2 * value,", "at p_i = 1"),
    ("claims.sampford_threshold", "[*rest[:i], value,", "[*rest[:i], 2 * value - 1,", "at p_i = 0"),
    ("claims.sampford_selection", "max(size.k - len(a), 0)", "max(size.k - len(a), 1)", "the denominator"),
    ("claims.sampford_threshold", "is_nonnegative(-covariance)", "is_nonnegative(covariance)", "Lemma A inside"),
    ("claims.sampford_threshold", "without[0] * on_edge - covariance", "-covariance", "Lemma A outside"),
    ("claims.sampford_threshold", "== residue * lacking", "== lacking", "Lemma B's exchange"),
    ("claims.sampford_threshold", "tau_out + (x + y - 1) * out", "tau_out + (x + y) * out", "Lemma B follows"),
    ("claims.sampford_threshold", "out * edge - cov,", "out * edge + cov,", "for j outside"),
    ("claims.sampford_threshold", "(m * v - (y - x) * c)", "(m * v - 2 * y * c)", "their sum"),
    (
        "claims.sampford_threshold",
        'prove("threshold", "sampford", n',
        'prove("vote-count-threshold", "sampford", n',
        "independently",
    ),
]


def broken_steps(monkeypatch, claim, module, old, new):
    """The steps that fail when the claim is recomputed from source with one edit."""
    title, place = catalogue._CLAIMS[claim]
    home, function = f"claims.{place}".rsplit(".", 1)
    __import__(f"monoverify.{home}")
    for name in dict.fromkeys([module, home]):
        original = sys.modules[f"monoverify.{name}"]
        source = inspect.getsource(original)
        assert name != module or source.count(old) == 1, title
        copy = types.ModuleType(original.__name__)
        monkeypatch.setitem(sys.modules, original.__name__, copy)
        monkeypatch.setattr(original.__name__, copy)
        exec(source.replace(old, new) if name == module else source, vars(copy))
    vars(copy)["ELECTIONS"] = 1
    steps = getattr(copy, function)(Depth(identities=5, prover=4 if "vote-count" in new else 2)).steps
    return [step.statement for step in steps if step.passed is False]


@pytest.mark.parametrize(("claim", "module", "old", "new"), BREAKS)
def test_a_broken_step_fails_its_claim(monkeypatch, claim, module, old, new):
    assert broken_steps(monkeypatch, claim, module, old, new)


@pytest.mark.parametrize(("module", "old", "new", "step"), THRESHOLD_BREAKS)
def test_each_step_of_the_threshold_proof_can_fail(monkeypatch, module, old, new, step):
    assert any(failed.startswith(step) for failed in broken_steps(monkeypatch, "sampford-threshold", module, old, new))


@pytest.mark.parametrize(("claim", "module", "old"), {row[0]: row[:3] for row in BREAKS}.values())
def test_without_the_break_no_step_fails(monkeypatch, claim, module, old):
    assert broken_steps(monkeypatch, claim, module, old, old) == []


def test_the_seeded_elections_catch_a_rule_that_is_not_threshold_monotone():
    assert not sampford_threshold.elections_hold("systematic", sampford_threshold.ELECTIONS)


def test_farkas_multipliers_are_checked_exactly():
    (x,) = farkas.unknowns("x")
    system = [farkas.Constraint("a", x - 1), farkas.Constraint("b", 1 - x, ">")]
    assert farkas.refutes([1, 1], system)
    assert not any(farkas.refutes(y, system) for y in ([1, 1 + Fraction(1, 10**30)], [-1, -1], [0, 0]))
    assert not farkas.refutes([1, 1], [system[0], farkas.Constraint("b", 1 - x)])


@pytest.mark.xdist_group("claims")
@pytest.mark.parametrize("script", sorted((ROOT / "proofs").glob("*.py")), ids=lambda path: path.name)
def test_proof_scripts_run_on_the_public_interface(script, capsys):
    assert "monoverify." not in "".join(line for line in script.read_text().splitlines() if "import" in line)
    runpy.run_path(str(script))
    assert f"{script.stem.replace('_', '-')}:" in capsys.readouterr().out

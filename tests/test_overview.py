import shutil

import pytest
from support import ROOT

import monoverify as mv
from monoverify.paper.overview import cells


@pytest.mark.xdist_group("claims")
def test_the_table_rechecks_and_is_the_one_in_the_readme():
    table = mv.table()
    assert len(table.cells) == 9 * 13 and table.markdown() in (ROOT / "README.md").read_text()
    assert {cell.axiom for cell in table.cells if cell.status not in ("theorem", "violated")} == {"lipschitz"}
    assert all(cell.trials for cell in table.cells if cell.status == "open")
    assert table["sampford", "threshold"].claims == ("sampford-threshold",) and "theorem" in str(table)
    assert len(table.to_json()["cells"]) == len(table.cells)


def test_a_cell_is_only_as_good_as_its_evidence(tmp_path, monkeypatch):
    folder = shutil.copytree(cells.EVIDENCE / "tille", tmp_path / "tille")
    monkeypatch.setattr(cells, "EVIDENCE", tmp_path)

    def status(rule, axiom, claims_recompute=True):
        return cells.cell_of(rule, axiom, lambda claim: claims_recompute).status

    assert (status("tille", "selection"), status("brewer", "selection")) == ("violated", "open")
    (folder / "selection.json").replace(folder / "threshold.json")
    assert status("tille", "threshold") == "failed"
    path = folder / "strong-selection.json"
    path.write_text(path.read_text().replace('"threshold": 2', '"threshold": 1'))
    assert status("tille", "strong-selection") == "failed"
    assert (status("sampford", "selection"), status("sampford", "selection", False)) == ("theorem", "failed")


def test_a_search_is_shown_as_a_record_and_only_in_its_own_cell(tmp_path, monkeypatch):
    folder = shutil.copytree(cells.EVIDENCE / "tille", tmp_path / "tille")
    monkeypatch.setattr(cells, "EVIDENCE", tmp_path)
    shown = cells.RuleTable((cells.cell_of("tille", "lipschitz", bool),))
    assert "was not run again" in str(shown) and "search on record: 200,000 trials" in shown.markdown()
    shutil.copytree(folder, tmp_path / "midzuno")
    assert cells.cell_of("midzuno", "lipschitz", bool).status == "failed"
    record = folder / "lipschitz.search.json"
    record.write_text(record.read_text().replace('"undecided"', '"violated"'))
    assert cells.cell_of("tille", "lipschitz", bool).status == "failed"

"""The smoke config from end to end. It is one test, so that parallel workers share one run."""

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from fadeout.figures.render import SMOKE_MARK
from fadeout.studies.config.catalogue import catalogue
from fadeout.support.tables import read_table
from tests.workflow.compare import study_tables
from tests.workflow.support import ROOT, snakemake

FIGURES = {"weighted_ensemble": 9, "assortativity": 6, "directed": 8, "vaccination": 13}


@pytest.mark.slow
def test_the_smoke_config_builds_everything_with_sound_values(tmp_path):
    report = ["--report", "results/report.html", "--report-after-run"]
    output = snakemake(tmp_path, "--configfile", ROOT / "config/smoke.yaml", *report, cores=2)
    assert "no file PGPgiantcompo.graph" in output and not (tmp_path / "data").exists()

    results, tables = tmp_path / "results", study_tables(tmp_path)
    rows = pd.concat(tables.values(), ignore_index=True)
    check_figures(results)
    check_claims(read_table(results / "claims.csv"))
    check_report((results / "report.html").read_text())
    index = (results / "index.html").read_text(encoding="utf-8")
    assert index.count("<img") == sum(FIGURES.values()) and "download_pgp" in index
    assert index.count("<small>") == len(read_table(results / "claims.csv"))
    assert "download_pgp" in output.rpartition("The tables and figures are in")[2]
    check_networks(rows)
    check_homogeneous_master_equation(rows)
    check_kmc_against_master_equation(tables["directed_fig08"])
    check_vaccination(tables["vaccination_levels"])
    assert set(FIGURES) < set(read_table(results / "run_times.csv")["group"])


def check_figures(results):
    for paper, count in FIGURES.items():
        pictures = list((results / "figures" / paper).glob("fig*.png"))
        assert len(pictures) == count
        for path in pictures:
            assert path.with_suffix(".pdf").read_bytes().startswith(b"%PDF")
            assert len(read_table(path.with_suffix(".csv"))) > 0
            with Image.open(path) as picture:
                assert picture.info["Title"] == SMOKE_MARK


def check_claims(claims):
    assert set(claims["paper"]) == set(FIGURES)
    assert claims[["figure", "claim", "quantity", "criterion"]].notna().all(axis=None)
    assert set(claims["verdict"]) <= {"holds", "fails", "inconclusive"}
    assert claims["note"].str.startswith("Smoke test").all()
    # Duality is exact at any size.
    duality = claims.query("paper == 'directed' and figure == 'fig04'").iloc[0]
    assert duality["verdict"] == "holds" and abs(duality["value"]) < 1e-6


def check_report(page):
    assert page.count("Smoke test on tiny inputs") >= len(catalogue())
    assert "inconclusive: " in page and "System Message" not in page


def check_networks(rows):
    graphs = rows[rows["realized_nodes"].notna()]
    assert (graphs["realized_nodes"] == graphs["nodes"]).all()
    mixed = graphs[graphs["assortativity"].notna() & graphs["realized_assortativity"].notna()]
    assert len(mixed) > 5
    assert (mixed["realized_assortativity"] - mixed["assortativity"]).abs().max() < 0.02
    spectral = graphs[graphs["convention"] == "spectral"]
    assert len(spectral) > 5
    assert np.allclose(spectral["beta"] * spectral["realized_spectral_radius"], spectral["r0"])


def check_homogeneous_master_equation(rows):
    uniform = rows.query("family == 'bimodal' and cv == 0 and assortativity == 0")
    row = uniform.query("method == 'master'").iloc[0]
    infected = np.arange(1, row["nodes"] + 1)
    infections = row["r0"] * infected * (1 - infected / row["nodes"])
    generator = np.diag(infections[:-1], 1) + np.diag(infected[1:], -1)
    generator -= np.diag(infections + infected)
    assert abs(row["ln_mte"] + np.log(-np.linalg.eigvals(generator).real.max())) < 1e-6


def check_kmc_against_master_equation(table):
    by_point = table.pivot(index="cv_infectiousness", columns="method")
    gaps = by_point["ln_mte", "kmc"] - by_point["ln_mte", "master"]
    scores = (gaps / by_point["ln_mte_se", "kmc"])[by_point["converged", "kmc"].astype(bool)]
    assert len(scores) >= 3 and scores.abs().max() < 4


def check_vaccination(table):
    for _, levels in table.groupby("realization"):
        assert levels["realized_second_moment"].round(9).nunique() == 1
        assert levels.sort_values("swaps")["realized_assortativity"].is_monotonic_increasing
    assert table["first_peak"].between(5e-4, 0.05).all()
    assert table["final_coverage"].between(0, 1).all()

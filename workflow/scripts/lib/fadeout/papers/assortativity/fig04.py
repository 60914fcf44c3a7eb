"""(a) log₁₀ τ over the assortativity α and the degree CV ε, from the master equation of a bimodal
network, interpolated between the table's points; thin lines join equal τ. Along the dashed line the
mean-field prevalence is 0.9(1 − 1/R0). (b) The paper's inset: τ solved along that line, on the
range of the whole map.
"""

import math

import pandas as pd
from matplotlib.figure import Figure

from fadeout.figures.elements import curve, heat_map, points
from fadeout.figures.style import new_figure, panel_letters
from fadeout.papers.sweeps import require_single
from fadeout.studies.analysis.claims import Claim
from fadeout.studies.results import Results

STUDIES = ("assortativity_fig04", "assortativity_fig04_line")


def analyse(results: Results) -> pd.DataFrame:
    cells, solved = (results.table(study) for study in STUDIES)
    require_single(cells, STUDIES[0], ["nodes", "r0"])
    columns = ["assortativity", "cv", "ln_mte", "status", "method_used"]
    alphas = cells.loc[cells.ln_mte.notna(), ["assortativity"]].drop_duplicates()
    line = alphas.merge(solved.reindex(columns=columns), how="left", on="assortativity")
    line["status"] = line.status.astype(object).fillna("unreachable")
    table = pd.concat([cells.assign(series="cell"), line.assign(series="line")], ignore_index=True)
    table["log10_mte"] = table.ln_mte / math.log(10)
    return table[["series", "assortativity", "cv", "log10_mte", "status", "method_used"]]


def judge(table: pd.DataFrame, results: Results) -> list[Claim]:
    line, cells = table[table.series == "line"], table[table.series == "cell"]
    along, overall = (part.log10_mte.max() - part.log10_mte.min() for part in (line, cells))
    return [
        Claim(
            "τ is nearly constant along the line of constant prevalence",
            "range of ln τ along the line, over its mean",
            along / line.log10_mte.mean() if len(line) > 1 else math.nan,
            high=0.05,
            converged=bool((line.status == "ok").all()),
            note=f"τ spans {along:.2f} decades along the line, and {overall:.2f} over the map.",
        )
    ]


def draw(table: pd.DataFrame) -> Figure:
    figure, (left, right) = new_figure(columns=2, height=2.8)
    cells, line = table[table.series == "cell"], table[table.series == "line"]
    log_mte, alpha = r"$\log_{10}\tau$", r"assortativity $\alpha$"
    heat_map(left, cells, "assortativity", "cv", "log10_mte", log_mte)
    curve(left, line, "assortativity", "cv", linestyle="--")
    left.set(xlabel=alpha, ylabel=r"degree CV $\epsilon$")
    points(right, line, "assortativity", "log10_mte", line="-")
    right.update_datalim(cells[["assortativity", "log10_mte"]].dropna())
    right.set(xlabel=alpha, ylabel=f"{log_mte} along the line")
    panel_letters([left, right])
    return figure

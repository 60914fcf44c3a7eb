"""The chance of extinction against time, the share that is vaccinated, or rounds of treatment."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, PercentFormatter

from fadeout.figures.style import COLOURS, MARKERS, new_figure, note
from fadeout.questions.results import Answer, Curve, Elimination, Survival

_DASHES = ("-", "--", "-.", (0, (5, 1, 1, 1, 1, 1)))


def draw_survival(answer: Survival) -> Figure:
    figure, (ax,) = new_figure()
    _draw_curve(
        ax,
        answer.curve._replace(x=np.log10(answer.curve.x)),
        COLOURS[0],
        "-" if answer.converged else ":",
    )
    ax.errorbar(
        np.log10(answer.times),
        answer.extinct,
        1.96 * answer.extinct_se,
        fmt="o",
        color=COLOURS[0],
        markerfacecolor=None if answer.converged else "white",
    )
    ax.set(xlabel=f"Time ({_unit(answer)})", ylabel="Chance to be gone")
    # The axis is linear in the logarithm, since ticks beyond these times could overflow.
    ax.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
    ax.xaxis.set_major_formatter(FuncFormatter(lambda power, _: f"$10^{{{power:g}}}$"))
    after = "" if answer.r0_after is None else f", {answer.r0_after:.3g} after vaccination"
    _finish(ax, answer, after)
    return figure


def draw_elimination(answer: Elimination) -> Figure:
    figure, (ax,) = new_figure(height=3.0)
    ax.axhline(answer.probability, color="0.6", linewidth=0.6)
    ax.set_ylabel(f"Chance to be gone in {answer.within:g} {_unit(answer).split()[-1]}")
    _finish(ax, answer)
    if curve := answer.curve:
        style, face = (".-", COLOURS[0]) if answer.converged else (".:", "white")
        ax.errorbar(curve.x, curve.extinct, 1.96 * curve.extinct_se, fmt=style, mfc=face)
        if answer.rounds is not None:
            ax.plot([answer.rounds], np.array([answer.extinct]), "o", color=COLOURS[0], mfc=face)
        ax.set_xlabel("Rounds of treatment")
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
        return figure
    styles = zip(answer.strategies.items(), COLOURS, MARKERS, _DASHES, strict=False)
    for (name, plan), colour, marker, dashes in styles:
        line: dict[str, Any] = {
            "color": colour,
            "marker": marker,
            "linestyle": dashes if plan.converged else ":",
        }
        _draw_curve(ax, plan.curve, colour, line["linestyle"])
        face = colour if plan.converged else "white"
        label = f"{name}: {'never enough' if plan.vaccinated is None else f'{plan.vaccinated:,}'}"
        place = plan.curve.x[-1] if plan.fraction is None else plan.fraction
        ax.plot(place, plan.extinct, label=label, markerfacecolor=face, **line)
    ax.set(xlabel="Nodes vaccinated", xlim=(-0.02, 1.02))
    ax.xaxis.set_major_formatter(PercentFormatter(1))
    if answer.strategies:
        figure.legend(loc="outside lower center", ncols=2, handlelength=3)
    return figure


def _draw_curve(ax: Axes, curve: Curve, colour: str, dashes: object) -> None:
    """The band is the 95% interval."""
    low, high = ((curve.extinct + z * curve.extinct_se).clip(0, 1) for z in (-1.96, 1.96))
    ax.fill_between(curve.x, low, high, color=colour, alpha=0.25, linewidth=0)
    ax.plot(curve.x, curve.extinct, color=colour, linestyle=dashes)


def _unit(answer: Answer) -> str:
    return "days" if answer.period_days else "infectious periods"


def _finish(ax: Axes, answer: Answer, remark: str = "") -> None:
    ax.set_ylim(-0.03, 1.03)
    note(ax, f"$R_0$ = {answer.r0:.3g}{remark}{'' if answer.converged else ', NOT CONVERGED'}")

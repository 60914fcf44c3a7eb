"""The answers of `survival`, `nodes` and `eliminate`, as people read them and for JSON."""

import math
from collections.abc import Callable
from dataclasses import fields, is_dataclass
from typing import TYPE_CHECKING, Any

from fadeout.support.wording import quoted
from fadeout.terminal.answers import (
    NO_METHOD,
    aligned,
    note_rows,
    rate_rows,
    start_text,
    survey_rows,
    vaccination_rows,
    verdict_rows,
    with_error,
)

if TYPE_CHECKING:
    from fadeout.questions.results import Answer, Elimination, NodeValues, Survival

Rows = list[tuple[str, str]]

_LEADERS, _MOST_GROUPS = 3, 30
#: Rows that a summary at the end of a survey's interval leaves out.
_HEADS = ("gone by", "target", "  highest", "communities", "group", "")


def shown_fields(value: Any) -> Any:
    """A result as plain containers, without the fields that its `repr` leaves out."""
    if is_dataclass(value):
        reasons = {"reasons": value.reasons} if hasattr(value, "reasons") else {}
        value = {f.name: getattr(value, f.name) for f in fields(value) if f.repr} | reasons
    if isinstance(value, tuple) and any(map(is_dataclass, value)):
        return list(map(shown_fields, value))
    return {k: shown_fields(v) for k, v in value.items()} if isinstance(value, dict) else value


def text(answer: "Answer", own: Callable[[Any], Rows], convention: str, model: str) -> str:
    def summary(end: "Answer") -> str:
        return "; ".join(f"{name.strip()}: {text}" for name, text in own(end) if name not in _HEADS)

    rows = [*verdict_rows(answer), *own(answer), *survey_rows(answer, summary)]
    rows += [("start", start_text(answer.start))]
    rows += rate_rows(answer.r0, answer.beta, convention)
    rows += vaccination_rows(getattr(answer, "vaccinated", None), getattr(answer, "r0_after", None))
    method = {"master": "master equation", "none": NO_METHOD}.get(answer.method, answer.method)
    rows += [
        ("model", model),
        ("method", method),
        ("cost", f"{answer.cpu_seconds:.2f} CPU seconds"),
    ]
    return aligned(rows + note_rows(answer))


def survival_rows(answer: "Survival") -> Rows:
    chances = zip(answer.times, answer.extinct, answer.extinct_se, strict=True)
    return [
        ("gone by", "with the chance (± standard error)"),
        *((_duration(time, answer), with_error(value, error)) for time, value, error in chances),
    ]


def node_rows(answer: "NodeValues") -> Rows:
    rows = []
    if math.isnan(answer.prevalence.max()):
        return [("prevalence", "no estimate"), ("take-off", "no estimate")]
    for name, values, errors in (
        ("prevalence", answer.prevalence, answer.prevalence_se),
        ("take-off", answer.takeoff, answer.takeoff_se),
    ):
        leaders = (-values).argsort(kind="stable")[:_LEADERS]
        top = (f"{quoted(answer.node[n])} {with_error(values[n], errors[n])}" for n in leaders)
        rows.append((name, f"{values.mean():.3f} on average, {values.min():.3f} at least"))
        rows.append(("  highest", ", ".join(top)))
    rows.append(("communities", f"{answer.community.max() + 1:,}"))
    ranked = sorted((answer.groups or {}).items(), key=lambda item: -item[1]["prevalence"])
    for number, (name, group) in enumerate(ranked[:_MOST_GROUPS]):
        prevalence, takeoff = (
            with_error(group[k], group[f"{k}_se"]) for k in ("prevalence", "takeoff")
        )
        line = (
            f"{quoted(name)}, {group['nodes']:,} nodes: prevalence {prevalence}, take-off {takeoff}"
        )
        rows.append(("" if number else "group", line))
    more = len(ranked) - _MOST_GROUPS
    return [*rows, ("", f"and {more:,} more, which --json lists")] if more > 0 else rows


def elimination_rows(answer: "Elimination") -> Rows:
    target = (
        f"gone within {_duration(answer.within, answer)} with a chance of {answer.probability:.12g}"
    )
    rows = [("target", target)]
    if answer.rounds_at_least is not None:
        chance = with_error(answer.extinct or 0.0, answer.extinct_se or 0.0)
        count = "no number is shown to be enough" if answer.rounds is None else f"{answer.rounds:,}"
        rows.append(
            ("rounds", f"{count}: chance {chance}{_may_do(answer.rounds_at_least, answer.rounds)}")
        )
    for name, plan in answer.strategies.items():
        count = "no coverage is shown to be enough"
        if plan.vaccinated is not None:
            count = f"vaccinate {plan.vaccinated:,} ({plan.fraction:.1%})"
        r0 = "" if math.isnan(plan.r0_after) else f"R0 {plan.r0_after:.3g}, "
        line = f"{count}: {r0}chance {with_error(plan.extinct, plan.extinct_se)}"
        rows.append((name, line + _may_do(plan.vaccinated_at_least, plan.vaccinated)))
    return rows


def _may_do(at_least: int, enough: int | None) -> str:
    return f"; {at_least:,} may do" if enough is not None and at_least < enough else ""


def _duration(time: float, answer: "Answer") -> str:
    return f"{time:g} {'day' if answer.period_days else 'period'}{'' if time == 1 else 's'}"

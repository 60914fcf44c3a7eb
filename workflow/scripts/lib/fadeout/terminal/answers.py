"""Results as people read them, and as strict JSON."""

import json
import math
import textwrap
from collections.abc import Callable, Mapping
from dataclasses import fields
from decimal import MAX_EMAX, Context, Decimal
from typing import TYPE_CHECKING, Any

from fadeout.methods.registry import METHODS
from fadeout.verdict.advice import advice
from fadeout.verdict.reasons import Reason
from fadeout.verdict.sentences import sentence

if TYPE_CHECKING:
    from fadeout.methods.result import Estimate
    from fadeout.networks.network import Network

NO_METHOD = "none gave a value"
_WIDTH = 100
_DAYS_PER_YEAR = 365.25
_STARTS = {
    "all": "everyone who can be infected",
    "endemic": "the endemic state",
    "random": "one first case, picked at random",
}


def estimate_fields(result: "Estimate") -> dict[str, Any]:
    """Everything but the QSD and the method's own details."""
    shown = {field.name: getattr(result, field.name) for field in fields(result) if field.repr}
    if ends := shown.get("survey_ends"):
        shown["survey_ends"] = [end and estimate_fields(end) for end in ends]
    found = {key: result.details[key] for key in ("communities", "curve") if key in result.details}
    path = {"path": vars(result.path)} if result.path else {}
    return shown | {"reasons": result.reasons, "ln_mte_interval": result.interval} | found | path


def as_json(values: Mapping[str, Any]) -> str:
    """JSON has no NaN or infinity, so they become null."""
    loose = json.dumps(values, default=lambda numpy_value: numpy_value.tolist())
    return json.dumps(json.loads(loose, parse_constant=lambda _: None))


def estimate_text(result: "Estimate", r0: float, convention: str, model: str) -> str:
    rows = verdict_rows(result) + _mean_time_rows(result)
    rows += _time_rows(result) + _calendar_rows(result) + survey_rows(result, _briefly)
    if between := getattr(result, "dies_between", None):
        unit = "day" if getattr(result, "period_days", None) else "period"
        rows.append(("dies out", _dying_text(between, getattr(result, "repeats_after", 0), unit)))
    if result.ln_mte is not None:
        rows.append(("start", start_text(result.start)))
    if result.action is not None:
        rows.append(("action", f"{result.action:.7g} per node: τ grows as exp(N × action)"))
    if result.prevalence is not None:
        rows.append(("prevalence", f"{_share(result)} of the nodes, before extinction"))
    rows += rate_rows(r0, result.beta, convention)
    rows += vaccination_rows(getattr(result, "vaccinated", None), getattr(result, "r0_after", None))
    rows.append(("model", model))
    rows.append(("method", _method_text(result)))
    events = f", {result.events:.3g} events" if result.events else ""
    rows.append(("cost", f"{result.cpu_seconds:.2f} CPU seconds{events}"))
    return aligned(rows + note_rows(result))


def _briefly(result: "Estimate") -> str:
    if mean_time := _mean_time_rows(result):
        return " ".join(mean_time[0])
    return f"τ {(_calendar_rows(result) or _time_rows(result))[0][1]}"


def _mean_time_rows(result: "Estimate") -> list[tuple[str, str]]:
    if (mean := getattr(result, "mean_time", None)) is None:
        return []
    unit = "days" if getattr(result, "period_days", None) else "mean infectious periods"
    error = getattr(result, "mean_time_se", 0.0)
    text = f"{with_error(mean, error)} {unit}" if error else f"{mean:,.4g} {unit} (exact)"
    return [("mean time", f"{text} until extinction, from the start of a cycle")]


def _method_text(result: "Estimate") -> str:
    """A run that gave nothing may bear the name of a method that it never came to."""
    method = METHODS.get(result.method)
    gave = any(value is not None for value in (result.ln_mte, result.action, result.prevalence))
    # A sampler that counted events did run. The exact methods count none.
    sampled = method and result.events and not method.annealed
    if not method or result.method == "auto" or not (gave or sampled):
        return NO_METHOD
    return f"{method.label}. {result.choice}" if result.choice else method.label


def _dying_text(between: tuple[float, float], cycle: float, unit: str) -> str:
    start, end = (f"{float(f'{time:.3g}'):,g}" for time in between)
    length = f"{cycle:,.5g} {unit}s"
    if between[0] < between[1]:
        return f"half of the time between {start} and {end} {unit}s into a cycle of {length}"
    return (
        f"half of the time between {start} {unit}s into a cycle of {length} and {end} {unit}s into "
        "the next"
    )


def verdict_rows(answer: Any) -> list[tuple[str, str]]:
    text = " ".join(filter(None, [advice(answer), "Do not rely on the numbers below."]))
    return [] if answer.converged else [("NOT CONVERGED", text)]


def note_rows(answer: Any) -> list[tuple[str, str]]:
    """All that the verdict has not said. The codes are the headings of the manual's advice."""
    action = advice(answer)
    notes = [note for note in answer.notes if note != action]
    if answer.time_limited and Reason.MAX_TIME not in answer.reasons:
        notes.insert(0, sentence(Reason.MAX_TIME()))
    codes = [("reasons", ", ".join(answer.reasons))] if answer.reasons else []
    return [*(("note", note) for note in notes), *codes]


def survey_rows(answer: Any, summary: Callable[[Any], str]) -> list[tuple[str, str]]:
    if not getattr(answer, "survey_interval", None):
        return []
    rows = [("survey", "the prevalence may be anywhere in its 95% interval:")]
    for prevalence, end in zip(answer.survey_interval, answer.survey_ends, strict=True):
        text = f"R0 {end.r0:.3g}, {summary(end)}" if end else "not possible on this network"
        doubt = " (NOT CONVERGED)" if end and not end.converged else ""
        rows.append((f"  at {prevalence:.1%}", text + doubt))
    return rows


def start_text(start: str) -> str:
    return _STARTS.get(start.strip(), f"the first cases {start[:_WIDTH]}")


def with_error(value: float, error: float) -> str:
    """To the digits that the error leaves meaningful."""
    if math.isnan(value):
        return "no estimate"
    if not error:
        return f"{value:.5g} (exact)"
    decimals = min(max(1 - math.floor(math.log10(error)), 1), 6)
    return f"{value:.{decimals}f} ± {max(error, 1e-6):.{decimals}f}"


def _share(result: "Estimate") -> str:
    value, error = result.prevalence or 0.0, result.prevalence_se
    return f"about {value:.2g}" if error is None else with_error(value, error)


def statistics_text(statistics: Mapping[str, Any]) -> str:
    def shown(value: Any) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        return f"{value:.6g}" if isinstance(value, float) else str(value)

    return aligned([(key, shown(value)) for key, value in statistics.items() if value is not None])


def summary(graph: "Network") -> str:
    kind = "directed" if graph.directed else "undirected"
    weighted = "" if graph.weights is None else ", weighted"
    return f"{graph.nodes:,} nodes, {graph.edges:,} edges, {kind}{weighted}"


def class_summary(nodes: int, annealed: bool) -> str:
    if not annealed:
        return f"class model of {nodes:,} nodes"
    return (
        f"annealed model of {nodes:,} nodes, in which contacts are redrawn all the time. On a "
        "fixed graph of this family, τ can be far shorter; --method auto simulates one."
    )


def exponential(logarithm: float, digits: int) -> str:
    """e to this power, which may be far beyond the largest float."""
    value = Context(prec=digits, Emax=MAX_EMAX).exp(Decimal(logarithm))
    return f"{value:,f}" if -4 <= value.adjusted() < 6 else f"{value:e}"


def _time_rows(result: "Estimate") -> list[tuple[str, str]]:
    ln_mte, error = result.ln_mte, result.ln_mte_se
    if ln_mte is None or not math.isfinite(ln_mte):
        return [("τ", "not given by this method" if result.converged else "no estimate")]
    unit = "mean infectious periods"
    if result.interval is None or not error or not math.isfinite(error):
        exact = result.converged and not error
        return [
            ("τ", f"{exponential(ln_mte, 6 if exact else 2)} {unit}"),
            ("ln τ", f"{ln_mte:.7f} (exact)" if exact else f"{ln_mte:.2f} (error unknown)"),
        ]
    decimals = max(1 - math.floor(math.log10(error)), 0)
    digits = max(decimals - 1, 2)
    return [
        ("τ", f"{exponential(ln_mte, digits)} {unit}"),
        ("95% interval", " to ".join(exponential(end, digits) for end in result.interval)),
        ("ln τ", f"{ln_mte:.{decimals}f} ± {error:.{decimals}f} (standard error)"),
    ]


def _calendar_rows(result: "Estimate") -> list[tuple[str, str]]:
    ln_days = getattr(result, "ln_mte_days", None)
    if ln_days is None or not math.isfinite(ln_days):
        return []
    in_years = ln_days > math.log(2 * _DAYS_PER_YEAR)
    ln_time, unit = (ln_days - math.log(_DAYS_PER_YEAR), "years") if in_years else (ln_days, "days")
    error = result.ln_mte_se
    text = f"{exponential(ln_time, 6 if error == 0 else 3)} {unit}"
    if error and math.isfinite(error):
        low, high = (exponential(ln_time + z * error, 3) for z in (-1.96, 1.96))
        text += f" (95% interval {low} to {high})"
    return [(f"τ in {unit}", text)]


def vaccination_rows(vaccinated: int | None, r0_after: float | None) -> list[tuple[str, str]]:
    if vaccinated is None:
        return []
    known = r0_after is not None and not math.isnan(r0_after)
    after = f", after which R0 is {r0_after:.4g}" if known else ""
    return [("vaccinated", f"{vaccinated:,} of the nodes{after}")]


def rate_rows(r0: float, beta: float, convention: str) -> list[tuple[str, str]]:
    """A run that its limit cut short may know only one of the two, or neither."""
    if math.isnan(r0):
        return [] if math.isnan(beta) else [("β", f"{beta:.6g}")]
    at = "" if math.isnan(beta) else f", at β = {beta:.6g}"
    return [("R0", f"{r0:.6g} ({convention}){at}")]


def aligned(rows: list[tuple[str, str]]) -> str:
    indent = max(len(name) for name, _ in rows) + 2
    return "\n".join(
        textwrap.fill(
            text,
            _WIDTH,
            initial_indent=name.ljust(indent),
            subsequent_indent=" " * indent,
            break_on_hyphens=False,
        )
        for name, text in rows
    )

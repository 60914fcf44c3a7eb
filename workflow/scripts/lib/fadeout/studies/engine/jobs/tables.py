"""Gather stored points into one table for each study."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from fadeout.studies.config.study import Study
from fadeout.studies.engine.jobs.job import log
from fadeout.studies.engine.layout import network_path, table_path
from fadeout.studies.engine.points import Point
from fadeout.studies.engine.store import read_description, read_header, write_record
from fadeout.support.fingerprint import source_hash
from fadeout.support.tables import write_table

_LAST_COLUMNS = ["annealed", "converged", "status", "reasons", "notes", "seed", "point", "network"]


def write_study_table(study: Study, seed: int, smoke: bool) -> None:
    table = _table(study)
    write_table(table, table_path(study.name))
    modules = {module for point in study.points for module in point.parameters.modules()}
    write_record(
        table_path(study.name, "json"),
        study=study.name,
        parameters=study.block,
        seed=seed,
        smoke=smoke,
        code={module: source_hash(module) for module in sorted(modules)},
        numerics={p.variant.solver: p.variant.code for p in study.points if p.key},
    )
    doubtful = table["status"][table["status"] != "ok"].value_counts()
    if len(doubtful):
        counts = " and ".join(f"{count} {status}" for status, count in doubtful.items())
        log.warning(f"{study.name}: of {len(table)} points, {counts}; the table's notes say why.")


def _table(study: Study) -> pd.DataFrame:
    requested = [point.requested() | {"realization": point.realization} for point in study.points]
    keys = {point.graph.key for point in study.points if point.graph}
    measured = {key: _measured(key) for key in keys}
    statistics = [_statistics(measured[p.graph.key] if p.graph else {}) for p in study.points]
    results = [_result(point) for point in study.points]
    rows = [a | b | c for a, b, c in zip(requested, statistics, results, strict=True)]
    # An analysis finds its columns even when no point of the study could be computed.
    expected = (*study.schema.RESULTS, *study.schema.OTHER_COLUMNS)
    found = (key for part in (requested, statistics, results) for row in part for key in row)
    columns = [key for key in dict.fromkeys([*found, *expected]) if key not in _LAST_COLUMNS]
    return pd.DataFrame(rows, columns=columns + _LAST_COLUMNS, dtype=object)


def _statistics(measured: dict[str, Any]) -> dict[str, Any]:
    return {f"realized_{key}": value for key, value in (measured or _blank_statistics()).items()}


def _measured(key: str) -> dict[str, Any]:
    description = read_description(key)
    stored = description.get("statistics", {})
    if not stored or description.get("measured_by") == source_hash("fadeout.networks.describe"):
        return stored
    if stored.keys() >= _blank_statistics().keys():
        return _blank_statistics() | stored
    # An earlier release stored this network, and measured less.
    from fadeout.networks.describe import describe
    from fadeout.networks.store import load_network

    return describe(load_network(network_path(key))) | stored


@cache
def _blank_statistics() -> dict[str, None]:
    # Imported here, because SciPy takes longer to load than most tables take to write.
    from fadeout.networks.describe import describe
    from fadeout.networks.network import Network

    pair = Network.from_edges(2, np.array([0]), np.array([1]))
    return dict.fromkeys(describe(pair))


def _result(point: Point) -> dict[str, Any]:
    values: dict[str, Any] = {"converged": True}
    seed = point.seed
    if point.missing:
        values = {"converged": False, "status": "missing", "notes": point.missing}
    elif point.key:
        header = read_header(point.key)
        values, seed = values | header["values"], header["seed"]
    elif point.graph and (reason := read_description(point.graph.key).get("unreachable")):
        values = {"converged": False, "status": "unreachable", "notes": reason}
    values.setdefault("status", "ok" if values["converged"] else "unconverged")
    # A run that ended before any method did has only what was asked for in that place.
    if values.get("method_used") in ("auto", "none"):
        values["method_used"] = None
    keys = {"seed": seed, "point": point.key, "network": point.graph and point.graph.key}
    return values | keys | {"annealed": point.annealed}

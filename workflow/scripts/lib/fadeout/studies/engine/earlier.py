"""What earlier runs left that bears on a point which is not stored under its own name."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from fadeout.studies.engine.editions import what_changed
from fadeout.studies.engine.layout import CHECKPOINTS, POINTS, STORE, checkpoint_path
from fadeout.studies.engine.points import Point
from fadeout.studies.engine.store import DamagedError, read_header
from fadeout.studies.engine.variants import Variant, stored_variants

#: An estimate that is made of several parts numbers their checkpoints.
_CHECKPOINT = re.compile(r"(?P<key>p[0-9a-f]+)(-(?P<seed>\d+))?\.npz(?P<part>(\.\d+)*)")


class Earlier:
    """The store as it is at this moment."""

    def __init__(self) -> None:
        self._variants = stored_variants()
        self._points = {path.stem for path in POINTS.glob("p*.npz")}
        self._checkpoints: dict[str, list[re.Match[str]]] = defaultdict(list)
        for path in CHECKPOINTS.glob("p*"):
            if match := _CHECKPOINT.fullmatch(path.name):
                self._checkpoints[match["key"]].append(match)

    def converged(self, point: Point) -> str | None:
        """The same point, converged under other limits, if today's would have let it finish."""
        for variant, key in self._under_other_limits(point):
            if key in self._points:
                with suppress(DamagedError):
                    values = read_header(key)["values"]
                    if values.get("converged") and _allows(point, variant, values):
                        return key
        return None

    def take_checkpoints(self, point: Point) -> int:
        """Give the point the furthest checkpoints that it can continue, and return their seed."""
        assert point.key and point.seed is not None
        if (found := self._resumable(point)) is None:
            return point.seed
        variant, key = found
        written = self._checkpoints[key][0]["seed"]
        # Release 0.1.0 left the seed out of the file's name, and let the limits change it.
        seed = int(written) if written else point.recipe.seed(variant.limits)
        for match in self._checkpoints[key]:
            if match["seed"] == written:
                # Another job may have been quicker.
                with suppress(FileNotFoundError):
                    target = Path(f"{checkpoint_path(point.key, seed)}{match['part']}")
                    (CHECKPOINTS / match.string).replace(target)
        return seed

    def notices(self, points: Iterable[Point]) -> list[str]:
        """What a run will do about the points that earlier runs made otherwise."""
        absent = (point for point in points if point.key not in self._points)
        fates = Counter(fate for point in absent if (fate := self._fate(point)))
        return [
            f"{count:,} {solver} point{'s' * (count > 1)} {fate}"
            for (solver, fate), count in fates.items()
        ]

    def _fate(self, point: Point) -> tuple[str, str] | None:
        solver = point.variant.solver
        if self.converged(point):
            return solver, "converged under other limits, and will be kept."
        if self._resumable(point):
            return solver, "will go on from where an earlier run stopped."
        stored = [variant for variant, key in self._others(point) if key in self._points]
        if not stored:
            return None
        reason = _reason(point, max(stored, key=lambda variant: _likeness(variant, point.variant)))
        return solver, f"will be computed again. {reason} The old results stay in {STORE}."

    def _resumable(self, point: Point) -> tuple[Variant, str] | None:
        found = [
            (variant, key)
            for variant, key in [(point.variant, str(point.key)), *self._under_other_limits(point)]
            if key in self._checkpoints and _allows(point, variant, {})
        ]
        return max(found, key=lambda pair: _sizes(pair[0]), default=None)

    def _others(self, point: Point) -> Iterator[tuple[Variant, str]]:
        """The other variants of the point's method, each with the name it would give the point."""
        own = point.variant
        for variant in self._variants:
            if variant != own and _kind(variant) == _kind(own):
                yield variant, point.recipe.key(variant)

    def _under_other_limits(self, point: Point) -> list[tuple[Variant, str]]:
        own = point.variant
        return [
            (variant, key)
            for variant, key in self._others(point)
            if (variant.code, variant.network_code) == (own.code, own.network_code)
        ]


def remove_checkpoints(key: str) -> None:
    for path in CHECKPOINTS.glob(f"{key}*"):
        if _CHECKPOINT.fullmatch(path.name):
            path.unlink(missing_ok=True)


def _allows(point: Point, earlier: Variant, spent: dict[str, float | None]) -> bool:
    """Whether each of the point's limits reaches the earlier one, or at least what was spent."""
    for limit, column in point.parameters.LIMITS.items():
        needed = min(earlier.limits.get(limit) or math.inf, spent.get(column) or math.inf)
        if (point.variant.limits[limit] or math.inf) < needed:
            return False
    return True


def _kind(variant: Variant) -> tuple[str, bool, set[str]]:
    return variant.solver, variant.network_code is None, set(variant.limits)


def _sizes(variant: Variant) -> list[float]:
    return [value or math.inf for _, value in sorted(variant.limits.items())]


def _likeness(old: Variant, new: Variant) -> tuple[bool, bool]:
    return old.network_code == new.network_code, old.code == new.code


def _reason(point: Point, old: Variant) -> str:
    new, reasons = point.variant, []
    if old.network_code != new.network_code and not point.spec.family:
        source = point.spec.file or point.spec.generator
        reasons.append(f"{source} no longer gives the network that was stored.")
    elif old.network_code != new.network_code:
        reasons.append(what_changed("networks", str(old.network_code), str(new.network_code)))
    if old.code != new.code:
        reasons.append(what_changed(new.solver, old.code, new.code))
    return " ".join(reasons) or "The limits have changed, and no checkpoint lies within them."

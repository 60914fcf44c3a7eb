"""Switch off named parts of the error, or the checks that raise a reason."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any
from unittest.mock import patch

from fadeout.verdict.measurement import Measurement
from fadeout.verdict.reasons import Remark


@contextmanager
def without(names: Collection[str]) -> Iterator[None]:
    plus, doubting = Measurement.plus, Measurement.doubting

    def plus_if_on(found: Measurement, name: str, error: Any) -> Measurement:
        return found if name in names else plus(found, name, error)

    def doubting_if_on(found: Measurement, doubt: Remark, applies: object = True) -> Measurement:
        return doubting(found, doubt, applies and doubt.kind not in names)

    with patch.multiple(Measurement, plus=plus_if_on, doubting=doubting_if_on):
        yield

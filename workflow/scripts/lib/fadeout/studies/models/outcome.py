"""What computing one point gives."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np


@dataclass(frozen=True, eq=False)
class Outcome:
    #: Scalars, which become columns of the study's table.
    values: dict[str, Any]
    arrays: dict[str, np.ndarray] = field(default_factory=dict)
    #: Anything else that JSON can hold.
    details: dict[str, Any] = field(default_factory=dict)

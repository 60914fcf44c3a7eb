"""A running census of the nodes where most parents vaccinate, and of the other nodes."""

import numpy as np
from scipy import sparse

from fadeout.kernels.majorities import census
from fadeout.vaccination.stepping import Moment

CENSUS_INTERVAL = 30.0
COUNTS = ("vaccinator_nodes", "other_nodes", "vaccinator_largest", "other_largest")


class MajorityCensus:
    """Counts every 30 days, from x interpolated within the step that spans that day."""

    def __init__(self, flux: sparse.csr_array, days: float) -> None:
        links = sparse.triu(flux + flux.T, k=1, format="coo")
        self._links = links.row.astype(np.int32), links.col.astype(np.int32)
        self.days = CENSUS_INTERVAL * np.arange(days // CENSUS_INTERVAL + 1)
        self._rows: list[tuple[int, int, int, int]] = []
        self._side = np.empty(0, bool)
        self._earlier = (-1.0, np.zeros(flux.shape[0]), np.zeros(flux.shape[0]))

    def observe(self, moment: Moment) -> None:
        coverage, slope = moment.state[2, :-1].copy(), moment.slope[2, :-1].copy()
        start, first_coverage, first_slope = self._earlier
        length = moment.day - start
        for day in self.days[len(self._rows) : int(moment.day // CENSUS_INTERVAL) + 1]:
            done = (day - start) / length
            left = 1 - done
            # The cubic through both ends' values and slopes.
            from_start = (1 + 2 * done) * first_coverage + done * length * first_slope
            from_end = (1 + 2 * left) * coverage - left * length * slope
            self._count(left**2 * from_start + done**2 * from_end > 0.5)
        self._earlier = moment.day, coverage, slope

    def counts(self) -> dict[str, np.ndarray]:
        return dict(zip(COUNTS, np.array(self._rows, np.int32).T, strict=True))

    def _count(self, side: np.ndarray) -> None:
        unchanged = np.array_equal(side, self._side)
        self._rows.append(self._rows[-1] if unchanged else census(*self._links, side))
        self._side = side

"""Time to generate, mix and describe networks."""

from functools import partial

from benchmarks.measure import cpu_seconds, peak_megabytes, report
from fadeout.networks.describe import describe
from fadeout.networks.spec import NetworkSpec
from fadeout.readers.load import network_of

#: Mean degree, CV and assortativity of gamma networks, as in the assortativity paper.
CASES = ((10, 1.9, 0.3), (10, 1.9, -0.3), (50, 0.5, -0.5))


def main() -> None:
    print("Mixed gamma networks of 100,000 nodes")
    for sign in (1, -1):
        warm_up = NetworkSpec(
            family="gamma", nodes=500, mean_degree=8, cv=1, assortativity=sign / 5
        )
        network_of(warm_up, 0)
    for degree, cv, r in CASES:
        spec = NetworkSpec(family="gamma", nodes=10**5, mean_degree=degree, cv=cv, assortativity=r)
        seconds, network = cpu_seconds(partial(network_of, spec, 0))
        report(f"generate and mix: k = {degree}, CV = {cv}, r = {r}", seconds, "CPU s", "≤ 3")
        seconds, statistics = cpu_seconds(partial(describe, network))
        report("  describe, with the spectral radius", seconds, "CPU s")
        report("  error in r", abs(statistics["assortativity"] - r), "", "≤ 0.01")
    report("peak memory", peak_megabytes(), "MB")


if __name__ == "__main__":
    main()

"""What the releases' fixtures have in common. It must run on each of them."""

import subprocess
import sys
import zipfile
from functools import partial
from pathlib import Path

import networkx as nx

import fadeout


def two_recovery_rates():
    graph = nx.complete_graph(40)
    nx.set_node_attributes(graph, {node: 1 + node % 2 for node in graph}, "rate")
    return graph


_clique = partial(fadeout.mte, nx.complete_graph(40), error=0.05, seed=1)
#: The calls that left the checkpoints, by the name of the file.
UNFINISHED = {
    "we": partial(_clique, r0=2.2, method="we"),
    "guided": partial(_clique, r0=2.2, method="guided"),
    "kmc": partial(_clique, r0=1.7, method="kmc"),
    "learned": partial(_clique, r0=2.2, method="learned", error=0.02),
    "recovering": partial(
        fadeout.mte, two_recovery_rates(), recovery_column="rate", r0=2.2, method="we", error=0.05
    ),
    "passes": partial(_clique, r0=3, method="passes", error=0.15),
    "immune": partial(_clique, r0=4, immunity=0.5, method="we", error=0.1),
    "treated": partial(_clique, r0=3, treat=0.3, treat_every=2, method="we", error=0.1),
}


def run_tables(studies):
    tables = [f"results/tables/{study}.csv" for study in studies]
    command = [Path(sys.executable).with_name("fadeout"), "run", *tables, "--cores", "1"]
    subprocess.run([*command, "--configfile", "config.yaml"], check=True)


def pack_store(target):
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        for pattern in ("*.*", "results/tables/*", "results/store/**/*.*"):
            for path in sorted(filter(Path.is_file, Path().glob(pattern))):
                archive.write(path)

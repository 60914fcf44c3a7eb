"""Unfinished runs of the releases. The samplers may change, so no exact numbers are expected."""

import json
from functools import reduce
from operator import getitem
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import fadeout
from tests.released.support import UNFINISHED

CHECKPOINTS = [
    *(("v0_1", name) for name in ("we", "guided", "kmc")),
    *(("v0_2", name) for name in ("we", "guided", "kmc", "recovering")),
    *(("v0_3", name) for name in ("kmc", "learned", "passes", "immune")),
]


def header_of(path):
    with np.load(path) as stored:
        return json.loads(stored["header"].tobytes())


def stored_array(path, *keys):
    with np.load(path) as stored:
        return stored[reduce(getitem, keys, header_of(path))]


@pytest.mark.parametrize(("release", "name"), CHECKPOINTS)
def test_an_old_checkpoint_is_continued_to_the_right_answer(name, caplog):
    call, events = UNFINISHED[name], header_of(name)["state"]["events"]

    # With no room for new work, all that it reports must come from the file.
    opened = call(checkpoint=name, max_events=1)
    assert opened.events == events and opened.ln_mte_se is not None

    finished, exact = call(checkpoint=name), call(method="master").ln_mte
    assert finished.converged and finished.events > events
    assert abs(finished.ln_mte - exact) < 3 * finished.ln_mte_se
    assert "afresh" not in caplog.text and not list(Path().glob("*.unused-*"))


@pytest.mark.parametrize(
    ("release", "name", "number", "sums", "kept", "now_called"),
    [
        ("v0_2", "learned", "0.2.0", "walkers", ("pupil", 0, "coefficients"), "guide_fit"),
        ("v0_3", "treated", "0.3.0", "history", ("basin", "states"), "pilot"),
    ],
)
def test_biased_sums_are_left_out_and_all_else_is_kept(
    name, number, sums, kept, now_called, caplog
):
    call, old = UNFINISHED[name], Path(name).read_bytes()
    still_good = stored_array(name, "state", *kept)
    assert header_of(name)["state"][sums]

    def stop(done, text):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        call(checkpoint=name, progress=stop)
    assert np.array_equal(stored_array(name, "state", now_called, *kept[1:]), still_good)
    assert not header_of(name)["state"][sums] and f"fadeout {number}" in caplog.text
    (aside,) = Path().glob("*.unused-*")
    assert aside.read_bytes() == old and aside.name in caplog.text

    caplog.clear()
    finished, exact = call(checkpoint=name), call(method="master").ln_mte
    assert finished.converged and abs(finished.ln_mte - exact) < 3 * finished.ln_mte_se
    assert not caplog.text and list(Path().glob("*.unused-*")) == [aside]


@pytest.mark.parametrize("release", ["v0_1"])
def test_replicas_that_were_laid_out_by_clusters_keep_their_meaning(caplog):
    clique = np.repeat([0, 1, 2], [20, 22, 24])
    weights = np.where(clique[:, None] == clique, 0.6, 0.02) * (1 - np.eye(66))
    graph = nx.from_numpy_array(weights)
    options = {"beta": 0.2, "method": "we", "error": 0.15, "seed": 1, "checkpoint": "clusters"}
    rows = stored_array("clusters", "state", "basin", "states")
    fadeout.mte(graph, max_events=1, **options)
    position = stored_array("clusters", "layout", "position")
    infected = np.unpackbits(rows.view(np.uint8), axis=1, bitorder="little")
    assert infected[:, position].sum() == infected.sum()

    finished, exact = fadeout.mte(graph, **options), fadeout.mte(graph, beta=0.2, method="master")
    assert finished.converged and abs(finished.ln_mte - exact.ln_mte) < 3 * finished.ln_mte_se
    assert "afresh" not in caplog.text

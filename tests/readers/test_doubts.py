"""Rows that are no edges: pairs that were asked about and have no tie, and codes for nobody."""

import networkx as nx
import numpy as np
import pytest

from fadeout import FadeoutError

PAIRS = list(nx.gnm_random_graph(25, 60, seed=1).edges)


def survey(values, header=""):
    pairs = np.random.default_rng(0).permutation(PAIRS)
    return header + "".join(f"{u},{v},{values[n % 3]}\n" for n, (u, v) in enumerate(pairs))


@pytest.mark.parametrize("header", ["", "V1,V2,V3\n", "from,to,weight\n", "from,to,value\n"])
@pytest.mark.parametrize("values", [(0, 1, 1), (0, 1, 4), ("no", "yes", "yes")])
def test_a_survey_of_some_pairs_is_asked_about(follow, read, save, header, values):
    content = survey(values, header)
    assert follow(save(content)).network.edges == 40
    assert read(content, weighted=False).network.edges == 60


def test_other_zeros_raise_no_question(read):
    sexes = "".join(f"{u},{v},{u % 2},{v % 2}\n" for u, v in PAIRS)
    steps = "".join(f"{u},{v},{n // 20}\n" for n, (u, v) in enumerate(PAIRS))
    for content in (sexes, steps, survey((0, 1, 1), "from,to,indoors\n")):
        assert read(content).network.edges == 60


def test_both_ways_out_of_a_negative_code_work_among_names(follow, read, save):
    content = "from,to\nAnn,Bea\nBea,-9\n-1,Cal\nCal,Dee\nDee,Ann\nAnn,-1\n"
    with pytest.raises(FadeoutError, match="real nodes, give --no-skip-unpaired"):
        read(content)
    assert follow(save(content)).nodes == {"Ann", "Bea", "Cal", "Dee"}
    assert {"-1", "-9"} < read(content, skip_unpaired=False).nodes

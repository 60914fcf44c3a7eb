import json
import math

import numpy as np
import pytest

from fadeout.methods.result import Estimate
from fadeout.terminal import answers


def text_of(**fields):
    result = Estimate(**{"method": "we", "beta": 0.1, "converged": True} | fields)
    return answers.estimate_text(result, 1.5, "spectral", "a graph")


@pytest.mark.parametrize(
    ("logarithm", "expected"),
    [
        (math.log(1234.5), "1,230"),
        (math.log(0.51), "0.510"),
        (math.log(9.999e9), "1.00e+10"),
        (math.log(2.5) + 5000 * math.log(10), "2.50e+5000"),
        (1e7 * math.log(10), "1.00e+10000000"),
    ],
)
def test_times_print_beyond_the_largest_float(logarithm, expected):
    assert answers.exponential(logarithm, 3) == expected


def test_a_sampled_answer_has_its_interval_and_the_reason_for_its_method():
    text = text_of(ln_mte=math.log(1000), ln_mte_se=0.1, choice="Extinction is rare.")
    assert "1,000 mean infectious periods" in text
    assert "820 to 1,200" in text
    assert "6.91 ± 0.10" in text
    assert "WE. Extinction is rare." in text


def test_an_unconverged_answer_says_so_first_and_why():
    text = text_of(converged=False, ln_mte=5.0, notes=("The flux drifts.",))
    assert text.startswith("NOT CONVERGED")
    assert "The flux drifts." in text and "exact" not in text


def test_json_holds_no_value_that_other_parsers_refuse():
    text = answers.as_json({"a": math.inf, "b": (np.nan, np.int64(2)), "c": np.bool_(True)})
    assert json.loads(text) == {"a": None, "b": [None, 2], "c": True}


@pytest.mark.parametrize(
    ("method", "events"), [("auto", 9), ("none", None), ("master", None), ("master", 9), ("we", 0)]
)
def test_an_answer_with_no_value_names_no_method_that_never_ran(method, events):
    text = text_of(method=method, events=events, converged=False, choice="The states are few.")
    assert "method none gave a value cost" in " ".join(text.split())


def test_a_sampler_that_ran_and_found_no_value_is_named():
    assert "KMC" in text_of(method="kmc", events=9, converged=False)

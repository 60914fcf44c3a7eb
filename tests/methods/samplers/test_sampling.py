"""Limits, threads and checkpoints, which every sampler shares."""

import json
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.graphs import blocks, complete
from benchmarks.problem import estimate
from fadeout import numerics
from fadeout.errors import UnreachableError
from fadeout.methods.checkpoints import biases, checkpoint
from fadeout.methods.problem import Execution
from fadeout.verdict.settings import Settings

PROBLEM = blocks((40, 60), (0.02, 0.016, 0.012))
SETTINGS = Settings(error=0.3, steps=40, walkers=30, max_events=4e7)
SAMPLERS = ["kmc", "we", "we_published", "guided", "learned"]


class KilledError(Exception):
    pass


def numbers(result):
    qsd = None if result.ln_qsd is None else result.ln_qsd.tolist()
    return result.ln_mte, result.ln_mte_se, result.prevalence, result.events, qsd


def killed_after(slices):
    calls = iter(range(slices))

    def progress(done, text):
        if next(calls, None) is None:
            raise KilledError

    return progress


def counted(slices):
    return lambda done, text: slices.append(text)


def stop_early(method, execution):
    with pytest.raises(KilledError):
        estimate(method, PROBLEM, SETTINGS, replace(execution, progress=killed_after(4)))


@pytest.mark.parametrize("method", SAMPLERS)
def test_only_the_seed_changes_the_numbers(method):
    one, two, other = (
        numbers(estimate(method, PROBLEM, SETTINGS, Execution(seed, threads)))
        for seed, threads in [(1, 1), (1, 2), (2, 1)]
    )
    assert one == two != other


@pytest.mark.slow
@pytest.mark.parametrize("method", SAMPLERS)
def test_a_killed_run_repeats_nothing_saved_and_ends_with_the_same_numbers(method, tmp_path):
    whole_slices, last_slices = [], []
    whole = estimate(method, PROBLEM, SETTINGS, Execution(progress=counted(whole_slices)))
    execution = Execution(checkpoint=tmp_path / "state.npz", checkpoint_interval=0)
    kills = min((len(whole_slices) - 1) // 4, 10)
    for _ in range(kills):
        stop_early(method, execution)
    result = estimate(method, PROBLEM, SETTINGS, replace(execution, progress=counted(last_slices)))
    assert kills >= 2
    assert 4 * kills + len(last_slices) == len(whole_slices)
    assert numbers(result) == numbers(whole)


def test_a_run_cut_by_a_limit_says_so_and_can_be_continued(tmp_path):
    execution = Execution(checkpoint=tmp_path / "state.npz")
    cut = estimate("we", PROBLEM, Settings(max_events=2e6), execution)
    assert (cut.converged, cut.time_limited) == (False, False)
    assert "max_events" in cut.reasons
    assert execution.checkpoint.exists()
    whole = estimate("we", PROBLEM, Settings(), Execution())
    assert numbers(estimate("we", PROBLEM, Settings(), execution)) == numbers(whole)


@pytest.mark.parametrize("method", SAMPLERS)
def test_the_clock_is_recorded_when_it_ends_a_run(method):
    result = estimate(method, PROBLEM, Settings(max_time=1e-9), Execution())
    assert (result.converged, result.time_limited) == (False, True)
    assert "max_time" in result.reasons


def flip_a_byte(path):
    data = bytearray(path.read_bytes())
    data[len(data) // 2] ^= 0xFF
    path.write_bytes(data)


def raise_the_version(path):
    arrays = dict(np.load(path))
    header = json.loads(arrays["header"].tobytes()) | {"format_version": 99}
    np.savez(path, **arrays | {"header": np.frombuffer(json.dumps(header).encode(), np.uint8)})


@pytest.mark.parametrize(
    ("damage", "seed", "fault"),
    [
        (lambda path: path.write_bytes(path.read_bytes()[:200]), 0, "corrupt"),
        (lambda path: path.write_bytes(b""), 0, "corrupt"),
        (flip_a_byte, 0, "corrupt"),
        (raise_the_version, 0, "format version 99"),
        (lambda path: None, 1, "another network"),
    ],
)
def test_a_bad_checkpoint_is_reported_kept_and_not_used(damage, seed, fault, tmp_path, caplog):
    execution = Execution(checkpoint=tmp_path / "state.npz", checkpoint_interval=0)
    stop_early("guided", execution)
    damage(execution.checkpoint)
    damaged = execution.checkpoint.read_bytes()
    result = estimate("guided", PROBLEM, SETTINGS, replace(execution, seed=seed))
    assert fault in caplog.text
    assert numbers(result) == numbers(estimate("guided", PROBLEM, SETTINGS, Execution(seed)))
    assert next(tmp_path.glob("*.unused-*")).read_bytes() == damaged


def test_a_checkpoint_carries_its_format_version(tmp_path):
    stop_early("we", Execution(checkpoint=tmp_path / "state.npz", checkpoint_interval=0))
    header = json.loads(np.load(tmp_path / "state.npz")["header"].tobytes())
    assert header["format_version"] == checkpoint.FORMAT_VERSION
    assert header["numerics"] == numerics.versions()


@pytest.mark.parametrize("method", [*SAMPLERS, "passes"])
def test_one_line_of_the_table_drops_the_sums_of_older_versions_alone(
    method, tmp_path, monkeypatch, caplog
):
    path = tmp_path / "state.npz"
    kept = ("chains",) if method == "passes" else ("pilot",)
    bias = biases.Bias(method, numerics.versions()[method] + 1, "was wrong", kept)
    stop_early(method, Execution(checkpoint=path, checkpoint_interval=0))
    monkeypatch.setitem(numerics.CHANGES, method, [*numerics.CHANGES[method], "Mended."])

    def files_set_aside(line):
        monkeypatch.setattr(biases, "BIASES", [line])
        with pytest.raises(KilledError):
            estimate(method, PROBLEM, SETTINGS, Execution(0, 1, path, progress=killed_after(0)))
        return len(list(tmp_path.glob("*.unused-*")))

    assert files_set_aside(replace(bias, affects=lambda _: False)) == 0
    assert files_set_aside(replace(bias, mended_in=bias.mended_in - 1)) == 0
    assert files_set_aside(bias) == files_set_aside(bias) == caplog.text.count("was wrong") == 1
    assert json.loads(np.load(path)["header"].tobytes())["state"]["events"] == 0


def test_every_bias_is_mended_in_todays_version():
    assert all(bias.mended_in <= numerics.versions()[bias.method] for bias in biases.BIASES)


def test_work_that_cannot_fit_is_refused_with_a_fix():
    with pytest.raises(UnreachableError, match="fewer walkers"):
        estimate("we", PROBLEM, Settings(walkers=10**6), Execution())
    with pytest.raises(UnreachableError, match="units of the weights"):
        estimate("kmc", complete(100, 1e8), Settings(), Execution())

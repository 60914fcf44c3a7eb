"""An answer that is made of several pieces goes on after the last piece that it finished."""

import signal
from dataclasses import fields
from functools import partial

import networkx as nx
import numpy as np
import pytest

import fadeout
from fadeout import numerics
from fadeout.methods.checkpoints.finished import PieceFile
from fadeout.methods.exact import master
from fadeout.methods.exact.class_model import ClassModel
from fadeout.methods.passes.integration import Integration
from fadeout.methods.problem import Execution
from fadeout.methods.result import Estimate, judged
from fadeout.methods.samplers.sampler import Sampler
from fadeout.questions.fitting import saved as saved_fit
from fadeout.studies.engine.earlier import remove_checkpoints
from fadeout.studies.engine.layout import CHECKPOINTS, checkpoint_path
from fadeout.verdict.reasons import Choice, Note, Place, Reason

TANGLE = nx.random_regular_graph(8, 30, seed=1)
APART = nx.disjoint_union_all([nx.complete_graph(size) for size in (30, 31, 32)])
TOWNS = nx.disjoint_union(TANGLE, nx.random_regular_graph(8, 32, seed=2))
TOWNS.add_edge(0, 40, weight=1e-4)
KMC = {"method": "kmc", "error": 0.3}
#: Each network and question, and the call that does a share of its work.
QUESTIONS = {
    "draws": (TANGLE, {"r0": 2.2, "vaccinate": 0.1, "draws": 4, **KMC}, (Sampler, "advance")),
    "exact draws": (
        nx.petersen_graph(),
        {"r0": 3, "vaccinate": 0.2, "draws": 4, "method": "master"},
        (master, "estimate"),
    ),
    "survey": (TANGLE, {"prevalence": "300/1000", **KMC}, (Sampler, "advance")),
    "parts": (APART, {"beta": 0.07, **KMC}, (Sampler, "advance")),
    "like parts": (
        nx.disjoint_union_all([nx.complete_graph(30)] * 4),
        {"beta": 0.1, "method": "guided", "error": 0.1},
        (Sampler, "advance"),
    ),
    "parts by passes": (
        APART,
        {"beta": 0.13, "method": "passes", "error": 1},
        (Integration, "_run"),
    ),
    "communities": (
        TOWNS,
        {"beta": 0.3, "method": "communities", "error": 0.3},
        (Sampler, "advance"),
    ),
}


class Spy:
    """Counts the calls of a function, and presses Ctrl-C at the start of one of them."""

    def __init__(self, monkeypatch, owner, name):
        self.calls, self.stop_at, function = 0, None, getattr(owner, name)

        def counted(*arguments):
            if self.calls == self.stop_at:
                self.stop_at = None
                signal.raise_signal(signal.SIGINT)
            result = function(*arguments)
            self.calls += 1
            return result

        monkeypatch.setattr(owner, name, counted)


def told(result):
    ends = [told(end) for end in getattr(result, "survey_ends", None) or ()]
    qsd = None if result.ln_qsd is None else result.ln_qsd.tolist()
    names = "beta", "ln_mte", "ln_mte_se", "prevalence", "events", "converged", "notes", "choice"
    return *(getattr(result, name) for name in names), qsd, ends


@pytest.mark.slow
@pytest.mark.parametrize("name", QUESTIONS)
def test_ctrl_c_loses_no_finished_piece(name, tmp_path, monkeypatch, caplog):
    graph, asked, work = QUESTIONS[name]
    spy = Spy(monkeypatch, *work)
    whole = fadeout.mte(graph, **asked)
    needed, spy.calls = spy.calls, 0
    for spy.stop_at in (needed // 2, needed - 1):
        with pytest.raises(KeyboardInterrupt):
            fadeout.mte(graph, checkpoint=tmp_path / "run", **asked)
    assert told(fadeout.mte(graph, checkpoint=tmp_path / "run", **asked)) == told(whole)
    # An exact solve has no checkpoint, so the two that were under way are made again.
    assert spy.calls == needed + 2 * (whole.method == "master")
    assert whole.converged and not caplog.text


@pytest.mark.parametrize("name", ["draws", "parts", "communities"])
def test_a_limit_loses_no_finished_piece(name, tmp_path, monkeypatch):
    graph, asked, work = QUESTIONS[name]
    spy = Spy(monkeypatch, *work)
    whole = fadeout.mte(graph, **asked)
    needed, spy.calls = spy.calls, 0
    cut = fadeout.mte(graph, checkpoint=tmp_path / "run", max_events=0.6 * whole.events, **asked)
    assert Reason.MAX_EVENTS in cut.reasons
    assert told(fadeout.mte(graph, checkpoint=tmp_path / "run", **asked)) == told(whole)
    assert spy.calls == needed


def test_a_finished_fit_serves_any_limits(tmp_path, monkeypatch, caplog):
    asked = {"prevalence": 0.3, **KMC}
    whole, fits = fadeout.mte(TANGLE, **asked), Spy(monkeypatch, saved_fit, "fit")
    Spy(monkeypatch, Sampler, "advance").stop_at = 1
    with pytest.raises(KeyboardInterrupt):
        fadeout.mte(TANGLE, checkpoint=tmp_path / "run", **asked)
    cut = fadeout.mte(TANGLE, checkpoint=tmp_path / "run", max_events=1, **asked)
    assert cut.beta == whole.beta and not cut.converged
    assert told(fadeout.mte(TANGLE, checkpoint=tmp_path / "run", **asked)) == told(whole)
    assert fits.calls == 1 and not caplog.text


def test_a_fit_that_was_cut_short_is_made_again_only_under_higher_limits(tmp_path, monkeypatch):
    asked = {"prevalence": 0.3, "method": "kmc", "error": 0.1}
    whole, fits = fadeout.mte(TANGLE, **asked), Spy(monkeypatch, saved_fit, "fit")
    for _ in range(2):
        assert not fadeout.mte(TANGLE, checkpoint=tmp_path / "run", max_events=9, **asked).converged
    assert fits.calls == 1
    assert told(fadeout.mte(TANGLE, checkpoint=tmp_path / "run", **asked)) == told(whole)


@pytest.mark.parametrize(
    "change", [{"seed": 1}, {"error": 0.5}, {"prevalence": 0.4}, {"stages": 2}, {"method": "auto"}]
)
def test_another_question_takes_none_of_the_pieces(change, tmp_path):
    ask = partial(fadeout.mte, nx.wheel_graph(5), prevalence=0.5, vaccinate=0.2, draws=4)
    ask(checkpoint=tmp_path / "run", method="master")
    pieces, asked = set(tmp_path.iterdir()), {"method": "master"} | change
    assert told(ask(checkpoint=tmp_path / "run", **asked)) == told(ask(**asked))
    assert len(list(tmp_path.iterdir())) == 2 * len(pieces) == 10


def test_a_piece_is_kept_whole_for_its_own_model_and_numerics(tmp_path, monkeypatch, caplog):
    def file(rate=1.0):
        rates = np.ones((50, 50))
        rates[25, 25] = rate
        model = ClassModel(np.ones(50, int), rates)
        return PieceFile(Estimate, Execution(checkpoint=tmp_path / "run"), model)

    notes = Note.LOWER_BOUND(bound=np.float64(2)), Choice.FASTEST()
    doubts = (Reason.TOO_RARE(deaths=np.int64(3)).about(Place.DRAW),)
    piece = judged("kmc", doubts, notes, ln_mte_se=np.inf, ln_qsd=np.array([-np.inf]))
    file().save(piece)
    kept = file().load()
    assert all(getattr(kept, f.name) == getattr(piece, f.name) for f in fields(piece)[2:])
    assert all(a.kind is b.kind for a, b in zip(kept.remarks, piece.remarks, strict=True))
    assert file(rate=2.0).load() is None
    with monkeypatch.context() as later:
        later.setitem(numerics.CHANGES, "master", ["Mended."])
        assert file().load() is None
    next(tmp_path.iterdir()).write_bytes(b"")
    assert file().load() is None and "corrupt" in caplog.text


def test_the_workflow_clears_the_pieces_with_their_point(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    graph, asked, _ = QUESTIONS["exact draws"]
    fadeout.mte(graph, checkpoint=checkpoint_path("p1f", 0), **asked)
    assert list(CHECKPOINTS.iterdir())
    remove_checkpoints("p1f")
    assert not list(CHECKPOINTS.iterdir())


def test_a_finished_answer_of_one_piece_leaves_no_file(tmp_path):
    assert fadeout.mte(TANGLE, r0=2, checkpoint=tmp_path / "run", **KMC).converged
    assert not list(tmp_path.iterdir())

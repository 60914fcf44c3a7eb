import inspect

import click
import networkx as nx
import pytest
from click.testing import CliRunner

import fadeout
from fadeout.questions.chance_request import EliminationRequest, NodesRequest, SurvivalRequest
from fadeout.questions.keywords import takes
from fadeout.questions.mte_request import MteRequest, SisRequest
from fadeout.support.options import option
from fadeout.support.validation import validate
from fadeout.terminal.options import schema_options, take
from fadeout.verdict.settings import Settings

EDGES = [
    *[(0, 1, 2), (1, 2, 0.5), (2, 0, 1), (2, 3, 3), (3, 4, 1)],
    *[(4, 5, 1.5), (5, 2, 2), (0, 4, 0.25), (5, 0, 1)],
]


@pytest.mark.parametrize("convert", [nx.DiGraph, nx.to_scipy_sparse_array])
@pytest.mark.parametrize(("reverse", "prevalence"), [(False, 0.85035522), (True, 0.80771712)])
def test_direction_and_weights_reach_the_solver(convert, reverse, prevalence):
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(EDGES)
    result = fadeout.mte(convert(graph.reverse() if reverse else graph), beta=4, method="master")
    assert result.ln_mte == pytest.approx(5.11701535, abs=1e-7)
    assert result.prevalence == pytest.approx(prevalence, abs=1e-7)
    assert any(note.startswith("Weighted") for note in result.notes)


def test_describe_agrees_with_networkx():
    graph = nx.karate_club_graph()
    found = fadeout.describe(graph, weighted=False)
    assert found["assortativity"] == pytest.approx(nx.degree_assortativity_coefficient(graph))
    assert found["spectral_radius"] == pytest.approx(max(nx.adjacency_spectrum(graph, None).real))


def test_a_surrogate_has_the_same_size():
    found = fadeout.describe(fadeout.surrogate(nx.gnm_random_graph(300, 900, seed=1), seed=2))
    assert (found["nodes"], found["edges"]) == (300, 900)


@pytest.mark.parametrize(
    ("network", "options", "message"),
    [
        (nx.path_graph(3), {}, "either r0 or beta"),
        (nx.path_graph(3), {"r0": -1}, "r0: should be greater than 0"),
        (nx.path_graph(3), {"r0": 2, "eror": 0.1}, "Did you mean 'error'"),
        (nx.path_graph(3), {"r0": 2, "method": "guide"}, "Did you mean 'guided'"),
        (nx.path_graph(3), {"r0": 2, "repeats": "add"}, "repeats"),
        (nx.empty_graph(3), {"r0": 2}, "no edge"),
        ({0: [1]}, {"r0": 2}, "networkx graph, a SciPy sparse matrix or a path"),
    ],
)
def test_bad_arguments_raise_fadeouts_own_error(network, options, message):
    with pytest.raises(fadeout.FadeoutError, match=message):
        fadeout.mte(network, **options)


def test_every_public_name_exists_and_is_documented():
    assert all(getattr(fadeout, name).__doc__ for name in fadeout.__all__)


def test_mte_lists_and_explains_every_setting_with_its_default():
    parameters = inspect.signature(fadeout.mte).parameters
    for name, field in SisRequest.model_fields.items():
        assert parameters[name].default == field.default
    assert [name for name in parameters if f"{name}: " not in fadeout.mte.__doc__] == []


@pytest.mark.parametrize("name", Settings.model_fields)
def test_every_setting_of_mte_is_passed_on_and_checked(name):
    with pytest.raises(fadeout.FadeoutError, match=f"mte.{name}"):
        fadeout.mte(nx.path_graph(3), r0=2, **{name: "nonsense"})


@pytest.mark.parametrize("question", [fadeout.mte, fadeout.nodes])
@pytest.mark.parametrize("treatment", [{}, {"treat": 0.5, "treat_every": 1}])
def test_rounds_do_not_change_the_long_run(question, treatment):
    for network in (nx.path_graph(3), fadeout.read_network(nx.path_graph(3))[0]):
        with pytest.raises(fadeout.FadeoutError, match="does not change the long run"):
            question(network, r0=2, rounds=3, **treatment)
        assert question(network, r0=2, rounds=None, **treatment).converged


@pytest.mark.parametrize(
    ("question", "schema", "needed"),
    [
        (fadeout.mte, MteRequest, {}),
        (fadeout.survival, SurvivalRequest, {}),
        (fadeout.nodes, NodesRequest, {}),
        (fadeout.eliminate, EliminationRequest, {"within": 1}),
    ],
)
def test_no_key_of_a_request_is_taken_for_an_option_of_the_reader(question, schema, needed):
    network, _ = fadeout.read_network(nx.path_graph(3))
    keys = {
        name for key, field in schema.model_fields.items() for name in (key, field.alias or key)
    }
    for key in keys - inspect.signature(question).parameters.keys():
        with pytest.raises(fadeout.FadeoutError, match=rf"\.{key}: |unknown key '{key}'\. Did you"):
            question(network, r0=2, **needed, **{key: "nonsense"})


def test_an_option_that_is_declared_once_is_a_keyword_a_flag_and_a_key():
    class Extended(MteRequest):
        shedding: float | None = option(None, "share that is shed", metavar="SHARE", lt=1)

    @takes(Extended)
    def question(network, **options):
        """Returns:"""

    @click.command()
    @schema_options(Extended)
    def command(**values):
        click.echo(take(Extended, values).shedding)

    assert inspect.signature(question).parameters["shedding"].annotation == "float | str | None"
    assert "shedding: Share that is shed." in question.__doc__
    assert "--shedding SHARE" in CliRunner().invoke(command, ["--help"]).output
    assert CliRunner().invoke(command, ["--r0", "2", "--shedding", "0.5"]).output == "0.5\n"
    with pytest.raises(fadeout.FadeoutError, match=r"study\.shedding: should be less than 1"):
        validate(Extended, {"r0": 2, "shedding": 2}, "study")

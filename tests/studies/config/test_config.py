from pathlib import Path

import pytest

from fadeout.errors import InputError
from fadeout.studies.config.catalogue import Exhibit
from fadeout.studies.config.file_check import check_files_fit_methods
from fadeout.studies.config.schema import check_config
from fadeout.studies.config.selection import select
from fadeout.support.config_file import check_config_file

GAMMA = "network: {family: gamma, nodes: 1000, mean_degree: 10, cv: 0.5}"


@pytest.mark.parametrize(
    ("study", "message"),
    [
        (
            f"{GAMMA}, r0: 2, realisations: 2",
            "studies.s: unknown key 'realisations'.*'realizations'",
        ),
        (f"{GAMMA}, R0: 2", "Did you mean 'r0'"),
        (f"{GAMMA}, r0: 2, nodes: 5", "Move it under `network:`"),
        ("network: {family: gamma, node: 5}, r0: 2", "s.network: unknown key 'node'.*'nodes'"),
        ("network: {family: gama, nodes: 5}, r0: 2", "s.network.family: .*'gamma'"),
        (f"{GAMMA}, r0: [2, -1]", "studies.s.r0: should be greater than 0, not -1"),
        (f"{GAMMA}, r0: yes", "studies.s.r0: should be a valid number"),
        (f"{GAMMA}, r0: .nan", "studies.s.r0: should be a finite number"),
        (f"{GAMMA}, r0: []", "studies.s.r0: the list is empty"),
        (f"{GAMMA}, r0: 2, beta: 0.1", "either r0 or beta"),
        (f"{GAMMA}, r0: 2, methods: [we, guide]", "s.methods: unknown method 'guide'.*'guided'"),
        (f"{GAMMA}, r0: 2, methods: master", "too many classes.*guided"),
        (f"{GAMMA}, r0: 2, realizations: [1, 2]", "s.realizations: should be a valid integer"),
        (f"{GAMMA}, r0: 2, model: sir", "unknown model 'sir'"),
        (f"{GAMMA}, r0: 2, plot: {{x: ro}}", "s.plot.x: unknown column 'ro'.*'r0'"),
        (f"{GAMMA}, cases: [{{r0: 2}}, {{r0: 0}}]", r"studies.s \(case 2\).r0"),
        (f"{GAMMA}, r0: {{from: 1, to: 2}}", "s.r0.count: this key is required"),
        (f"{GAMMA}, r0: {{from: 0, to: 2, count: 3, log: true}}", "above 0"),
        (f"{GAMMA}, r0: [2, 3], realizations: 1e9", "2,000,000,000 points, and the limit"),
        ("network: {family: regular, nodes: 1e12, mean_degree: 4}, r0: 2", "the limit is"),
        ("network: {family: bimodal, nodes: 100, cv: 0.1}, r0: 2", "needs mean_degree"),
        ("network: {file: absent.csv}, r0: 2", "s.network.file: There is no file absent.csv"),
        ("network: ring.txt, r0: 2", "s.network: expected lines of `key: value`"),
        ("r0: 2", "s.network: give either a file or a family"),
    ],
)
def test_a_wrong_study_is_refused_with_its_key(plan_of, study, message):
    with pytest.raises(InputError, match=message):
        plan_of(study)


@pytest.mark.parametrize("name", ["../up", "a/b", "a b", "$(id)", "-x", "", "a\n", "{x}", "a" * 99])
def test_a_study_name_cannot_leave_the_results_or_reach_a_shell(name):
    with pytest.raises(InputError, match="cannot name a study"):
        check_config({"studies": {name: {}}})


def test_a_misspelt_top_level_key_is_refused():
    with pytest.raises(InputError, match=r"unknown key 'studys'. Did you mean 'studies'"):
        check_config({"studys": {}})


def test_text_from_the_command_line_gives_the_same_points_as_numbers(points_of):
    text = "network: {family: gamma, nodes: '1e3', mean_degree: '10', cv: 5e-1, swaps: 'null'}"
    typed = points_of(f"{GAMMA}, r0: 2, error: 0.001, realizations: 2", seed=7)
    spelt = points_of(f"{text}, r0: '2', error: 1e-3, realizations: '2'", seed="7")
    assert [point.key for point in spelt] == [point.key for point in typed]


def test_the_master_equation_is_refused_on_a_large_file_but_not_a_small_one(plan_of):
    check_files_fit_methods(plan_of("network: {file: ring.txt}, r0: 2, methods: master"))
    Path("long.txt").write_text("".join(f"{node} {node + 1}\n" for node in range(60)))
    with pytest.raises(InputError, match=r"master cannot take long\.txt.*guided"):
        check_files_fit_methods(plan_of("network: {file: long.txt}, r0: 2, methods: master"))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"studies:\n  a: {}\n  b: {}\n  a: {}\n", "line 4: 'a' was already given on line 2"),
        (b"studies:\n\ta: {}\n", "line 2: .*Indent with spaces"),
        ("seed: 1\n".encode("utf-16"), "UTF-16.*Save it as UTF-8"),
        ("seed: 1\n# café\n".encode("cp1252"), "line 2: this is not UTF-8"),
        (b"", "must hold lines of `key: value`"),
    ],
)
def test_a_faulty_config_file_is_refused_with_its_line(content, message):
    Path("c.yaml").write_bytes(content)
    with pytest.raises(InputError, match=message):
        check_config_file(Path("c.yaml"))


@pytest.mark.parametrize(
    ("config", "overridden", "figures", "studies"),
    [
        ({}, [], ["p/fig01", "p/fig02", "q/fig01"], ["mine"]),
        ({}, ["a"], ["p/fig01", "p/fig02", "q/fig01"], ["mine"]),
        ({}, ["mine"], [], ["mine"]),
        ({"run": "all"}, ["mine"], ["p/fig01", "p/fig02", "q/fig01"], ["mine"]),
        ({"run": ["p"]}, [], ["p/fig01", "p/fig02"], []),
        ({"run": "q/fig01, a"}, [], ["q/fig01"], ["a"]),
        ({"studies": {"a": {}, "b": None, "c": "null"}}, [], ["p/fig01"], []),
    ],
)
def test_run_selects_papers_figures_and_studies(config, overridden, figures, studies):
    exhibits = [
        Exhibit("p", "fig01", ("a",), ""),
        Exhibit("p", "fig02", ("a", "b"), ""),
        Exhibit("q", "fig01", ("c",), ""),
    ]
    blocks = {name: {} for name in ("a", "b", "c", "mine")}
    selection = select(check_config({"studies": blocks} | config), exhibits, overridden)
    assert [exhibit.name for exhibit in selection.exhibits] == figures
    assert selection.studies == studies


def test_run_refuses_an_unknown_name():
    with pytest.raises(InputError, match=r"'mein'. Did you mean 'mine'"):
        select(check_config({"studies": {"mine": {}}, "run": "mein"}), [], [])

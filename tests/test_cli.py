import itertools
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
from click.testing import CliRunner

from fadeout.cli import main
from fadeout.methods.samplers.kmc import KineticMonteCarlo

COMMAND = [sys.executable, "-c", "from fadeout.cli import main; main()"]
PETERSEN_LN_MTE = 8.09428237
GAMMA = "--family gamma --nodes 2e2 --mean-degree 6"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    nx.write_edgelist(nx.petersen_graph(), "petersen.txt", data=False)


def fadeout(line):
    return CliRunner().invoke(main, line.split(), catch_exceptions=False)


def answer(line):
    result = fadeout(f"{line} --json")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout, parse_constant=pytest.fail)


def test_json_has_every_promised_field():
    found = answer("mte petersen.txt --beta 2 --method master")
    assert found["ln_mte"] == pytest.approx(PETERSEN_LN_MTE, abs=1e-7)
    assert found["prevalence"] == pytest.approx(0.81704545, abs=1e-7)
    assert found["r0"] == pytest.approx(6)
    assert (found["method"], found["beta"], found["converged"]) == ("master", 2, True)
    assert found["action"] is None and found["events"] is None
    assert "ln_mte_se" in found and found["cpu_seconds"] > 0
    assert "Found 1 connected component." in found["network_notes"]


@pytest.mark.slow
def test_a_seed_gives_the_same_sample_on_any_number_of_threads():
    line = "mte petersen.txt --beta 2 --method kmc --seed"
    first, again, other = answer(f"{line} 1"), answer(f"{line} 1 --threads 2"), answer(f"{line} 2")
    assert first["ln_mte"] == again["ln_mte"] != other["ln_mte"]
    assert abs(first["ln_mte"] - PETERSEN_LN_MTE) < 4 * first["ln_mte_se"]


def test_a_family_is_solved_as_its_class_model_and_plotted():
    result = fadeout("mte --family complete --nodes 5000 --beta 4e-4 --method master --plot q.png")
    assert "963.0902097" in result.stdout and "1.83977e+418" in result.stdout
    assert Path("q.png").read_bytes().startswith(b"\x89PNG")


def test_a_guided_answer_still_gets_its_plot():
    options = "--r0 1.8 --method guided --error 0.3 --plot q.svg --json"
    result = fadeout(f"mte {GAMMA} --cv 0.2 {options}")
    assert json.loads(result.stdout)["method"] == "guided"
    assert "WE, $R_0$ = 1.8" in Path("q.svg").read_text()


def test_a_run_cut_short_says_so_and_goes_on_from_its_checkpoint():
    line = "mte petersen.txt --beta 1.5 --method kmc"
    short = fadeout(f"{line} --checkpoint saved --max-events 1000")
    assert short.stdout.startswith("NOT CONVERGED") and Path("saved").exists()
    assert answer(f"{line} --checkpoint saved")["ln_mte"] == answer(line)["ln_mte"]


def test_the_r0_convention_sets_beta():
    nx.write_edgelist(nx.star_graph(9), "star.txt")
    line = "mte star.txt --r0 1.5 --method master"
    assert answer(line)["beta"] == pytest.approx(1.5 / 3)
    assert answer(f"{line} --convention moments")["beta"] == pytest.approx(1.5 / 5)


def test_a_node_table_scales_the_rates():
    Path("rates.csv").write_text("node,infectiousness\n" + "".join(f"{n},4\n" for n in range(10)))
    found = answer("mte petersen.txt --node-table rates.csv --beta 0.5 --method master")
    assert found["ln_mte"] == pytest.approx(PETERSEN_LN_MTE, abs=1e-7)


@pytest.mark.parametrize(
    ("options", "out"),
    [
        ("--cv 0.5 --assortativity 0.2", "a.edges"),
        ("--cv-in 0.5 --cv-out -0.3 --weight-cv 1", "a.csv.gz"),
        ("--cv 0.5 --cv-susceptibility 0.4", "new/a.graphml"),
    ],
)
def test_a_written_network_reads_back_with_no_options(options, out):
    line = f"{GAMMA} {options} --seed 3"
    assert fadeout(f"network {line} --out {out}").exit_code == 0
    generated, read = answer(f"describe {line}"), answer(f"describe {out}")
    assert read.pop("network_notes") and not generated.pop("network_notes")
    assert read == pytest.approx(generated)


def test_a_surrogate_matches_its_file_but_is_another_graph():
    fadeout(f"network {GAMMA} --cv 0.5 --out a.edges")
    real, matched = answer("describe a.edges"), answer("describe a.edges --surrogate --seed 1")
    assert matched["mean_degree"] == pytest.approx(real["mean_degree"], rel=0.02)
    assert matched["assortativity"] == pytest.approx(real["assortativity"], abs=0.02)
    assert matched["spectral_radius"] != real["spectral_radius"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("mte --r0 2", "either a network FILE, or --family"),
        ("mte petersen.txt", "either --r0 or --beta"),
        ("mte petersen.txt --r0 2 --beta 1", "either --r0 or --beta"),
        ("mte petersen.txt --r0 nan", "--r0: "),
        ("mte petersen.txt --r0 2 --max-time -1", "--max-time: "),
        ("mte petersen.txt --r0 2 --seed -1", "--seed: "),
        ("mte petersen.txt --r0 2 --plot q.doc", "--plot must end in"),
        ("mte petersen.txt --r0 2 --plot petersen.txt/q.png", "Cannot write"),
        ("mte petersen.txt --r0 2 --checkpoint petersen.txt", "already in use"),
        ("mte absent.csv --r0 2", "absent.csv: cannot be opened"),
        ("describe .", "cannot be opened"),
        ("describe petersen.txt --mean-degree 3", "takes no --mean-degree"),
        ("describe --family gama --nodes 10", "--family: "),
        ("describe --family gamma --nodes 100 --cv 1", "--mean-degree 20"),
        ("describe --family regular --nodes 1e9 --mean-degree 4", "the limit is"),
        ("network petersen.txt --out petersen.txt", "already in use"),
        ("run --configfile absent.yaml", "absent.yaml"),
    ],
)
def test_bad_input_gets_a_message_and_prints_no_answer(line, message):
    result = fadeout(line)
    assert result.exit_code != 0 and result.stdout == ""
    assert message in result.stderr


def test_help_loads_no_numerical_library():
    code = "import sys, fadeout.cli; print({'numpy', 'numba', 'pandas'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


@pytest.mark.slow
@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_stops_a_long_run_cleanly(stop):
    line = "mte petersen.txt --beta 50 --method kmc --max-time 60 --json"
    # A shell's background jobs ignore Ctrl-C, and pass that on.
    listen = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*COMMAND, *line.split()], preexec_fn=listen, **pipes) as process:
        assert any("%" in progress for progress in process.stderr)
        os.kill(process.pid, stop)
        output, errors = process.stdout.read(), process.stderr.read()
    assert process.returncode == 128 + stop
    assert output == "" and errors.endswith("Stopped.\n") and "Traceback" not in errors


@pytest.mark.slow
@pytest.mark.parametrize("more", ["", "--immunity 0.1", "--vaccinate 0.1 --strategy degree"])
def test_ctrl_c_saves_a_checkpoint_that_loses_nothing(monkeypatch, more):
    line, slices = f"mte petersen.txt --beta 2 --method kmc {more}", itertools.count()
    whole, advance = answer(line), KineticMonteCarlo.advance

    def interrupted(sampler):
        if next(slices) == 1:
            signal.raise_signal(signal.SIGINT)
        advance(sampler)

    monkeypatch.setattr(KineticMonteCarlo, "advance", interrupted)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        stopped = fadeout(f"{line} --checkpoint saved")
    finally:
        signal.signal(signal.SIGINT, previous)
    assert stopped.exit_code == 128 + signal.SIGINT and "go on from saved" in stopped.stderr
    resumed, with_a_break = answer(f"{line} --checkpoint saved"), next(slices) - 1
    slices = itertools.count(2)
    assert resumed["ln_mte"] == whole["ln_mte"] == answer(line)["ln_mte"]
    assert next(slices) - 2 == with_a_break + 1


@pytest.mark.parametrize(
    ("options", "annealed"),
    [
        ("--family bimodal --nodes 12 --mean-degree 4 --cv 0.5 --method master", True),
        ("--family regular --nodes 12 --mean-degree 4 --method hamiltonian", True),
        ("--family regular --nodes 8 --mean-degree 4", False),
        ("--family complete --nodes 12 --method master", False),
        ("petersen.txt --method master", False),
    ],
)
def test_an_answer_says_if_it_is_of_the_annealed_model(options, annealed):
    line = f"mte {options} --r0 2"
    assert answer(line)["annealed"] is annealed
    assert ("annealed" in fadeout(line).stdout) == annealed

import pytest

from fadeout import FadeoutError
from fadeout.terminal.launch import snakemake_command, workflow_root


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("arguments", "added"),
    [([], True), (["-n"], True), (["-c2"], False), (["--cores=1"], False), (["-j", "9"], False)],
)
def test_all_cores_unless_told_otherwise(arguments, added):
    assert ("all" in snakemake_command(arguments)) == added


def test_shipped_configs_and_profiles_are_found_by_name():
    command = snakemake_command(["--configfile", "smoke", "--profile=slurm", "smoke"])
    config, profile = workflow_root() / "config/smoke.yaml", workflow_root() / "profiles/slurm"
    assert command[-4:] == ["--configfile", str(config), f"--profile={profile}", "smoke"]


def test_the_users_own_file_comes_first(tmp_path):
    (tmp_path / "smoke.yaml").write_text("seed: 2\n")
    assert snakemake_command(["--configfile", "smoke.yaml"])[-1] == "smoke.yaml"


def test_a_missing_config_yaml_does_not_start_the_papers():
    with pytest.raises(FadeoutError, match=r"config\.yaml"):
        snakemake_command(["--configfile", "config.yaml"])

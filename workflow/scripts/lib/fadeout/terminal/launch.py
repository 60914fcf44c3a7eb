"""Start the workflow from any folder, whether fadeout is a clone or an installed wheel."""

import os
import re
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from fadeout.support.config_file import check_config_file

_PACKAGE = Path(__file__).parents[1]
#: Like `-m snakemake`, but it starts a fifth sooner if the garbage collector seldom searches.
_SNAKEMAKE = "import gc; gc.set_threshold(200_000); from snakemake.cli import main; main()"
_CONFIG_FLAGS = ("--configfile", "--configfiles")
_PROFILE_FLAGS = ("--profile", "--workflow-profile")
_SETS_CORES = re.compile(r"-[A-Za-z]*[cj](\d+|all)?|--(cores|jobs|profile|executor)(=.*)?")


def workflow_root() -> Path:
    """The folder that holds the Snakefile, config/ and profiles/."""
    bundled = _PACKAGE / "pipeline"
    return bundled if bundled.is_dir() else _PACKAGE.parents[3]


SNAKEFILE = str(workflow_root() / "Snakefile")


def snakemake_command(arguments: Sequence[str]) -> list[str]:
    """Snakemake on fadeout's Snakefile, with the shipped configs and profiles found by name."""
    cores = [] if any(map(_SETS_CORES.fullmatch, arguments)) else ["--cores", "all"]
    # -P keeps scripts in the user's folder from shadowing libraries.
    command = [sys.executable, "-P", "-c", _SNAKEMAKE, *cores]
    command += ["--snakefile", SNAKEFILE]
    # Snakemake would take any folder named `default` for the workflow's profile.
    if Path("default").exists() and not any(Path("default").glob("config*.yaml")):
        own = Path("profiles/default")
        command += ["--workflow-profile", str(own if own.exists() else workflow_root() / own)]
    flag = ""
    for argument in arguments:
        prefix, value = "", argument
        if argument.startswith("-"):
            flag, equals, value = argument.partition("=")
            prefix = flag + equals
        if value and flag in _CONFIG_FLAGS + _PROFILE_FLAGS:
            value = _shipped(flag, value)
        if value and flag in _CONFIG_FLAGS:
            check_config_file(Path(value))
        command.append(prefix + value)
    return command


def hand_over(command: list[str]) -> None:
    """Snakemake takes this process's place, so signals reach it directly."""
    if sys.platform == "win32":
        # There, execv returns to the prompt at once and splits arguments at spaces.
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)


def _shipped(flag: str, value: str) -> str:
    """The user's own file or folder always comes first."""
    if flag in _CONFIG_FLAGS:
        # A mistyped path to the user's own config.yaml must not start the papers' studies.
        name = value.removeprefix("config/").removesuffix(".yaml")
        shipped = workflow_root() / "config" / f"{name}.yaml" if name != "config" else None
    else:
        shipped = workflow_root() / "profiles" / value.removeprefix("profiles/")
    return str(shipped) if shipped and shipped.exists() and not Path(value).exists() else value

import json
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).parents[2]


def command(*arguments, cores=1):
    snakefile = ["--snakefile", str(ROOT / "Snakefile"), "--cores", str(cores)]
    return [sys.executable, "-m", "snakemake", *snakefile, *map(str, arguments)]


def snakemake(folder, *arguments, cores=1, succeeds=True, **options):
    """Run the workflow in a folder, and return all that it printed."""
    done = subprocess.run(
        command(*arguments, cores=cores),
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=1800,
        **options,
    )
    assert (done.returncode == 0) == succeeds, done.stdout
    assert "Traceback" not in done.stdout, done.stdout
    return done.stdout


def stamps(folder, pattern):
    """When each of the matching results was written."""
    written = {}
    for path in (folder / "results").glob(pattern):
        with suppress(FileNotFoundError):
            written[path.name] = path.stat().st_mtime_ns
    return written


def write_config(folder, study, **config):
    """Write a config with one study, `s`, and return the arguments that select it."""
    folder.mkdir(exist_ok=True)
    (folder / "my.yaml").write_text(json.dumps({"studies": {"s": study}, **config}))
    return ["--configfile", "my.yaml"]

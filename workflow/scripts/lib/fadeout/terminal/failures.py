"""How a command ends when it fails or is stopped: with a message, never a traceback."""

import glob
import os
import signal
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from fadeout.errors import FadeoutError, InputError, StorageError
from fadeout.support.interrupts import safe_interrupts


@contextmanager
def plain_failures(checkpoint: Path | None = None) -> Iterator[None]:
    """SIGTERM unwinds like Ctrl-C, so that checkpoints are saved and partial files removed."""
    received = signal.SIGINT

    def interrupt(number: int, frame: object) -> None:
        nonlocal received
        received = signal.Signals(number)
        raise KeyboardInterrupt

    previous = signal.signal(signal.SIGTERM, interrupt)
    try:
        with safe_interrupts():
            yield
    except FadeoutError as error:
        raise click.ClickException(str(error)) from None
    except MemoryError:
        raise click.ClickException(
            "Out of memory. Use a smaller network, fewer walkers or a larger machine."
        ) from None
    except KeyboardInterrupt:
        saved = checkpoint and any(checkpoint.parent.glob(f"{glob.escape(checkpoint.name)}*"))
        resume = f" Run the same command to go on from {checkpoint}." if saved else ""
        click.echo(f"Stopped.{resume}", err=True)
        raise click.exceptions.Exit(128 + received) from None
    finally:
        signal.signal(signal.SIGTERM, previous)


def check_outputs(outputs: list[Path | None], inputs: list[Path | str | None]) -> None:
    """Refuse, before any long work, an output that cannot be written or would replace an input."""
    taken = [os.path.realpath(path) for path in inputs if path]
    for output in filter(None, outputs):
        if os.path.realpath(output) in taken:
            raise InputError(f"{output} is already in use by this command. Choose another name.")
        taken.append(os.path.realpath(output))
        try:
            folder = next(each for each in output.absolute().parents if each.exists())
            tempfile.TemporaryFile(dir=folder).close()
        except OSError as error:
            raise StorageError(
                f"Cannot write {output}: {error.strerror}. Choose a folder that you can write to."
            ) from error

"""An option is declared once, as a field of a schema. Light to import.

The config's key, the command's flag and the Python keyword, with their help, all follow from it.
"""

from dataclasses import dataclass
from typing import Any

from pydantic import Field
from pydantic.fields import FieldInfo


@dataclass(frozen=True)
class Usage:
    """How an option is shown, beyond its name, type, default and description."""

    #: What stands for its value in a command's help, and the heading that it comes under there.
    metavar: str = "NUMBER"
    section: str = ""
    #: Its name as a flag and a keyword, if that is not the field's.
    keyword: str = ""
    #: The flag that turns it off.
    opposite: str = ""
    #: The names that a command accepts.
    choices: tuple[str, ...] = ()
    #: For Python: further sentences of help, and its type if that takes more than a config can.
    more: str = ""
    python_type: str = ""
    #: Whether it is known only so that giving it gets a helpful refusal.
    refused: bool = False


def option(default: Any, description: str, **others: Any) -> Any:
    """A field. `others` are those of `Usage`, and pydantic's constraints such as `gt`."""
    shown = {key: others.pop(key) for key in Usage.__annotations__ if key in others}
    field = Field(default, description=description, **others)
    field.metadata.append(Usage(**shown))
    return field


def usage(field: FieldInfo) -> Usage:
    return next((each for each in field.metadata if isinstance(each, Usage)), Usage())

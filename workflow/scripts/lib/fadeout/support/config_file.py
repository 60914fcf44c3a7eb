"""Faults in a config file that Snakemake would report without a line, or not at all."""

import codecs
from pathlib import Path

import yaml

from fadeout.errors import InputError


def check_config_file(path: Path) -> None:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read the config {path}: {error.strerror}.") from None
    try:
        root = yaml.compose(_decoded(content, path), Loader=yaml.SafeLoader)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark
        raise InputError(
            f"{path}, line {mark.line + 1 if mark else 1}: {error.problem}. Indent with spaces, "
            "close every bracket, and put a Windows path in single quotes."
        ) from None
    except yaml.YAMLError as error:
        raise InputError(f"{path} is not a YAML file: {error}") from None
    if not isinstance(root, yaml.MappingNode):
        raise InputError(f"{path} must hold lines of `key: value`, such as `studies:`.")
    _check_repeats(root, path, set())


def _decoded(content: bytes, path: Path) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in content:
        raise InputError(f"{path} is saved as UTF-16 (or is not text). Save it as UTF-8.")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: this is not UTF-8. Save it as UTF-8.") from None


def _check_repeats(node: yaml.Node, path: Path, seen: set[int]) -> None:
    """YAML keeps the last of two equal keys, so a study copied and not renamed would vanish."""
    if id(node) in seen or isinstance(node, yaml.ScalarNode):
        return
    seen.add(id(node))
    children = node.value
    if isinstance(node, yaml.MappingNode):
        lines: dict[str, int] = {}
        for key, _ in node.value:
            name, line = str(key.value), key.start_mark.line + 1
            if name in lines:
                raise InputError(
                    f"{path}, line {line}: {name!r} was already given on line {lines[name]}. "
                    "Remove or rename one of them."
                )
            lines[name] = line
        children = [value for _, value in node.value]
    for child in children:
        _check_repeats(child, path, seen)

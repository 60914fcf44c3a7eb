"""Hashes of a module and all the fadeout code that it imports, made without importing any."""

import ast
import hashlib
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

_LIBRARY = Path(__file__).parents[2]
#: Here a space in a text may be part of a pattern that decides how a file is read.
READERS = "fadeout.readers", "fadeout.networks.conditions", "fadeout.networks.file_options"
_FROM = re.compile(r"^\s*from (fadeout[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_IMPORT = re.compile(r"^\s*import (fadeout[\w.]*)", re.MULTILINE)


@cache
def source_hash(*modules: str) -> str:
    """Changes with every character. For what is cheap to redo: compiling, tables and drawings."""
    return _hash(_source(module) for module in sorted(imported(modules)))


@cache
def syntax_hash(modules: tuple[str, ...], without: tuple[str, ...] = ()) -> str:
    """The same after changes to comments, messages or formatting, or to where a file lies."""
    return _hash(sorted(_syntax(module) for module in imported(modules, without)))


def imported(modules: Iterable[str], without: tuple[str, ...] = ()) -> set[str]:
    """The modules and all that they import, never entering a module or package in `without`."""
    closed = tuple(f"{name}." for name in without)
    seen: set[str] = set()
    pending = list(modules)
    while pending:
        module = pending.pop()
        if module not in seen and not f"{module}.".startswith(closed):
            seen.add(module)
            pending.extend(_imports(module))
    return seen


def _hash(texts: Iterable[str]) -> str:
    return hashlib.sha256("".join(texts).encode()).hexdigest()[:16]


def _path(module: str) -> Path:
    return _LIBRARY.joinpath(*module.split(".")).with_suffix(".py")


@cache
def _source(module: str) -> str:
    return _path(module).read_text(encoding="utf-8-sig")


@cache
def _imports(module: str) -> tuple[str, ...]:
    candidates = _IMPORT.findall(_source(module))
    for parent, names in _FROM.findall(_source(module)):
        candidates += [parent, *(f"{parent}.{name}" for name in re.findall(r"\w+", names))]
    return tuple(name for name in candidates if _path(name).is_file())


@cache
def _syntax(module: str) -> str:
    tree = ast.parse(_source(module), _path(module))
    if not module.startswith(READERS):
        tree = _WithoutProse().visit(tree)
    names: list[str] = []
    return _hash([_spell(tree, names), *sorted(names)])


class _WithoutProse(ast.NodeTransformer):
    """Text with a space in it is a message, and no number depends on the words of one."""

    def visit_Constant(self, node: ast.Constant) -> ast.AST:
        return ast.Constant("") if isinstance(node.value, str) and " " in node.value else node

    def visit_JoinedStr(self, node: ast.JoinedStr) -> ast.AST:
        texts = (str(part.value) for part in node.values if isinstance(part, ast.Constant))
        return ast.Constant("") if any(" " in text for text in texts) else node


def _spell(node: Any, names: list[str]) -> str:
    """Unlike `ast.dump`, the same in every version of Python, which keeps adding empty fields.

    What is imported from fadeout goes to `names`, without its place or its order.
    """
    if isinstance(node, list):
        return "".join(["None," if item is None else _spell(item, names) for item in node])
    if not isinstance(node, ast.AST):
        return "" if node is None else f"{node!a},"
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return ""  # A docstring.
    if isinstance(node, ast.ImportFrom) and str(node.module).startswith("fadeout"):
        names += [f"{alias.name} as {alias.asname}," for alias in node.names]
        return ""
    parts = [
        f"{name}:{text}" for name in node._fields if (text := _spell(getattr(node, name), names))
    ]
    return f"{type(node).__name__}({''.join(parts)})"

"""networkx's graph generators, named in a config. Light to import: networkx loads on first use."""

import inspect
import math
import re
from collections.abc import Callable, Mapping
from functools import cache
from importlib.util import find_spec
from typing import Any

import yaml

from fadeout.errors import InputError, UnreachableError
from fadeout.support.validation import is_null, not_one_of

#: Names and values, sorted, with tuples for lists, so that a spec can be hashed.
Arguments = tuple[tuple[str, Any], ...]

#: The seed is each realisation's own, and the others take objects that a config cannot hold.
_NOT_FOR_USERS = ("seed", "create_using", "default", "backend", "backend_kwargs")
#: What is assumed of a graph whose arguments do not show its size.
_USUAL_NODES, _USUAL_DEGREE = 1000, 10


def as_arguments(given: Any) -> Arguments:
    """From a mapping, or from the command line's text, such as `n=200, k=6`."""
    if isinstance(given, str):
        try:
            given = yaml.safe_load("{" + re.sub(r"\s*=\s*", ": ", given.replace(",", ", ")) + "}")
        except yaml.YAMLError:
            given = None
        given = given if given and None not in given.values() else None
    if not isinstance(given, Mapping | tuple):
        raise ValueError('give each argument\'s name and value, as in "n=200, k=6, p=0.1".')
    named = {str(name): value for name, value in dict(given).items() if not is_null(value)}
    return tuple((name, _as_meant(named[name], name)) for name in sorted(named))


def check_call(name: str, arguments: Arguments) -> None:
    # Under --sdm conda only the jobs may have networkx. They check again.
    if not find_spec("networkx"):
        return
    if name not in _generators():
        raise InputError(not_one_of("networkx generator", name, _generators()))
    parameters, given = _parameters(name), dict(arguments)
    if "seed" in given:
        raise InputError("each network gets its seed from fadeout's own. Leave out that argument.")
    for key in sorted(given.keys() - parameters.keys()):
        raise InputError(f"{name} has no argument {key!r}. It takes: {', '.join(parameters)}.")
    needed = [key for key, each in parameters.items() if each.default is each.empty]
    if absent := [key for key in needed if key not in given]:
        raise InputError(f"{name} needs a value for {', '.join(absent)} among its arguments.")


def argument_names(names: Any) -> list[str]:
    """Those of a config's generator, or of its list of them. An unknown one has none."""
    listed = names if isinstance(names, list | tuple) else [names]
    known = [name for name in listed if isinstance(name, str) and name in _generators()]
    return [argument for name in known for argument in _parameters(name)]


def takes_whole_number(name: str, argument: str) -> bool:
    """As its documentation says. A range of such an argument is rounded."""
    text = _generators()[name].__doc__ if find_spec("networkx") and name in _generators() else ""
    return bool(re.search(rf"(?m)^\s*(\w+, )*{re.escape(argument)}(, \w+)* ?: int", text or ""))


def rough_size(name: str, arguments: Arguments) -> tuple[int, float]:
    """Nodes and edges, from the names that most generators give their arguments."""
    numbers = {key: value for key, value in arguments if isinstance(value, int | float)}
    nodes = max(int(numbers.get("n", _USUAL_NODES)), 1)
    if name.endswith("lattice_graph") or name == "grid_2d_graph":
        return (nodes := nodes * max(int(numbers.get("m", 1)), 1)), 3 * nodes
    if name == "complete_graph" or numbers.keys() - {"directed"} == {"n", "p"}:
        return nodes, min(numbers.get("p", 1), 1) * nodes * (nodes - 1) / 2
    return nodes, nodes * min(numbers.get("k", numbers.get("d", _USUAL_DEGREE)), nodes) / 2


def call(name: str, arguments: Arguments, seed: int) -> Any:
    import networkx as nx

    check_call(name, arguments)
    generator, given = _generators()[name], {key: _as_lists(value) for key, value in arguments}
    # Some generators hand the seed to NumPy's old interface, which takes 32 bits.
    seeded = {"seed": seed % 2**32} if "seed" in inspect.signature(generator).parameters else {}
    shown = f"{name}({', '.join(f'{key}={value!r:.60}' for key, value in given.items())})"
    try:
        graph = generator(**given, **seeded)
    except (nx.NetworkXException, ArithmeticError, LookupError, ValueError) as error:
        raise UnreachableError(f"networkx cannot make {shown}: {error}") from None
    except (AttributeError, TypeError) as error:
        raise InputError(
            f"networkx cannot take {shown}: {error}. In a study a list is a sweep, so put an "
            "argument that is itself a list in a second pair of brackets."
        ) from None
    if not isinstance(graph, nx.Graph):
        raise InputError(f"{name} does not make one graph. Choose another generator.")
    if not graph.number_of_edges():
        raise UnreachableError(f"{shown} gave a graph with no edges.")
    return graph


@cache
def _generators() -> dict[str, Callable[..., Any]]:
    import networkx as nx

    return {
        name: function
        for name, function in vars(nx).items()
        if callable(function) and "generators" in getattr(function, "__module__", "").split(".")
    }


@cache
def _parameters(name: str) -> dict[str, inspect.Parameter]:
    return {
        key: each
        for key, each in inspect.signature(_generators()[name]).parameters.items()
        if key not in _NOT_FOR_USERS and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    }


def _as_meant(value: Any, name: str) -> Any:
    """YAML reads `1e4` as text, and so does Snakemake with every value after --config."""
    if isinstance(value, list | tuple):
        return tuple(_as_meant(item, name) for item in value)
    if isinstance(value, str):
        try:
            value = float(value)
        except ValueError:
            return {"true": True, "false": False}.get(value.lower(), value)
    if not isinstance(value, int | float) or not math.isfinite(value):
        raise ValueError(f"{name} must be a number, a word or a list, and not {value!r:.60}.")
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _as_lists(value: Any) -> Any:
    return list(map(_as_lists, value)) if isinstance(value, tuple) else value

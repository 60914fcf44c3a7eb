"""Every public name, from its signature, its docstring and the `#:` comments on its fields."""

import dataclasses
import inspect
import re
import textwrap
from collections.abc import Callable, Collection, Iterator
from typing import Any, get_args, get_type_hints

from sphinx.pycode import ModuleAnalyzer

import fadeout
from fadeout.extinction import theory
from fadeout.questions.results import Answer
from fadeout.verdict.reasons import Remark
from manual.reference import commands
from manual.reference.markdown import entries, fenced, listed

_SECTION = re.compile(r"^(Args|Keyword Args|Returns|Raises):\n", re.MULTILINE)
_ENTRY = re.compile(r"^(\S[^:]*):\s(.*(?:\n .*)*)", re.MULTILINE)
_ABOUT = """\
The public names are those below: `fadeout.mte` and its neighbours, and the closed forms.

`**options` stands for the [options of the command](commands.md) of the same name, with `_` in place
of `-`, and for those that read a file. `network` is a `Network`, or anything that `read_network`
takes. A refused input raises `FadeoutError`.\
"""
_CONSTANTS = [
    ("`STYLE`", "The look of fadeout's figures, for `matplotlib.pyplot.style.use`."),
    ("`SNAKEFILE`", "The path of the workflow, to [use as a module](../own-paper.md)."),
]
#: What `notes` and `reasons` are made from, which is free to change.
_HIDDEN = ("remarks",)
#: Fields whose comment in the code is missing, or is written for developers.
_PLAIN = {
    "method": "How the numbers were found.",
    "beta": "The infection rate per edge.",
    "repeats_after": "The length of the cycle, in days if `period_days` is given.",
    "dies_between": "The shortest part of the cycle that holds half of the extinctions.",
    "converged": "Whether the numbers can be trusted.",
    "ln_mte": "ln τ and its standard error.",
    "action": "S in τ ~ exp(N·S), from the method `hamiltonian`.",
    "events": "The cost.",
    "Plan.r0_after": "R0 after vaccination.",
}


def page() -> Iterator[str]:
    public = [getattr(fadeout, name) for name in fadeout.__all__]
    classes = [each for each in public if inspect.isclass(each)]
    yield from ("# Python", _ABOUT, "## Functions")
    told = {"network", "**options"}
    for function in filter(inspect.isfunction, public):
        yield from _function(function, told)
    yield from ("## Constants", entries(_CONSTANTS), "## Classes")
    for kind in classes:
        yield from _class(kind)
    yield from ("## Parts of results", "Results come with these. They are not for importing.")
    for kind in dict.fromkeys([Answer, *(part for each in classes for part in _related(each))]):
        if kind not in (*classes, Remark):
            yield from _class(kind)
    yield "## Closed forms"
    yield "The papers' formulas come with `from fadeout.extinction import theory`."
    yield entries(
        (f"`{_signature(function)}`", inspect.getdoc(function) or "")
        for name, function in inspect.getmembers(theory, inspect.isfunction)
        if not name.startswith("_")
    )


def _function(function: Callable[..., Any], told: set[str]) -> Iterator[str]:
    """Options are left to the page of commands, unless Python takes more than a command can."""
    name, parameters = function.__name__, inspect.signature(function).parameters
    richer = {key for key in parameters if re.search("Any|Iterable", str(parameters[key]))}
    options = commands.keys("network" if name == "read_network" else name) - richer
    yield f"### {name}"
    yield fenced(textwrap.fill(_signature(function, options), 80, subsequent_indent="    "))
    summary, *sections = _SECTION.split(inspect.getdoc(function) or "")
    yield summary.strip()
    for title, body in zip(sections[::2], map(textwrap.dedent, sections[1::2]), strict=True):
        if title.endswith("Args"):
            rows = [
                (key, text)
                for key, text in _ENTRY.findall(body)
                if {*re.split(r",\s+", key)}.isdisjoint(options | told) and "As in" not in text
            ]
            told |= {key for key, _ in rows}
            yield entries((f"`{key}`", text) for key, text in rows)
        elif title == "Returns":
            # The rest names the result's fields, which its class lists.
            yield f"**Returns.** {re.split(r'[:.]', body.strip())[0]}."


def _signature(function: Callable[..., Any], without: Collection[str] = ()) -> str:
    parts = [
        parameter.replace(annotation=parameter.empty)
        for parameter in inspect.signature(function).parameters.values()
        if parameter.name != "self"
        and (parameter.name not in without or parameter.default is parameter.empty)
    ]
    return f"{function.__name__}{inspect.Signature(parts)}"


def _class(kind: type) -> Iterator[str]:
    yield f"### {kind.__name__}"
    if kind is Answer:
        yield f"The fields of {listed(each.__name__ for each in Answer.__subclasses__())} include:"
    elif kind is fadeout.Network:  # How it is stored is free to change.
        yield "What `read_network` returns. Every function takes it in place of a file."
        return
    else:
        yield _SECTION.split(inspect.getdoc(kind) or "")[0].strip()
    yield entries((listed(names), meaning) for names, meaning in _members(kind))
    if Answer in kind.__bases__:
        yield "It also has the fields of an [`Answer`](#answer)."


def _members(kind: type) -> list[tuple[list[str], str]]:
    """A field with no meaning of its own is listed with the one before it."""
    comments = ModuleAnalyzer.for_module(kind.__module__).find_attr_docs()
    rows: list[tuple[list[str], str]] = []
    for name in inspect.get_annotations(kind):
        comment = " ".join(comments.get((kind.__name__, name), ())).strip()
        meaning = _PLAIN.get(name) or _PLAIN.get(f"{kind.__name__}.{name}") or comment
        if rows and not meaning:
            rows[-1][0].append(name)
        elif name not in _HIDDEN:
            rows.append(([name], meaning))
    for name, member in vars(kind).items():
        function = member.fget if isinstance(member, property) else member
        if not name.startswith("_") and inspect.isfunction(function):
            shown = _signature(function) if function is member else name
            rows.append(([shown], inspect.getdoc(function) or ""))
    return rows


def _related(kind: type) -> Iterator[type]:
    """The classes of a result's fields, and its subclasses."""
    if dataclasses.is_dataclass(kind) and kind is not fadeout.Network:
        hints = get_type_hints(kind).values()
        inner = [each for hint in hints for each in (hint, *get_args(hint))]
        yield from filter(_is_ours, [*kind.__subclasses__(), *inner])


def _is_ours(kind: Any) -> bool:
    return inspect.isclass(kind) and kind.__module__.startswith("fadeout.")

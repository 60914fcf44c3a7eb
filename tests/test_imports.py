"""Imports point one way: a module uses its own layer and those below it."""

import ast
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

import fadeout

PACKAGE = Path(fadeout.__file__).parent
#: From the bottom up. Names in one set may not import each other.
LAYERS = [
    {"errors", "numerics"},
    {"support"},
    {"verdict", "kernels"},
    {"networks"},
    {"readers"},
    {"infection"},
    {"simulation"},
    {"methods", "imitation"},
    {"questions", "extinction"},
    {"studies", "figures"},
    {"papers"},
    {"api", "signatures"},
    {"terminal"},
    {"cli"},
    {"__init__"},
]
#: The type of a class model lies below the rest of `methods`, whatever its folder.
MODEL_TYPE = "methods.exact.class_model"


def layer(name):
    """The package's version is the only name that is no part of it, and anything may read it."""
    if name == "__version__":
        return -1
    return next(number for number, names in enumerate(LAYERS) if name in names)


def imported(source):
    """The dotted names that the source imports from the package, inside functions too."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        else:
            continue
        yield from (name.removeprefix("fadeout.") for name in names if name.startswith("fadeout."))


def forbidden(part, source):
    alone = part in ("api", "cli", "terminal")
    return {
        other
        for other in {name.split(".")[0] for name in imported(source)}
        if other != part
        and (layer(other) >= layer(part) or (alone and other in ("studies", "papers")))
    }


def test_imports_point_one_way():
    found = {}
    for path in PACKAGE.rglob("*.py"):
        name = path.relative_to(PACKAGE)
        if wrong := forbidden(Path(name.parts[0]).stem, path.read_text(encoding="utf-8")):
            found[str(name)] = wrong
    assert found == {}


@pytest.mark.parametrize(
    ("part", "source"),
    [
        ("kernels", "import fadeout.networks.network"),
        ("networks", "def late():\n    from fadeout.readers import read"),
        ("infection", "from fadeout.simulation.pilot import Pilot"),
        ("methods", "from fadeout.questions.rate import Rate"),
        ("figures", "from fadeout import studies"),
        ("errors", "from fadeout.kernels.jit import kernel"),
        ("api", "from fadeout.studies.results import Results"),
    ],
)
def test_the_check_sees_every_form_of_import(part, source):
    assert forbidden(part, source)


def circle(folder, sources):
    """Files or subfolders of the folder that import each other. `sources` is by dotted name."""

    def part(name):
        if name.startswith(f"{folder}.") and not f"{name}.".startswith(f"{MODEL_TYPE}."):
            return name.removeprefix(f"{folder}.").split(".")[0]
        return None

    uses = defaultdict(set)
    for module, source in sources.items():
        uses[part(module)] |= set(map(part, imported(source))) - {part(module), None}
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        return error.args[1]
    return None


@pytest.mark.parametrize("top", ["verdict", "infection", "simulation", "methods", "questions"])
def test_imports_point_one_way_inside_a_folder(top):
    sources = {
        ".".join(path.relative_to(PACKAGE).with_suffix("").parts): path.read_text(encoding="utf-8")
        for path in (PACKAGE / top).rglob("*.py")
    }
    folders = {name.rpartition(".")[0] for name in sources}
    assert {name: found for name in folders if (found := circle(name, sources))} == {}
    assert not any(name.startswith("methods") for name in imported(sources.get(MODEL_TYPE, "")))


def test_the_check_sees_folders_that_import_each_other():
    sources = {"top.a.one": "from fadeout.top.b import two", "top.b.three": "import fadeout.top.c"}
    assert circle("top", sources) is None
    assert set(circle("top", sources | {"top.c": "from fadeout.top.a.four import x"})) == {*"abc"}


def test_no_module_needs_posix_to_be_imported():
    posix = {"fcntl", "grp", "pty", "pwd", "resource", "syslog", "termios", "tty"}
    for path in PACKAGE.rglob("*.py"):
        for node in ast.parse(path.read_text(encoding="utf-8")).body:
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = {getattr(node, "module", None), *(alias.name for alias in node.names)}
                assert names.isdisjoint(posix), path


def test_an_attribute_that_is_asked_for_by_its_name_exists_somewhere():
    """A rename leaves such a name behind, and `hasattr` is then false without a word."""
    trees = [ast.parse(path.read_text(encoding="utf-8")) for path in PACKAGE.rglob("*.py")]
    nodes = [node for tree in trees for node in ast.walk(tree)]
    known = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    known |= {node.id for node in nodes if isinstance(node, ast.Name)}
    known |= {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
    asked = {
        node.args[1].value
        for node in nodes
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", "") in ("hasattr", "getattr")
        and isinstance(node.args[1], ast.Constant)
    }
    assert len(asked) > 10
    # These belong to other libraries' objects, or are a table's columns.
    assert asked - known <= {"adj", "is_multigraph", "realized_assortativity", "method_used"}

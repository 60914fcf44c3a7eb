"""Pajek .net files. networkx's reader is not used: it loses the direction of mixed files."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from fadeout.errors import InputError
from fadeout.networks.file_options import FileOptions
from fadeout.readers.listing import Listing, node_number, numbered
from fadeout.readers.tables.numbers import parse_numbers
from fadeout.support import limits
from fadeout.support.wording import line_error, quoted

_VERTEX = re.compile(r'(\S+)\s*(?:"(.*?)"(?=\s|$)|(\S*))')
_DECLARED_NODES = re.compile(r"(?im)^[ \t]*\*vertices[ \t]+(\d{1,18})\b")
_LINK_SECTIONS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
_NODE_VALUE_SECTIONS = ("partition", "vector", "permutation", "cluster")
# Drawing options such as `c Blue` and times such as `[1-3]` may stand in place of a weight.
_NO_WEIGHT = re.compile(r"\[|(c|p|w|l|s|a|ap|lc|lp|lr|la|lphi|fos|font|[hakr][12])$", re.IGNORECASE)

Link = tuple[int, int, int, str]


@dataclass
class _Section:
    line: int
    name: str
    arguments: list[str]
    rows: list[tuple[int, str]] = field(default_factory=list)


def parse_pajek(text: str, options: FileOptions, notes: list[str]) -> Listing:
    if declared := _DECLARED_NODES.search(text, 0, 20_000):
        limits.check_network_size(int(declared[1]), 0, "it")  # Before their lines are split.
    vertices, *others = _sections(text, notes)
    sizes = [int(size) for size in vertices.arguments[:2] if size.isdecimal()]
    if not sizes:
        raise line_error(vertices.line, "write the number of nodes after *Vertices.")
    limits.check_network_size(sizes[0], 0, "it")
    arcs: list[Link] = []
    edges: list[Link] = []
    for section in others:
        (edges if section.name.startswith("edges") else arcs).extend(_links(section, sizes))
    if arcs and edges:
        notes.append("The file has both arcs and edges; each edge was read as two opposite arcs.")
        edges += [(line, target, source, weight) for line, source, target, weight in edges]
    links = arcs + edges
    lines, sources, targets = np.array([link[:3] for link in links], int).reshape(-1, 3).T
    cells = np.array([link[3].encode() for link in links], bytes)
    weights = parse_numbers(cells, lines, "weight", options.decimal)
    # A two-mode matrix lists each tie once, from a row to a column, and has no direction.
    ties = len(sizes) == 2 and all(section.name == "matrix" for section in others)
    directed = bool(arcs) and not ties
    return Listing(_labels(vertices, sizes[0], notes), sources, targets, directed, weights, lines)


def _sections(text: str, notes: list[str]) -> list[_Section]:
    """The *Vertices section and the sections of links that follow it."""
    found: list[_Section] = []
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line.startswith("*"):
            name, *arguments = line[1:].lower().split() or [""]
            found.append(_Section(number, name, arguments))
        elif line and line[0] not in "%#" and found:
            found[-1].rows.append((number, line))
        elif line and line[0] not in "%#":
            notes.append(f"Skipped line {number} as a title: {quoted(line)}.")
    sections: list[_Section] = []
    for section, previous in zip(found, ["", *(each.name for each in found)], strict=False):
        if section.name in _NODE_VALUE_SECTIONS:
            notes.append(f"Did not use the {section.name} on line {section.line}.")
        elif section.name == "vertices" and previous in _NODE_VALUE_SECTIONS:
            continue  # It holds that section's values.
        elif section.name == "vertices" and sections:
            raise line_error(section.line, "a second network starts. Keep one in the file.")
        elif section.name == "vertices" or (section.name in _LINK_SECTIONS and sections):
            sections.append(section)
        elif section.name != "network":
            raise line_error(
                section.line,
                f"{quoted('*' + section.name)} is not expected. A Pajek file has *Vertices, "
                "then *Edges or *Arcs.",
            )
    if not sections:
        raise InputError("has no *Vertices line. If it is not a Pajek file, give --format.")
    return sections


def _labels(vertices: _Section, nodes: int, notes: list[str]) -> list[str]:
    labels = numbered(nodes)
    seen = set()
    for line, text in vertices.rows:
        number, in_quotes, bare = _VERTEX.findall(text)[0]
        node = node_number(number, nodes, line)
        if node in seen:
            raise line_error(line, f"node {number} is listed again. Is *Edges or *Arcs missing?")
        seen.add(node)
        labels[node] = (in_quotes or bare).strip() or labels[node]
    if len(set(labels)) == nodes:
        return labels
    notes.append("Some nodes share a label, so nodes are named by their numbers.")
    return numbered(nodes)


def _links(section: _Section, sizes: list[int]) -> Iterator[Link]:
    if section.name == "matrix":
        yield from _matrix_links(section, sizes)
        return
    for line, text in section.rows:
        source, *rest = text.split()
        weight = "1"
        if not section.name.endswith("list"):
            if not rest:
                raise line_error(line, "an edge needs two nodes. Add one or delete the row.")
            if rest[1:] and not _NO_WEIGHT.match(rest[1]):
                weight = rest[1]
            rest = rest[:1]
        for target in rest:
            ends = (node_number(end, sizes[0], line) for end in (source, target))
            yield line, next(ends), next(ends), weight


def _matrix_links(section: _Section, sizes: list[int]) -> Iterator[Link]:
    rows, skipped = (sizes[1], sizes[1]) if len(sizes) == 2 else (sizes[0], 0)
    columns = sizes[0] - skipped
    cells = [(line, cell) for line, text in section.rows for cell in text.split()]
    if len(cells) != rows * columns:
        raise line_error(
            section.line,
            f"the matrix has {len(cells)} entries, not {rows} × {columns}. Complete it.",
        )
    for place, (line, cell) in enumerate(cells):
        if cell.strip("0.,") or "0" not in cell:  # A dot alone is a missing value.
            yield line, place // columns, skipped + place % columns, cell

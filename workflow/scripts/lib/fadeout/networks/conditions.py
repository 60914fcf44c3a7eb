"""The text of a row filter, such as `distance < 10 and day = 2`. It is parsed, never evaluated.

Light to import, because the config check uses it.
"""

import re
from dataclasses import dataclass

from fadeout.errors import InputError
from fadeout.support.wording import LONGEST_NAME, quoted

_QUOTED = r"""(?<!\w)"[^"]*"|(?<!\w)'[^']*'"""
_TOKEN = re.compile(rf"({_QUOTED})|([<>=!]=|[<>=≤≥≠])|(&&?|(?<!\S)and(?!\S))", re.IGNORECASE)
_SPELLINGS = {"==": "=", "≤": "<=", "≥": ">=", "≠": "!="}
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}
_CUTOFF = "cutoff"


@dataclass(frozen=True)
class Condition:
    column: str
    sign: str
    value: str

    def __str__(self) -> str:
        return f"{self.column} {self.sign} {self.value}"


def parse_conditions(text: str | None, cutoff: float | None = None) -> list[Condition]:
    """The conditions that a row must all meet, with `cutoff` in place of that word."""
    conditions = []
    uses_cutoff = False
    for words, signs in _clauses(text) if text is not None else ():
        if len(signs) == 1:
            tests = [(words[0], signs[0], words[1])]
        elif len(signs) == 2 and {sign[0] for sign in signs} in ({"<"}, {">"}):
            tests = [(words[1], _MIRRORED[signs[0]], words[0]), (words[1], signs[1], words[2])]
        else:
            tests = []
        if not tests or not all(map(_is_one_term, words)):
            raise InputError(
                f"the filter {quoted(text or '', LONGEST_NAME)} is not understood. Write a column, "
                'one of < <= > >= = != and a value, such as "distance < 10", and join several '
                'with "and".'
            )
        for column, sign, value in tests:
            if value == _CUTOFF:
                uses_cutoff, value = True, repr(cutoff).removesuffix(".0")
            conditions.append(Condition(_unquoted(column), sign, _unquoted(value)))
    if uses_cutoff != (cutoff is not None):
        raise InputError(
            'a cutoff goes with a filter that names it, such as "distance < cutoff". Give both.'
        )
    return conditions


def _clauses(text: str) -> list[tuple[list[str], list[str]]]:
    """For each part between two `and`, its terms and the signs between them."""
    clauses: list[tuple[list[str], list[str]]] = [([], [])]
    start = 0
    for token in _TOKEN.finditer(text):
        if token[1]:
            continue
        words, signs = clauses[-1]
        words.append(text[start : token.start()].strip())
        start = token.end()
        if token[2]:
            signs.append(_SPELLINGS.get(token[2], token[2]))
        else:
            clauses.append(([], []))
    clauses[-1][0].append(text[start:].strip())
    return clauses


def _is_one_term(word: str) -> bool:
    if re.fullmatch(_QUOTED, word):
        return True
    return bool(word) and not re.search(r'(?i)(?<!\S)(or|not)\s|[|"]', word)


def _unquoted(word: str) -> str:
    return word[1:-1] if re.fullmatch(_QUOTED, word) else word

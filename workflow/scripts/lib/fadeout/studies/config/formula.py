"""A plot's `y` worked out from columns, such as `ln_mte / nodes`. It is parsed, and never run.

Light to import, because the config check uses it.
"""

import ast
import operator
from collections.abc import Callable, Mapping
from typing import Any

from fadeout.errors import InputError

_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
}
_FUNCTIONS = ("abs", "exp", "log", "log10", "sqrt")
#: No axis label is longer, and the limit keeps the parser from nesting too deeply.
_LONGEST = 200


class Formula:
    def __init__(self, text: str) -> None:
        self.text = text = text.strip()
        try:
            if len(text) > _LONGEST:
                raise ValueError
            self._tree = ast.parse(text.replace("^", "**"), mode="eval").body
            self.columns = list(dict.fromkeys(_columns(self._tree)))
        except (SyntaxError, ValueError):
            self.columns = []
        if not self.columns:
            raise InputError(
                f"{text!r:.80} is not understood. Give a column, or join columns and numbers with "
                f"+ - * / ** and {', '.join(_FUNCTIONS)}, as in ln_mte / nodes."
            )

    def at(self, values: Mapping[str, Any]) -> Any:
        """From an array for each column. Where it has no finite value, it is NaN."""
        import numpy as np

        def value(node: ast.expr) -> Any:
            match node:
                case ast.Name(name):
                    return values[name]
                case ast.BinOp(left, sign, right):
                    return _OPERATORS[type(sign)](value(left), value(right))
                case ast.UnaryOp(sign, operand):
                    return _OPERATORS[type(sign)](value(operand))
                case ast.Call(ast.Name(function), [argument]):
                    return getattr(np, function)(value(argument))
            return np.float64(ast.literal_eval(node))

        with np.errstate(all="ignore"):
            found = value(self._tree)
        return np.where(np.isfinite(found), found, np.nan)

    def error(self, values: Mapping[str, Any], errors: Mapping[str, Any]) -> Any:
        """To first order. Columns from one run may be correlated, so their parts are added."""
        step = 1e-3

        def part(column: str) -> Any:
            moved = {**values, column: values[column] + step * errors[column]}
            return abs(self.at(moved) - self.at(values)) / step

        return sum(map(part, errors))


def _columns(node: ast.expr) -> list[str]:
    match node:
        case ast.Name(name):
            return [name]
        case ast.Constant(int() | float()):
            return []
        case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
            return _columns(left) + _columns(right)
        case ast.UnaryOp(sign, operand) if type(sign) in _OPERATORS:
            return _columns(operand)
        case ast.Call(ast.Name(function), [argument], []) if function in _FUNCTIONS:
            return _columns(argument)
    raise ValueError

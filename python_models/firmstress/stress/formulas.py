"""Works out the project's SQL formulas on arrays, so that no ratio has a second definition.

A formula reads accounts under the aliases `now` and `before`, and NaN stands for NULL. DuckDB gives
the same values, but takes several times as long to plan each query and to convert its columns.
"""

import ast
import re
from collections.abc import Callable, Mapping
from functools import cache, reduce
from typing import Any

import numpy as np

from firmstress.warehouse.frames import Floats

# These few changes make a formula valid Python, whose operators bind as SQL's do.
_AS_PYTHON = {
    r"\s+": " ",
    r"\b(case when |if\()": "case(",
    r" (when|then|else) ": ", ",
    r" end\b": ")",
    r"\bcast\(": "(",
    r" as double\)": ")",
    r" = ": " == ",
    r"\bnull\b": "None",
}
_FUNCTIONS: dict[object, Callable[..., Any]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    "abs": np.abs,
    "ln": np.log,
    "asinh": np.arcsinh,
    # As in DuckDB, these skip a missing value.
    "greatest": lambda *values: reduce(np.fmax, values),
    "least": lambda *values: reduce(np.fmin, values),
    "coalesce": lambda *values: reduce(lambda a, b: _chosen(~np.isnan(a), a, b), values),
}
# When a comparison is true, and when it is false. With a missing value it is neither.
_COMPARISONS: dict[object, tuple[Callable[..., Any], Callable[..., Any]]] = {
    ast.Lt: (np.less, np.greater_equal),
    ast.LtE: (np.less_equal, np.greater),
    ast.Gt: (np.greater, np.less_equal),
    ast.GtE: (np.greater_equal, np.less),
    ast.Eq: (np.equal, lambda a, b: (a < b) | (a > b)),
    ast.Is: (lambda a, _: np.isnan(a), lambda a, _: ~np.isnan(a)),
    ast.IsNot: (lambda a, _: ~np.isnan(a), lambda a, _: np.isnan(a)),
}

Sides = Mapping[str, Mapping[str, Floats]]


def evaluate(formula: str, now: Mapping[str, Floats], before: Mapping[str, Floats]) -> Floats:
    """The value of `formula` on this year's and last year's accounts. A condition gives 0 or 1."""
    # Both sides of a `case` are worked out, and the one that fails is then not chosen.
    with np.errstate(all="ignore"):
        return np.asarray(_value(_parsed(formula), {"now": now, "before": before}))


def accounts_read(formula: str) -> set[str]:
    return set(re.findall(r"\b(?:now|before)\.(\w+)", formula))


@cache
def _parsed(formula: str) -> ast.expr:
    for pattern, replacement in _AS_PYTHON.items():
        formula = re.sub(pattern, replacement, formula)
    return ast.parse(formula.strip(), mode="eval").body


def _value(node: ast.expr, sides: Sides) -> Any:
    match node:
        case ast.Attribute(ast.Name(alias), name):
            return sides[alias][name]
        case ast.Constant(int() | float() | str() | None as value):
            return np.float64(value)
        case ast.BinOp(left, operator, right):
            return _FUNCTIONS[type(operator)](_value(left, sides), _value(right, sides))
        case ast.UnaryOp(ast.USub(), operand):
            return -_value(operand, sides)
        case ast.Call(ast.Name("case"), parts):
            result = _value(parts[-1], sides) if len(parts) % 2 else np.nan
            for condition, then in reversed(list(zip(parts[::2], parts[1::2], strict=False))):
                result = _chosen(_holds(condition, True, sides), _value(then, sides), result)
            return result
        case ast.Call(ast.Name(name), arguments):
            return _FUNCTIONS[name](*(_value(each, sides) for each in arguments))
    is_true = _holds(node, True, sides)
    return _chosen(is_true | _holds(node, False, sides), 1.0 * is_true, np.nan)


def _holds(node: ast.expr, truth: bool, sides: Sides) -> Any:
    """Where a condition is known to have the value `truth`."""
    match node:
        case ast.Compare(left, [operator], [right]):
            compare = _COMPARISONS[type(operator)][not truth]
            return compare(_value(left, sides), _value(right, sides))
        case ast.BoolOp(operator, parts):
            join = np.logical_and if isinstance(operator, ast.And) == truth else np.logical_or
            return reduce(join, (_holds(each, truth, sides) for each in parts))
        case ast.UnaryOp(ast.Not(), operand):
            return _holds(operand, not truth, sides)
    raise ValueError(f"The simulation cannot work out {ast.unparse(node)}.")


def _chosen(condition: Any, then: Any, otherwise: Any) -> Any:
    # Most conditions only guard against rare values.
    if condition.all():
        return then
    return np.where(condition, then, otherwise) if condition.any() else otherwise

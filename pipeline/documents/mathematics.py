"""Text with mathematics in it, as plain data that both HTML and typst can set without reading any of it as source.

A `Text` is a list of strings and formulas. A formula is a tree of lists, each starting with its kind:

    ["variable", "x"]  ["word", "rod"]  ["number", "2"]  ["sign", "∠"]  ["operator", "+"]  ["function", "cos"]
    ["text", "12 terms"]  ["space"]  ["row", *parts]  ["fenced", "(", ")", body]  ["fraction", above, below]
    ["root", body, index or None]  ["script", base, below or None, above or None]  ["accent", base, "→"]
"""

import re
from typing import Any

from pipeline.model.naming import NAME_PARTS
from pipeline.model.wording.formulas import JOINER
from pipeline.scene.typeset import GREEK

Node = list[Any]
Text = list[str | Node]

_TOKEN = re.compile(r"⟨[^⟩]*⟩|\d+(?:\.\d+)?(?:e[-+]\d+)?|[^\W\d][\w']*(?:\.[^\W\d]\w*)?|[<>!=]=|\S")

_SPELT = {"-": "−", "<=": "≤", ">=": "≥", "!=": "≠", "==": "⇔", "*": "·"}
_OPERATORS = frozenset("+−·=≠<≤>≥≈∈∥⊥∼≅∧∨⇒⇔,:⋯")
_SPACED_FUNCTIONS = ("sin", "cos", "tan")


def line_formula(line: str, stacked: bool = False) -> Node:
    """From one line as the solver or the wording writes it, such as `2*C.x^2 - sqrt(u)`. Remarks are in ⟨ ⟩.

    If `stacked`, quotients become fractions. Never fails: what is not understood is set as it stands.
    """
    tokens = _TOKEN.findall(line)[::-1]
    parts: list[Node] = []
    while tokens:
        parts += _sequence(tokens, stacked)
        parts += [["sign", tokens.pop()]] if tokens else []
    return _row(parts)


def name_formula(name: str) -> Node:
    """`A1'` has a subscript and a prime, `omega` is the letter, and `C.x` is x with the subscript C."""
    owner, dot, part = name.rpartition(".")
    if dot:
        return ["script", name_formula("r" if part == "radius" else part), name_formula(owner), None]
    found = NAME_PARTS.fullmatch(name)
    assert found is not None
    below, primes = found["below"] or found["digits"], "′" * len(found["early"] + found["late"])
    base = _letters(found["stem"])
    if not below and not primes:
        return base
    return ["script", base, below and _letters(below), ["sign", primes] if primes else None]


def _letters(text: str) -> Node:
    text = GREEK.get(text, text)
    return ["number" if text.isdigit() else "variable" if len(text) == 1 else "word", text]


def _sequence(tokens: list[str], stacked: bool) -> list[Node]:
    """Takes tokens from the end of the list, up to a closing bracket."""
    parts: list[Node] = []
    while tokens and tokens[-1] != ")":
        token = tokens[-1]
        if token in ("*", "/") and parts and len(tokens) > 1:
            tokens.pop()
            following = _power(tokens, stacked)
            if token == "*":
                parts += [["operator", "·"], following] if _needs_dot(parts[-1], following) else [following]
            elif stacked:
                parts[-1] = ["fraction", _bare(parts[-1]), _bare(following)]
            else:
                parts += [["sign", "/"], following]
        elif token == JOINER:
            tokens.pop()
        elif token in ("-", "−") and (not parts or parts[-1][0] == "operator"):
            tokens.pop()
            parts.append(["sign", "−"])
        else:
            parts.append(_power(tokens, stacked))
    return parts


def _needs_dot(left: Node, right: Node) -> bool:
    """Letters side by side are a product, but words and numbers would run into one another."""
    first, second = (node[1] if node[0] == "script" else node for node in (left, right))
    if second[0] == "root":
        return first[0] == "word" or (left[0] == "script" and second[2] is not None)
    return first[0] == "word" or second[0] in ("number", "fraction") or (second[0], first[0]) == ("word", "variable")


def _power(tokens: list[str], stacked: bool) -> Node:
    base = _atom(tokens, stacked)
    if len(tokens) < 2 or tokens[-1] != "^":
        return base
    tokens.pop()
    exponent = _bare(_atom(tokens, False))
    if base[0] == "script" and base[3] is None:
        return [*base[:3], exponent]
    return ["script", base, None, exponent]


def _atom(tokens: list[str], stacked: bool) -> Node:
    token = tokens.pop()
    if token == "(":
        body = _row(_sequence(tokens, stacked))
        return ["fenced", "(", tokens.pop(), body] if tokens else _row([["sign", "("], body])
    if token == "√" and tokens:
        return ["root", _bare(_power(tokens, stacked)), None]
    if token[0] == "⟨":
        return ["text", token]
    if token[0].isdigit():
        digits, _, power = token.partition("e")
        ten = ["script", ["number", "10"], None, power and line_formula(str(int(power)))]
        return _row([["number", digits], ["operator", "·"], ten]) if power else ["number", token]
    if not re.match(r"\w", token):
        token = _SPELT.get(token, token)
        return ["operator" if token in _OPERATORS else "sign", token]
    if tokens and tokens[-1] == "(" and len(token) > 1:
        return _applied(token, _atom(tokens, stacked))
    is_function = token in _SPACED_FUNCTIONS and tokens and re.match(r"[\w∠∡]", tokens[-1])
    return ["function", token] if is_function else name_formula(token)


def _applied(function: str, arguments: Node) -> Node:
    if function in ("sqrt", "cbrt"):
        return ["root", _bare(arguments), ["number", "3"] if function == "cbrt" else None]
    if function == "abs":
        return ["fenced", "|", "|", _bare(arguments)]
    return ["row", ["function", function.replace("_", "-")], arguments]


def _bare(node: Node) -> Node:
    return list(node[3]) if node[:2] == ["fenced", "("] else node


def _row(parts: list[Node]) -> Node:
    """Flat, so that a line may break inside brackets, unless those must grow around a fraction."""
    row: Node = ["row"]
    for part in parts:
        if part[:2] == ["fenced", "("] and not _is_tall(part):
            row += [["sign", "("], *part[3][1:], ["sign", ")"]]
        else:
            row += _row(part[1:])[1:] if part[0] == "row" else [part]
    return row


def _is_tall(node: Node) -> bool:
    return node[0] == "fraction" or any(isinstance(part, list) and _is_tall(part) for part in node[1:])


def marked(text: str, stacked: bool = False) -> Text:
    """Our own words, with one-line formulas between dollar signs."""
    return [line_formula(run, stacked) if i % 2 else run for i, run in enumerate(text.split("$")) if run]

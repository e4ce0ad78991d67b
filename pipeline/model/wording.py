"""A spec read back in plain English, as the text alternative of its figure."""

import re

from pipeline.model.expressions import Reader
from pipeline.spec import tree

_RELATIONS = {"=": "=", "!=": "≠", "<": "<", "<=": "≤", ">": ">", ">=": "≥"}
_MOST_SENTENCES = 40


def description(spec: tree.Spec, reader: Reader) -> str:
    """`reader` must have read the spec: it knows which entry of the vocabulary each call was."""
    told = [s for s in spec.statements if isinstance(s, tree.Declare | tree.Define | tree.Require | tree.Prove)]
    sentences = [_sentence(statement, reader) + "." for statement in told[:_MOST_SENTENCES]]
    if len(told) > _MOST_SENTENCES:
        sentences.append(f"There are {len(told) - _MOST_SENTENCES} more statements.")
    return " ".join(sentences)


def _sentence(statement: tree.Declare | tree.Define | tree.Require | tree.Prove, reader: Reader) -> str:
    if isinstance(statement, tree.Prove):
        return f"Claim: {_phrase(statement.condition, reader)}"
    if isinstance(statement, tree.Require):
        text = _phrase(statement.condition, reader)
        return f"T{text[1:]}" if text.startswith("the ") else text
    names = [name.text for name in statement.names]
    if isinstance(statement, tree.Define):
        return f"{_listed(names)} {'is' if len(names) == 1 else 'are each'} {_phrase(statement.value, reader)}"
    if statement.kind == "triangle":
        return f"{''.join(names)} is a triangle"
    return f"{_listed(names)} " + (f"is a {statement.kind}" if len(names) == 1 else f"are {statement.kind}s")


def _phrase(node: tree.Expression, reader: Reader) -> str:
    match node:
        case tree.Call(_, _, arguments):
            parts = [_phrase(argument, reader) for argument in arguments]
            short = all(isinstance(argument, tree.Name) for argument in arguments)
            joined = "".join(parts) if short else _listed(parts)
            word, values = reader.calls[node.span]
            parts += [f"a vertex of {parts[0]}"] * (len(values) - len(parts))
            plain = re.sub(r"\[(.*?)\|.*?\]|:full| // .*", lambda found: found[1] or "", word.wording.english)
            listed = _listed(parts[: len(arguments)])
            return plain.format(*parts, all=listed, joined=joined, angle=f"∠{joined}", polygon="polygon")
        case tree.Comparison(_, operands, relations):
            rest = (f" {_RELATIONS[r]} {_phrase(o, reader)}" for r, o in zip(relations, operands[1:], strict=True))
            return _phrase(operands[0], reader) + "".join(rest)
        case tree.Logic(_, "not", (operand,)):
            return f"it is not so that {_phrase(operand, reader)}"
        case tree.Logic(_, "implies", (premise, conclusion)):
            return f"if {_phrase(premise, reader)}, then {_phrase(conclusion, reader)}"
        case tree.Logic(_, operator, operands):
            return f" {operator} ".join(_bracketed(operand, reader) for operand in operands)
        case tree.Arithmetic(_, operator, left, right):
            return f"{_bracketed(left, reader)} {operator.replace('*', '×')} {_bracketed(right, reader)}"
        case tree.Attribute(_, target, name):
            part = {"x": "x coordinate", "y": "y coordinate", "center": "centre"}.get(name.text, name.text)
            return f"the {part} of {_phrase(target, reader)}"
        case tree.Degrees(_, amount):
            return f"{_bracketed(amount, reader)}°"
    return " ".join(node.span.text.split())


def _bracketed(node: tree.Expression, reader: Reader) -> str:
    text = _phrase(node, reader)
    return f"({text})" if isinstance(node, tree.Arithmetic | tree.Logic) else text


def _listed(parts: list[str]) -> str:
    return parts[0] if len(parts) == 1 else f"{', '.join(parts[:-1])} and {parts[-1]}"

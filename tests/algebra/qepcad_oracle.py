"""Debian's `qepcad` as an oracle. Its answer is read and evaluated with SymPy, and with none of our algebra."""

import operator
import re
import subprocess
from functools import cache

import sympy

from tests.programs import need

RELATIONS = {
    "=": operator.eq,
    "/=": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
}
TOKEN = re.compile(r"(\[|\]|/\\|\\/)")


class QepcadFailed(Exception):
    """It ran out of time or memory, or warned that its projection may not be valid."""


class Answer:
    def __init__(self, text, names):
        self.text = text
        self.names = names

    def holds(self, *values):
        """At exact values of the free variables, in order: anything whose `str` SymPy reads as a rational."""
        point = {sympy.Symbol(name): sympy.Rational(str(value)) for name, value in zip(self.names, values, strict=True)}
        words = {"[": "(", "]": ")", "/\\": "and", "\\/": "or", "TRUE": "True", "FALSE": "False", "": ""}
        tokens = [token.strip() for token in TOKEN.split(self.text)]
        return eval(" ".join(words[token] if token in words else str(_atom(token, point)) for token in tokens))


def ask_qepcad(problem, seconds=60):
    """Run the text that `qepcad_input` or `figwright solve --qepcad` wrote."""
    _, variables, free, *_ = problem.splitlines()
    # The extended language has indexed roots, and so always an answer.
    script = problem.replace("\nfinish\n", "\ngo\ngo\ngo\nsolution-extension E\nquit\n")
    command = [need("qepcad"), "-noecho", "+N8000000"]
    try:
        output = subprocess.run(command, input=script, capture_output=True, text=True, timeout=seconds).stdout
    except subprocess.TimeoutExpired as error:
        raise QepcadFailed(f"no answer in {seconds} s") from error
    match = re.search(r"An equivalent quantifier-free formula:\s*(.*?)\n\s*\n", output, re.DOTALL)
    if match is None or re.search("WARNING|Error", output):
        raise QepcadFailed(output[-1500:])
    return Answer(" ".join(match[1].split()), variables.strip("()").split(",")[: int(free)])


@cache
def _polynomial(text):
    product = re.sub(r"(?<=[\w)]) +(?=[\w(])", "*", text.strip()).replace("^", "**")
    return sympy.parse_expr(product, {name: sympy.Symbol(name) for name in re.findall(r"[A-Za-z]\w*", text)})


def _atom(text, point):
    left, relation, index, right = re.fullmatch(r"(.*?)(/=|<=|>=|=|<|>) *(?:_root_(-?\d+))?(.*)", text).groups()
    left, right = _polynomial(left), _polynomial(right)
    if index is None:
        return bool(RELATIONS[relation]((left - right).xreplace(point), 0))
    line = sympy.Poly(right.xreplace({x: value for x, value in point.items() if x != left}), left)
    roots = line.sqf_part().real_roots() if line.degree() > 0 else []
    index = int(index)
    return abs(index) <= len(roots) and bool(RELATIONS[relation](point[left], roots[index - (index > 0)]))

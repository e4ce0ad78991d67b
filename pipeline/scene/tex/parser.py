"""The LaTeX that school books use, read into a tree. Nothing in it can define or run anything."""

from __future__ import annotations

import re
import unicodedata
from contextlib import suppress
from functools import lru_cache

from msgspec.structs import replace

from pipeline.scene.tex import symbols, tree
from pipeline.scene.tex.tree import AtomClass, Group, TexNode, TexSymbol, Variant

_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)
DEFINITION = re.compile(r"\\(?:(?:re)?newcommand|newenvironment|def)\b")
_DEEPEST = 60
_RETYPED = {"-": "−", "*": "∗", "º": "°", "’": "′"}
_PRIMES = {"'": 1, "′": 1, "″": 2, "‴": 3}
_SCRIPTS = {typed: f"^{{{plain}}}" for plain, typed in symbols.RAISED.items()}
_SCRIPTS |= {typed: f"_{{{plain}}}" for plain, typed in symbols.LOWERED.items()}
_SCRIPT_RUN = re.compile(f"[{''.join(symbols.RAISED.values())}]+|[{''.join(symbols.LOWERED.values())}]+")

_SWITCHES: dict[str, Variant] = {"rm": "rm", "it": "it", "bf": "bf", "sf": "sf", "tt": "tt", "cal": "cal"}
_VARIANTS: dict[str, Variant] = {f"math{name}": variant for name, variant in _SWITCHES.items()}
_VARIANTS |= {"mathbb": "bb", "mathfrak": "frak", "mathscr": "cal", "boldsymbol": "bm", "bm": "bm", "mathnormal": ""}
_TEXTS: dict[str, Variant] = {f"text{name}": variant for name, variant in _SWITCHES.items()}
_TEXTS |= {"text": "rm", "mbox": "rm", "textnormal": "rm", "textup": "rm", "emph": "it"}
_CLASSES: dict[str, AtomClass] = {"mathord": "ord", "mathop": "op", "mathbin": "bin", "mathrel": "rel"}
_CLASSES |= {"mathopen": "open", "mathclose": "close", "mathpunct": "punct"}
_STYLES = {"displaystyle": tree.DISPLAY, "textstyle": tree.TEXT, "scriptstyle": tree.SCRIPT}
_FRACTION_STYLES = {"": None, "d": tree.DISPLAY, "t": tree.TEXT}
_SIZED = re.compile(r"([bB]igg?)([lrm]?)")
_HEIGHTS = {"big": 1.2, "Big": 1.8, "bigg": 2.4, "Bigg": 3.0}
_SIDES: dict[str, AtomClass] = {"": "ord", "l": "open", "r": "close", "m": "rel"}
_MATRICES = {"matrix": ("", ""), "pmatrix": ("(", ")"), "bmatrix": ("[", "]"), "vmatrix": ("|", "|")}
_ENDS = ("", "}", "&", "\\\\", r"\right", r"\end")


class BadLatex(Exception):
    """A formula that TeX would refuse too. The message says why."""


class UnknownLatex(BadLatex):
    """A formula with something that this parser does not know, though it may be LaTeX."""


@lru_cache(maxsize=1024)
def parse(latex: str) -> Group:
    """The tree of what stood between dollar signs. Raises `BadLatex`."""
    if not balanced(latex):
        raise BadLatex("its braces do not match")
    if macro := DEFINITION.search(latex):
        raise BadLatex(f"`{macro[0]}` is not allowed in a label")
    spelt = _SCRIPT_RUN.sub(lambda run: re.sub(r"\}[_^]\{", "", "".join(_SCRIPTS[each] for each in run[0])), latex)
    return _Parser(spelt).row("", "")


def balanced(latex: str) -> bool:
    """Whether the braces match."""
    depth = 0
    for token in _TOKEN.findall(latex):
        depth += (token == "{") - (token == "}")
        if depth < 0:
            return False
    return depth == 0


class _Parser:
    def __init__(self, latex: str) -> None:
        self.tokens: list[str] = _TOKEN.findall(latex)[::-1]
        self.depth = 0

    def row(self, variant: Variant, end: str) -> Group:
        """The nodes up to the token `end`, which is taken too. The end of the formula is the empty token."""
        items = self._items(variant, end)
        self._expect(end)
        return Group(items)

    def _peek(self) -> str:
        while self.tokens and self.tokens[-1].isspace() and self.tokens[-1].isascii():
            self.tokens.pop()
        return self.tokens[-1] if self.tokens else ""

    def _take(self) -> str:
        return self._peek() and self.tokens.pop()

    def _expect(self, wanted: str) -> None:
        token = self._take()
        if token in ("&", "\\\\"):
            raise UnknownLatex(f"`{token}` is out of place")
        if token != wanted:
            raise BadLatex(f"`{wanted}` is missing" if wanted else f"`{token}` is out of place")

    def _items(self, variant: Variant, end: str = "") -> tuple[TexNode, ...]:
        items: list[TexNode] = []
        bars = 0
        while (token := self._peek()) not in (*_ENDS, end):
            command = token[1:]
            if command in _SWITCHES:
                self._take()
                variant = _SWITCHES[command]
            elif token in ("^", "_", *_PRIMES):
                has_base = items and not isinstance(items[-1], tree.TexSpace)
                items += self._scripts(items.pop() if has_base else Group(), variant)
            else:
                items.append(self._atom(variant))
            if token == "|":
                # TeX would take the minus of |-3| for a subtraction.
                bars += 1
                is_opening = bars % 2 and "|" in self.tokens
                items[-1] = replace(items[-1], atom_class="open" if is_opening else "ord")
        return tuple(items)

    def _scripts(self, base: TexNode, variant: Variant) -> list[TexNode]:
        scripts: dict[str, TexNode] = {}
        primes = 0
        while (token := self._peek()) in ("^", "_", *_PRIMES):
            self._take()
            if token in scripts:
                raise BadLatex(f"a second `{token}` needs braces round what comes before it")
            if token in _PRIMES:
                primes += _PRIMES[token]
            else:
                scripts[token] = self._argument(variant, token)
        above = scripts.get("^")
        raised = _characters(above)
        if raised in ("∘", "°") and not primes and "_" not in scripts:
            return [base, TexSymbol("°")]
        if set(raised) == {"′"}:
            above, primes = None, primes + len(raised)
        return [tree.Scripts(base, scripts.get("_"), above, primes, atom_class=base.atom_class)]

    def _argument(self, variant: Variant, owner: str) -> TexNode:
        if self._peek() in (*_ENDS, "^", "_"):
            raise BadLatex(f"`{owner}` lacks an argument")
        return self._atom(variant)

    def _atom(self, variant: Variant) -> TexNode:
        self.depth += 1
        if self.depth > _DEEPEST:
            raise BadLatex("it nests too deeply")
        token = self._take()
        node: TexNode
        if token == "{":
            node = self.row(variant, "}")
        elif token[1:]:
            node = self._command(token[1:], variant)
        elif token == "~" or token.isspace():
            node = tree.TexSpace(symbols.SPACES["," if token in "\u2009\u202f" else " "])
        elif token == "√":
            node = tree.Root(self._radicand(variant))
        else:
            character = _RETYPED.get(token, token)
            node = TexSymbol(character, variant, atom_class=symbols.class_of(character))
        self.depth -= 1
        return node

    def _radicand(self, variant: Variant) -> TexNode:
        """What follows a typed √, which unlike `\\sqrt` takes a whole number."""
        digits = []
        while self._peek().isdecimal():
            digits.append(self._atom(variant))
        return Group(tuple(digits)) if digits else self._argument(variant, "√")

    def _command(self, name: str, variant: Variant) -> TexNode:
        def argument(own: Variant = variant) -> TexNode:
            return self._argument(own, f"\\{name}")

        if name in symbols.COMMANDS:
            character, atom_class = symbols.COMMANDS[name]
            return TexSymbol(character, variant, atom_class=atom_class)
        if name in symbols.SPACES:
            return tree.TexSpace(symbols.SPACES[name])
        if name in symbols.FUNCTIONS:
            return tree.TexText(name, atom_class="op")
        if name in symbols.ACCENTS:
            return tree.Accent(argument(), symbols.ACCENTS[name])
        if name in symbols.WIDE_ACCENTS:
            return tree.Accent(argument(), symbols.WIDE_ACCENTS[name], is_wide=True)
        if name in _VARIANTS:
            return Group((argument(_VARIANTS[name]),))
        if name in _CLASSES:
            return Group((argument(),), atom_class=_CLASSES[name])
        if name in _STYLES:
            return Group(self._items(variant), _STYLES[name])
        if name in _TEXTS:
            return tree.TexText(self._words(name), _TEXTS[name])
        if sized := _SIZED.fullmatch(name):
            return TexSymbol(self._delimiter(name), height=_HEIGHTS[sized[1]], atom_class=_SIDES[sized[2]])
        match name:
            case "frac" | "dfrac" | "tfrac":
                return Group((tree.Fraction(argument(), argument()),), _FRACTION_STYLES[name[:-4]])
            case "binom" | "dbinom" | "tbinom":
                stacked = tree.Fraction(argument(), argument(), has_bar=False)
                return Group((tree.Fenced("(", stacked, ")"),), _FRACTION_STYLES[name[:-5]])
            case "sqrt":
                index = self.row(variant, "]") if self._peek() == "[" and self._take() else None
                return tree.Root(argument(), index)
            case "operatorname":
                return tree.TexText(self._words(name), atom_class="op")
            case "overset" | "underset" | "stackrel":
                return _stacked(name, argument(), argument())
            case "not":
                return _negated(argument())
            case "left":
                opening, body = self._delimiter(name), self.row(variant, r"\right")
                return tree.Fenced(opening, body, self._delimiter("right"), atom_class="inner")
            case "begin":
                return self._matrix(variant)
        return _rare_symbol(name, variant)

    def _words(self, owner: str) -> str:
        """The argument of a command such as `\\text`, as characters."""
        if self._peek() != "{":
            return _characters(self._argument("rm", f"\\{owner}"))
        words, depth = "", 0
        while True:
            token = self.tokens.pop()
            depth += (token == "{") - (token == "}")
            if not depth:
                return words
            if token[1:] in symbols.COMMANDS:
                words += symbols.COMMANDS[token[1:]][0]
            elif token[1:] in (",", ":", ";", " "):
                words += "\u2009" if token[1:] == "," else " "
            elif token[1:]:
                raise UnknownLatex(f"`{token}` is not known inside `\\{owner}`")
            elif token not in "{}":
                words += " " if token == "~" else token

    def _delimiter(self, owner: str) -> str:
        found = self._argument("", f"\\{owner}")
        if not isinstance(found, TexSymbol) or found.character.isalnum():
            raise BadLatex(f"`\\{owner}` needs a bracket after it")
        return {".": "", "<": "⟨", ">": "⟩"}.get(found.character, found.character)

    def _matrix(self, variant: Variant) -> TexNode:
        name = self._words("begin")
        if name not in _MATRICES:
            raise UnknownLatex(f"`{name}` is not a known environment")
        rows = [[Group(self._items(variant))]]
        while self._peek() in ("&", "\\\\"):
            rows += [[]] if self._take() != "&" else []
            rows[-1].append(Group(self._items(variant)))
        self._expect(r"\end")
        if self._words("end") != name:
            raise BadLatex(f"`\\end{{{name}}}` is missing")
        if len(rows) > 1 and rows[-1] == [Group()]:
            rows.pop()
        opening, closing = _MATRICES[name]
        return tree.Fenced(opening, tree.TexTable(tuple(map(tuple, rows))), closing, atom_class="inner")


def _rare_symbol(name: str, variant: Variant) -> TexSymbol:
    """The character of a command that is not in our own table, from that of latex2mathml, which is slow to load."""
    from html import unescape

    from latex2mathml.converter import convert_to_element

    with suppress(Exception):  # latex2mathml raises errors of every kind for a command that lacks its arguments
        ((leaf,),) = convert_to_element(f"\\{name}")
        character = unescape(leaf.text or "")
        if leaf.tag in ("mi", "mo") and unicodedata.category(character)[0] != "M":
            is_relation = leaf.tag == "mo" and symbols.class_of(character) == "ord"
            return TexSymbol(character, variant, atom_class="rel" if is_relation else symbols.class_of(character))
    raise UnknownLatex(f"`\\{name}` is not a known command")


def _characters(node: TexNode | None) -> str:
    """The characters of a node that is nothing but symbols, and else the empty string."""
    if isinstance(node, Group):
        parts = list(map(_characters, node.items))
        return "".join(parts) if all(parts) else ""
    return node.character if isinstance(node, TexSymbol) else ""


def _stacked(command: str, script: TexNode, base: TexNode) -> TexNode:
    if _characters(script) == "⌢" and command != "underset":
        # This is how an arc is written where no package has a command for one.
        return tree.Accent(base, symbols.ARC, is_wide=True)
    only = base.items[0] if isinstance(base, Group) and len(base.items) == 1 else base
    atom_class = "rel" if command == "stackrel" else only.atom_class
    return tree.TexStack(base, script, command == "underset", atom_class=atom_class)


def _negated(node: TexNode) -> TexNode:
    struck = unicodedata.normalize("NFC", _characters(node) + "\u0338")
    if not isinstance(node, TexSymbol) or len(struck) > 1:
        raise UnknownLatex("`\\not` has no form for what follows it")
    return replace(node, character=struck)

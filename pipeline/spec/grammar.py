"""The grammar of one statement, and its parser."""

from collections.abc import Collection
from functools import cache

from pipeline.spec import tree
from pipeline.spec.decimal_commas import refuse_decimal_comma
from pipeline.spec.keywords import keyword_at
from pipeline.spec.lalr import END, Parser, ParserTables, UnexpectedToken, tables_for
from pipeline.spec.limits import MAX_NESTING
from pipeline.spec.shorthand import expand_shorthand, is_unit
from pipeline.spec.tokens import NESTING, Token, span_of
from pipeline.spec.tree_builder import TreeBuilder, too_deep
from pipeline.spec.units import UNITS
from pipeline.support.diagnostics import SpecError
from pipeline.support.source import Span

GRAMMAR = """
?start: KIND names                                          -> declare
      | KIND names INFIX difference [IN_ORDER]              -> declare_placed
      | PARAM name EQUALS sum [interval]                    -> param
      | name COMMA names EQUALS sum                         -> define
      | condition                                           -> require
      | PROVE condition                                     -> prove
      // NAME, since after a `name` LALR would let `near t to` take `to` for a keyword.
      | NEAR NAME sum                                       -> near
      | ANIMATE name FROM sum TO sum [frames] [REPEAT]      -> animate_range
      | ANIMATE name ALONG sum [frames] [REPEAT]            -> animate_along
      | VERB styled (COMMA styled)*                         -> draw
      | LABEL labelled (COMMA labelled)*                    -> label
      | MARK styled (COMMA styled)*                         -> mark
      | TEXT STRING                                         -> text

names: name -> first | names COMMA name -> following
styled: condition styles
labelled: sum styles -> styled
arguments: condition -> first | arguments COMMA condition -> following
         // A short cut past all the levels of operators, for a name that is a whole argument.
         | LONE_NAME -> first_name | arguments COMMA LONE_NAME -> following_name
interval: IN LSQB sum COMMA sum RSQB
frames: FRAMES NUMBER
styles: (NAME | STRING | ROUNDING)*
unit: UNIT | UNIT SUPERSCRIPT | UNIT CARET NUMBER

?condition: disjunction | disjunction IMPLIES condition -> logic | disjunction IFF disjunction -> iff
?disjunction: conjunction | conjunction (OR conjunction)+ -> logic
?conjunction: negation | negation (AND negation)+ -> logic
?negation: comparison | NOT negation -> logical_not
?comparison: side | side ((EQUALS | RELATION) side)+ -> chain | side INFIX difference -> infix
           | side EQUALS side INFIX sum -> placed_value
?side: difference | sum (COLON sum)+ -> ratio | sum FROM sum TO sum -> restricted
?difference: sum | difference WITHOUT sum -> infix
?sum: product | sum (PLUS | MINUS) product -> arithmetic
?product: signed | product (STAR | SLASH) signed -> arithmetic | product unit -> quantity
?signed: power | MINUS signed -> negate | PLUS signed -> positive
?power: atom | atom CARET signed -> arithmetic | ROOT power -> root
?atom: name
     | NUMBER                                   -> number
     | name LPAR [arguments] RPAR               -> call
     | LPAR condition RPAR                      -> group
     | LPAR condition COMMA condition RPAR      -> pair
     | LPAR condition COMMA condition COMMA condition RPAR -> triple
     | FIGURE figure                            -> prefix
     | BAR sum BAR                              -> magnitude
     | atom DOT name                            -> attribute
     | atom DEG                                 -> degrees
     | atom SUPERSCRIPT                         -> superscript
?figure: name | FIGURE figure -> prefix
name: NAME

%declare KIND PARAM PROVE NEAR ANIMATE VERB LABEL MARK TEXT IN FROM TO ALONG FRAMES REPEAT AND OR NOT IMPLIES
%declare NAME NUMBER STRING SUPERSCRIPT LPAR RPAR LSQB RSQB COMMA DOT DEG ROOT PLUS MINUS STAR SLASH CARET
%declare LONE_NAME EQUALS RELATION INFIX FIGURE BAR COLON IFF WITHOUT UNIT ROUNDING IN_ORDER
"""


@cache
def statement_tables() -> ParserTables:
    """The tables of the parser of one statement, got on first use."""
    return tables_for(GRAMMAR)


def parse_tokens(span: Span, written: list[Token], declared: Collection[str]) -> list[tree.Statement]:
    """The statements that the tokens make by the grammar, which stand at `span`. Raises `SpecError`."""
    source = span.source
    tokens = expand_shorthand(source, written, declared)
    parser = Parser(statement_tables(), TreeBuilder(span))
    index = depth = 0
    try:
        for index, token in enumerate(tokens):
            if token.type == "NAME":
                keyword = keyword_at(tokens, index, declared)
                if token.value in UNITS and is_unit(tokens, index, declared) and "UNIT" in parser.choices:
                    token = tokens[index] = token.changed("UNIT", token.value)
                elif keyword is not None and keyword in parser.choices:
                    token = tokens[index] = token.changed(keyword, token.lower())
                elif _is_lone(tokens, index) and "LONE_NAME" in parser.choices:
                    token = token.changed("LONE_NAME", token.value)
            elif (depth := depth + NESTING.get(token.type, 0)) > MAX_NESTING:
                raise too_deep(span_of(source, token))
            parser.feed(token)
        index = len(tokens)
        read: tree.Statement | list[tree.Statement] = parser.feed(tokens[-1].changed(END, ""))
    except UnexpectedToken as error:
        from pipeline.spec.syntax_errors import explain

        raise SpecError(explain(source, tokens, index, error.expected - {"LONE_NAME"}, declared)) from None
    refuse_decimal_comma(source, tokens)
    return read if isinstance(read, list) else [read]


def _is_lone(tokens: list[Token], index: int) -> bool:
    return index + 1 < len(tokens) and tokens[index + 1].type in ("COMMA", "RPAR")

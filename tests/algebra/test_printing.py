import pytest
import sympy
from flint import fmpq, fmpq_mpoly_ctx, fmpz_mpoly_ctx

from pipeline.algebra.logic import All, Atom, Some
from pipeline.algebra.printing import name_latex, polynomial_latex, polynomial_sympy, polynomial_text
from pipeline.algebra.qepcad import qepcad_input, qepcad_names
from tests.algebra.qepcad_oracle import ask_qepcad

x, y = fmpz_mpoly_ctx.get(("x", "y"), "lex").gens()


def test_text_latex_and_sympy():
    polynomial = -(y**3) + 2 * x * y - x + 1
    assert polynomial_text(polynomial, ["C.x", "u"]) == "-u^3 + 2*C.x*u - C.x + 1"
    assert polynomial_latex(polynomial, ["C.x", "u'"]) == "-{u'}^{3} + 2 x_{C} u' - x_{C} + 1"
    assert polynomial_sympy(polynomial) == sympy.sympify(polynomial_text(polynomial))
    assert polynomial_text(x - x) == "0"
    (t,) = fmpq_mpoly_ctx.get(("t",), "lex").gens()
    assert polynomial_latex(t * fmpq(-1, 2) - 1) == r"-\frac{1}{2} t - 1"


@pytest.mark.parametrize(
    ("name", "latex"),
    [("u1", "u_{1}"), ("O1.x", "x_{O_{1}}"), ("alpha", r"\alpha"), ("λ", r"\lambda"), ("a%b", r"\mathit{a\%b}")],
)
def test_names_in_latex(name, latex):
    assert name_latex(name) == latex


def test_qepcad_names_stay_distinct():
    assert qepcad_names(["C.x", "Cx", "α", "β", "A'"]) == ["Cx", "Cxv2", "v", "vv2", "A"]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (Atom(-(y**2) + 3 * x, "="), [False, True, True]),
        (All((Atom(x * y - 1, "="), Some((Atom(y, "!="), Some(()))), All(()))), [True, False, True]),
        (All(()), [True] * 3),
        (Some(()), [False] * 3),
    ],
)
def test_qepcad_reads_what_we_write(formula, expected):
    answer = ask_qepcad(qepcad_input(["C.x"], ["t"], formula, title="a [bracketed]\ntitle"))
    assert [answer.holds(value) for value in (-1, 0, fmpq(1, 2))] == expected

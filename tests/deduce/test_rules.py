"""Each rule is a theorem, by the algebraic prover, and has its wording."""

import re

import pytest

from pipeline.deduce import rules
from pipeline.deduce.notation import StatementNotation
from pipeline.deduce.proofs import Setting, Site
from pipeline.deduce.rules import RULES
from pipeline.model.build import build_system
from pipeline.realize.realize import realize
from pipeline.reason.claims import ClaimChecker
from pipeline.spec.parser import parse
from tests.deduce.explained import explained, reasons

# The prover is slow on these as they are stated. Plain angles that are equal or make 180° are equal directed ones, one
# way round or the other; and with two angles of a triangle the third is known, by the rule `angle_sum`.
TURNS = ("directed_angle(CA, CB) = directed_angle(FD, FE)", "directed_angle(CA, CB) = directed_angle(FE, FD)")
RESTATED = {
    "equal_chords": [("∠ACB = ∠DFE", each) for each in TURNS],
    "equal_chords_across": [("∠ACB + ∠DFE = 180°", each) for each in TURNS],
    "congruent_aas": [("point A, B, C, D, E, F\n∠BAC = ∠EDF", "point B, C, A, E, F, D\n∠ACB = ∠DFE")],
}
# What the prover may ask for besides. Each follows from the points being distinct, as the checker demands.
HARMLESS = re.compile(r"are distinct|not collinear|do not degenerate|general position|not perpendicular")
WITH_PROVISOS = {
    *("intercept", "three_parallels", "three_parallels_converse", "altitudes", "on_circle", "secants"),
    *("tangent_secant", "equal_tan", "area_bases", "equal_chords", "equal_chords_across"),
}


def spec_of(rule):
    notation = StatementNotation(Setting(tuple(Site(0j, letter) for letter in rule.letters), {}, ()))
    givens = map(notation.condition, (*rule.premises, *rule.sides))
    claims = (f"prove {notation.condition(each)}" for each in rule.conclusions)
    return "\n".join([f"point {', '.join(rule.letters)}", *givens, *claims])


@pytest.mark.parametrize("name", RULES)
def test_the_prover_proves_a_rule(name):
    text = spec_of(RULES[name])
    for old, new in RESTATED.get(name, [("", "")]):
        assert old in text
        system = build_system(parse(text.replace(old, new)))
        checker = ClaimChecker(realize(system))
        for theorem in checker.solution.system.theorems:
            found = checker.judgement(theorem, prove=True).as_json()
            assert found["verdict"] == "proved"
            assert all(name in WITH_PROVISOS and HARMLESS.search(each) for each in found["conditions"])


def test_a_rule_is_worded_in_both_languages_with_its_own_letters():
    for rule in RULES.values():
        assert bool(rule.english) == bool(rule.chinese)
        groups = re.findall(r"{(.*?)(?::ring)?}", rule.english + rule.chinese)
        assert set("".join(groups)) <= set(rule.letters), rule.name


def test_a_new_rule_is_one_entry(monkeypatch):
    monkeypatch.setitem(RULES, "leg", None)
    premises = [rules._total(90, "ABC"), *rules._same("AB", "BC")]
    rules._rule(
        "leg ABC", premises, [], [rules._total(45, "BAC")], "half of square at {B}", "半个正方形", 0.6, "elementary"
    )
    data = explained("triangle PQR; ∠PQR = 90°; PQ = QR; S = reflect(Q, P); prove ∠SPR = 135°").as_json()
    assert "half of square at Q" in reasons(data)

"""Reading formulas, and the gadget against brute-force satisfiability."""

import random
from itertools import combinations, product

import networkx as nx
import pytest

from csa_core.lessons.formula import Formula, FormulaError, Literal, parse_formula
from csa_core.lessons.gadget import EXAMPLES, PAPER_FORMULA, build_gadget, read_assignment, solve
from csa_core.views.lesson_gadget import gadget_drawing
from tests.lessons.drawings import assert_all_is_in_sight
from tests.oracles import exact_alcc


def satisfies(values, formula):
    return all(any(values[name] == sign for name, sign in clause) for clause in formula.clauses)


def is_satisfiable(formula):
    names = formula.variables
    return any(
        satisfies(dict(zip(names, values, strict=True)), formula)
        for values in product((True, False), repeat=len(names))
    )


def random_formula(seed):
    rng = random.Random(seed)
    names = "abcde"[: rng.randint(1, 5)]

    def clause():
        size = rng.randint(1, 3)
        return tuple(Literal(rng.choice(names), rng.random() < 0.5) for _ in range(size))

    return Formula(tuple(clause() for _ in range(rng.randint(1, 8))))


EVERY_CLAUSE = " & ".join(f"({a}a|{b}b|{c}c)" for a, b, c in product(("", "~"), repeat=3))
FORMULAS = [
    *map(parse_formula, [*EXAMPLES.values(), EVERY_CLAUSE]),
    *map(random_formula, range(40)),
]


def test_both_answers_are_well_represented():
    assert 10 <= sum(map(is_satisfiable, FORMULAS)) <= len(FORMULAS) - 10


@pytest.mark.parametrize("formula", FORMULAS)
@pytest.mark.slow
def test_the_budget_reaches_zero_exactly_when_the_formula_is_satisfiable(formula):
    gadget = build_gadget(formula)
    removed, is_proved = solve(gadget)
    assert is_proved
    assert len(removed) <= len(formula.variables) + 2 * len(formula.clauses)
    reaches_zero = exact_alcc(nx.Graph(gadget.network.edge_array().tolist()), removed) == 0
    assert reaches_zero == is_satisfiable(formula)
    if reaches_zero:
        assert satisfies(read_assignment(gadget, removed), formula)


def test_every_winning_set_spells_a_solution_even_with_extra_nodes():
    formula = parse_formula("(a or not b)")
    gadget = build_gadget(formula)
    triangles = list(nx.simple_cycles(nx.Graph(gadget.network.edge_array().tolist()), 3))
    sets = map(set, combinations(range(gadget.network.n_nodes), gadget.budget))
    winners = [nodes for nodes in sets if all(nodes.intersection(one) for one in triangles)]
    assert any(max(nodes) >= gadget.n_core for nodes in winners)
    assert all(satisfies(read_assignment(gadget, nodes), formula) for nodes in winners)


def test_a_search_cut_short_claims_no_proof():
    assert not solve(build_gadget(parse_formula(EVERY_CLAUSE)), time_limit=1e-9).is_proved


@pytest.mark.parametrize("text", EXAMPLES.values())
def test_no_node_hides_another_or_an_edge(text):
    assert_all_is_in_sight(gadget_drawing(build_gadget(parse_formula(text)), ()))


@pytest.mark.parametrize(
    "text",
    [
        PAPER_FORMULA,
        "(x1 or not x2 or x3) and (not x1 or x2 or not x3)",
        "(x1 OR NOT x2 OR x3) AND (NOT x1 OR x2 OR NOT x3)",
        "(x1||!x2||x3)&&(!x1||x2||!x3)",
        "(x1 | ~x2 | ~~x3) & (-x1 | x2 | −x3)",
        "(x1 v ¬x2 V x3) ^ (¬x1 v x2 v ¬x3)",
        "(x1 + x2' + x3)(x1' + x2 + x3’)",
        "(x₁ ∨ ¬x₂ ∨ x₃) ∧ (¬x₁ ∨ x₂ ∨ ¬x₃)",
        r"$(x_1 \vee \neg x_2 \lor x_{3}) \wedge (\lnot x_1 \vee x_2 \vee \neg x_3)$",
        r"(x1 \/ ~x2 \/ x3) /\ (~x1 \/ x2 \/ ~x3)",
        "(x1v~x2vx3)^(~x1vx2v~x3)",
        "(1v-2v3)^(-1V2V-3)",
        "[[1, -2, 3], [-1, 2, -3]]",
        "p cnf 3 2\n1 -2 3 0\n-1 2 -3 0\n",
    ],
)
def test_the_usual_notations_read_alike(text):
    assert str(parse_formula(text)) == PAPER_FORMULA


@pytest.mark.parametrize("seed", range(10))
def test_spaces_do_not_change_a_formula(seed):
    formula = random_formula(seed)
    nots = ["~{}", "¬{}", "!{}", "-{}", "not{}", "not {}", "{}'"]
    for either, both, negated in product(["v", "V", " v ", "or", "|"], ["^", "and", ""], nots):
        text = both.join(
            f"({either.join(name if sign else negated.format(name) for name, sign in clause)})"
            for clause in formula.clauses
        )
        assert parse_formula(text) == formula, text


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("(avb)^(~avb)", "(a ∨ b) ∧ (¬a ∨ b)"),
        ("(uvv)^(vvw)", "(u ∨ v) ∧ (v ∨ w)"),
        ("(v1vv2) & (v1 v v2)", "(v1 ∨ v2) ∧ (v1 ∨ v2)"),
        ("(avb v c) & rain", "(a ∨ b ∨ c) ∧ (rain)"),
        ("(eve or ivy) and not eve", "(eve ∨ ivy) ∧ (¬eve)"),
        ("(v v order v not note) and andy", "(v ∨ order ∨ ¬note) ∧ (andy)"),
    ],
)
def test_letters_and_words_are_told_apart(text, meant):
    assert str(parse_formula(text)) == meant


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        ("«»", "no formula"),
        ("(a | b«»", "closing bracket"),
        ("(a | «)»", "a variable"),
        ("(a «b»)", "“or”"),
        ("(a «&» b)", "“or”"),
        ("(a | b) «|» (c)", "“and”"),
        ("(a | b)«)»", "“and”"),
        ("(a | b) &«»", "formula ends"),
        ("(a | «?»)", "a variable"),
        ("~«(»a | b)", "a variable"),
        ("(a | b | c | «d»)", "three literals"),
        ("(avbvcv«d»)", "three literals"),
        ("«a» | b & c", "brackets"),
        ("(a | «A»)", "one spelling"),
        ("(a | «true»)", "only variables"),
        ("(a|b|c) & (d|e|«f»)", "5 variables"),
        ("(a)" * 8 + "«(»a)", "8 clauses"),
        ("1 2 3 «4» 0", "three literals"),
        ("1 2 0 «0»", "a variable"),
    ],
)
def test_a_mistake_is_pointed_at(marked, message):
    with pytest.raises(FormulaError, match=message) as caught:
        parse_formula(marked.replace("«", "").replace("»", ""))
    assert (caught.value.start, caught.value.stop) == (marked.index("«"), marked.index("»") - 1)


def test_any_text_gives_a_formula_or_a_pointer():
    rng, n_read = random.Random(0), 0
    pieces = [*"()()ab v|&~-',01 \n\\²é", "x1", " or ", "(a|b)", " 0"]
    for _ in range(5000):
        text = "".join(rng.choices(pieces, k=rng.randint(0, 7)))
        try:
            formula = parse_formula(text)
        except FormulaError as error:
            span = [0, error.start, error.stop, len(text)]
        else:
            n_read += 1
            assert parse_formula(str(formula)) == formula, text
            continue
        assert span == sorted(span), text
    assert n_read > 100

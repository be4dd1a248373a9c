import pytest

from macmahon.errors import InputError
from macmahon.notation.names import canonical_name, natural_key, split_names

SPELLINGS = {
    "x_1": ["x[1]", "x_{1}", "x₁", "x[[1]]", "Subscript[x, 1]", "𝑥₁", "x[ 1 ]"],
    "x_1_2": ["x[1,2]", "x[1, 2]", "x[1][2]", "x_{1,2}", "x₁,₂", "Subscript[x, 1, 2]"],
    "x_12": ["x[12]", "x₁₂", "x_{12}"],
    "lambda": ["λ", "𝜆", r"\[Lambda]", r"\lambda"],
    "lambda_3": ["λ[3]", "λ₃", "λ_3", r"Subscript[\[Lambda], 3]", r"\lambda_{3}"],
    "lambda3": ["λ3"],
    "Lambda": ["Λ", r"\[CapitalLambda]"],
    "mu": ["μ", "µ"],
    "phi": ["φ", "ϕ", r"\[CurlyPhi]"],
    "Subscript_1": ["Subscript[1]"],
    "größe": [],
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_every_spelling_of_a_name_is_one_name(name):
    assert {canonical_name(spelling) for spelling in [name, *SPELLINGS[name]]} == {name}


@pytest.mark.parametrize("text", ["", "1x", "_x", "x y", "'x", "x.y", "x[a]", "x²", "λx", r"\input", "x$"])
def test_what_is_not_a_name_is_refused(text):
    with pytest.raises(InputError, match="not a name"):
        canonical_name(text)


def test_names_are_split_at_spaces_and_commas_outside_their_indices():
    assert split_names(" a,b , x[1, 2]\ny_{3,4} z₅,₆") == ("a", "b", "x_1_2", "y_3_4", "z_5_6")


def test_two_spellings_of_one_name_are_a_duplicate():
    with pytest.raises(InputError, match="lambda is given twice"):
        split_names(["λ", "lambda"])


def test_digits_sort_as_numbers_of_any_length():
    names = ["a", "a2", "a10", "a" + "9" * 5000, "b", "x_1_2", "x_1_10", "x_2_1"]
    assert sorted(names[4:] + names[3::-1], key=natural_key) == names

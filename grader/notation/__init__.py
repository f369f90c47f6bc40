"""Text to value: numbers, units, formulas, matrices and words, as authors and students type them."""

from grader.notation.answers.choice import read_choice
from grader.notation.answers.formula import read_formula
from grader.notation.answers.id_set import read_set
from grader.notation.answers.matrix.numeric import read_matrix
from grader.notation.answers.number import read_number
from grader.notation.answers.state import read_state
from grader.notation.answers.truth import read_truth
from grader.notation.expressions.author_parser import parse_expression, parse_unit
from grader.notation.expressions.consistency import dimension_of
from grader.notation.expressions.evaluation import MATH_FUNCTIONS, TRIGONOMETRY, evaluate, temperature_offset
from grader.notation.expressions.mathml import to_mathml
from grader.notation.expressions.plain_text import format_number, to_text
from grader.notation.expressions.symbols import pretty_symbol, symbol_parts
from grader.notation.expressions.tree import (
    Binary,
    Call,
    Label,
    Matrix,
    Name,
    Negate,
    Node,
    Number,
    walk,
    with_children,
)
from grader.notation.readings import Context, Formula, Reading
from grader.notation.typed.cell_text import Cell, is_blank
from grader.notation.typed.digits import decimal_mark
from grader.notation.typed.sign_labels import without_sign_labels
from grader.notation.units import Unit, describe, is_unit, temperature_zero
from grader.notation.units.dimensions import (
    AREA,
    BODY_FORCE,
    CONDUCTANCE,
    CONDUCTIVITY,
    CONVECTION,
    FORCE,
    HEAT_FLUX,
    HEAT_SOURCE,
    LENGTH,
    MOMENT,
    NUMBER,
    POWER,
    SECOND_MOMENT,
    STIFFNESS,
    STRESS,
    TEMPERATURE,
    Dimension,
)
from grader.notation.unreadable import NotationError, WrongDimension

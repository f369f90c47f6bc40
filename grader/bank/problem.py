"""A problem as loaded: its parameters, its structure, and its questions."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from grader.bank.documents.document import Document
from grader.bank.givens.parameters import Parameters, with_sources
from grader.bank.givens.placeholders import inserted_in
from grader.bank.givens.unit_system import UnitSystem
from grader.bank.quantities import QUANTITIES, Quantity
from grader.bank.structure import Structure
from grader.notation import Call, Label, Node, Unit, temperature_zero

DEFAULT_TOLERANCE = 0.01


@dataclass(frozen=True, slots=True)
class Tolerance:
    """An answer may be off by the larger of the two. `absolute` is in SI."""

    relative: float = DEFAULT_TOLERANCE
    absolute: float = 0.0


class Reference(NamedTuple):
    """One quantity of one case, as an `ask` uses it."""

    case: str
    call: Call

    @property
    def quantity(self) -> Quantity:
        return QUANTITIES[self.call.function, len(self.call.arguments)]

    def arguments_in(self, structure: Structure) -> Iterator[tuple[str, Node]]:
        """Each argument, after its kind."""
        quantity = self.quantity
        kinds = quantity.arguments_of(structure, self.ids[0]) if quantity.arguments_of else quantity.arguments
        return zip(kinds, self.call.arguments, strict=True)

    @property
    def ids(self) -> tuple[str, ...]:
        return tuple(argument.text for argument in self.call.arguments if isinstance(argument, Label))


@dataclass(frozen=True, slots=True, eq=False)
class Form:
    """All that it takes to show a question and read its answer. It tells nothing of the key."""

    id: str
    prompt: str  # may hold {parameter} and $maths$
    points: float
    kind: str  # number, matrix, motion, state, truth, set, choice or text
    unit: Unit
    shape: tuple[int, ...] = ()  # of a matrix, a vector or a motion
    symbols: tuple[str, ...] = ()  # with any, a number or matrix is a formula in them
    role: str = ""  # a quantity's Sign.role, or magnitude
    us_units: bool = False
    options: Mapping[str, str] = field(default_factory=dict)  # a choice's texts by key; a set's ids by spelling
    entry_units: tuple[Unit, ...] = ()  # row by row, where a matrix's entries differ in unit
    subject: tuple[str, ...] = ()  # of one plain quantity: "node" or "element", its id, and other spellings of that
    headings: tuple[str, ...] = ()  # under which students put that quantity in a table
    freedoms: tuple[tuple[str, str], ...] = ()  # the node and the freedom of each row of a matrix or vector

    @property
    def factors(self) -> Any:
        """The size of the unit in SI: entry by entry, where they differ."""
        if not self.entry_units:
            return self.unit.factor
        return np.reshape([unit.factor for unit in self.entry_units], self.shape)

    def shown(self, value: Any) -> Any:
        """A value in SI, in the question's unit."""
        return (value - (temperature_zero(self.unit) if self.role == "temperature" else 0.0)) / self.factors

    @property
    def ids(self) -> list[str]:
        """What a set can hold, each once."""
        return list(dict.fromkeys(self.options.values()))


@dataclass(frozen=True, slots=True, eq=False)
class Question:
    form: Form
    ask: Node | None  # none for a choice or free text
    case: str = ""
    references: tuple[Reference, ...] = ()  # those inside a limit are left out
    tolerance: Tolerance = Tolerance()
    expect: str = ""
    answer: Any = ""  # a choice's right key; empty in the copy that students get
    mistakes: tuple["AuthoredMistake", ...] = ()

    @property
    def id(self) -> str:
        return self.form.id

    @property
    def reference(self) -> Reference | None:
        """The quantity, where the question asks for just one, as it is."""
        return self.references[0] if self.references and self.references[0].call is self.ask else None


class AuthoredMistake(NamedTuple):
    """A wrong answer that the author foresees."""

    question: Question  # the same question, with that answer as its key
    feedback: str  # may hold {parameter} and $maths$
    credit: float | None  # a share of the points; none where the assignment decides


class Image(NamedTuple):
    url: str  # holds the picture itself
    alt: str


@dataclass(frozen=True, slots=True, eq=False)
class Problem:
    id: str
    title: str
    statement: str  # may hold {parameter} and $maths$
    units: UnitSystem
    parameters: Parameters
    structures: Mapping[str, Structure]  # the model under "", and each further case under its name
    questions: tuple[Question, ...]
    document: Document
    image: Image | None = None  # in place of the model's figure
    given_data: bool = True  # whether pages list the given values

    @property
    def varied(self) -> list[str]:
        """The parameters that have `vary`."""
        return [name for name, parameter in self.parameters.items() if parameter.vary]

    @property
    def varying(self) -> list[str]:
        """Those, and the parameters that are computed from them."""
        varied = set(self.varied)
        return [name for name in self.parameters if varied & with_sources(self.parameters, [name])]

    @property
    def stated(self) -> frozenset[str]:
        """The parameters whose values the statement gives."""
        return inserted_in(self.statement)

    @property
    def symbolic(self) -> frozenset[str]:
        """The parameters to show as symbols: those of its formulas, unless it also asks for measured numbers."""
        forms = [question.form for question in self.questions]
        if any(form.kind in ("number", "matrix") and form.unit.text and not form.symbols for form in forms):
            return frozenset()
        return frozenset(symbol for form in forms for symbol in form.symbols)

"""What a quantity is: all that the file reader, the marker and the pages know of something that can be asked."""

from collections.abc import Callable, Iterator
from dataclasses import KW_ONLY, dataclass
from enum import IntEnum
from typing import Any, NamedTuple

from grader.bank.structure import Structure
from grader.mechanics import Array, Solution
from grader.notation import LENGTH, NUMBER, Dimension

# The kinds of argument that are values. The others are ids.
MEASURES = {"length": LENGTH, "number": NUMBER}


class Stage(IntEnum):
    """The order of a solution by the stiffness method."""

    GEOMETRY = 0
    RIGIDITY = 1
    ELEMENT = 2
    ELEMENT_LOAD = 3
    GLOBAL = 4
    REDUCED = 5
    DISPLACEMENT = 6
    DEFORMATION = 7
    STRAIN = 8
    FORCE = 9
    STRESS = 10
    RESULT = 11


class Sign(NamedTuple):
    """A sign convention."""

    role: str = ""  # which labels an answer may carry, such as T and C; see notation.Context
    rule: str = "Check the sign convention."
    code: str = "sign"  # the diagnosis of an answer that has it the wrong way round
    disputed: bool = False  # textbooks differ, so a student may keep the opposite one throughout


TEMPERATURES = Sign("temperature")  # They are read with their scale's zero, unlike changes of temperature.


class Counterpart(NamedTuple):
    """Another quantity of the same element, which students give in place of this one."""

    name: str
    ratio: Callable[..., float]  # of that quantity to this
    feedback: str


@dataclass(frozen=True, slots=True, eq=False)
class Quantity:
    """Each function takes the solution and then the arguments, where an element comes as its number."""

    name: str
    arguments: tuple[str, ...]  # each node, element, triangle, length or number
    prompt: str  # with {0} and so on for the arguments
    compute: Callable[..., Any]
    dimension: Dimension | Callable[..., Array] = NUMBER  # a function gives an array of them, entry by entry
    stage: Stage = Stage.GEOMETRY
    _: KW_ONLY
    kind: str = "number"  # or matrix, state, truth, motion, or a set of members or of nodes
    sign: Sign = Sign()  # noqa: RUF009
    scale: Callable[..., float] = lambda *_: 1.0  # what a value of zero is held against
    fault: Callable[..., str] = lambda *_: ""  # why it cannot be asked of this model, with the fix
    headings: tuple[str, ...] = ()  # under which students put it in a table; also other names that authors try
    symbol: tuple[
        str, ...
    ] = ()  # its letter and any subscript, for a worked solution; else that uses its first heading
    diagram: str = ""  # the one on which its answers are marked, such as "shear"
    in_working: bool = False  # for a matrix: every worked solution shows it
    counterpart: Counterpart | None = None
    # The next best answer of the other sign, such as the largest hogging moment. Where the two tie, both are right.
    rival: Callable[..., float] | None = None
    rows: Callable[..., list[tuple[str, str]]] | None = None  # of a matrix or vector: the node and freedom of each
    # For what comes before the displacements: takes a student's own value last, and gives each way to go on from it.
    carry: Callable[..., Iterator[Solution]] | None = None
    # For a stiffness matrix: takes an element's matrix and its freedoms' rows last, and gives its part of this one.
    place: Callable[..., Array] | None = None
    # Takes the structure and the first argument, where the kinds of the arguments depend on what that names.
    arguments_of: Callable[[Structure, str], tuple[str, ...]] | None = None
    is_count: bool = False  # a whole number, in which no slip of sign, unit or rounding is looked for
    signed: Callable[..., float] | None = None  # for a state: the number whose sign it is
    relation: str = ""  # how it fails to follow from the same element's other results, to complete "Member 2's ..."
    means_stable: Callable[[Any], bool] | None = None  # for an answer that says whether the structure is stable

    @property
    def subject(self) -> str:
        """What it belongs to: a node, an element, or with "" the whole model."""
        return self.arguments[0] if self.arguments else ""

"""The direct stiffness method for any element, on plain SI floats."""

from grader.mechanics.elements import ELEMENTS, Bar, Spring
from grader.mechanics.elements.base import ROUND_OFF, Element, Geometry, Property, State, declared
from grader.mechanics.freedoms import ABSENT, AXES, FREEDOMS, Array
from grader.mechanics.matrices import cleaned, determinant
from grader.mechanics.model import Model, Support
from grader.mechanics.solution import Solution
from grader.mechanics.stability import MechanismError

__all__ = [
    "ABSENT",
    "AXES",
    "ELEMENTS",
    "FREEDOMS",
    "ROUND_OFF",
    "Array",
    "Bar",
    "Element",
    "Geometry",
    "MechanismError",
    "Model",
    "Property",
    "Solution",
    "Spring",
    "State",
    "Support",
    "cleaned",
    "declared",
    "determinant",
]

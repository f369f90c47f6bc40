"""The direct stiffness method for any element, on plain SI floats."""

from grader.mechanics.elements import (
    ELEMENTS,
    Bar,
    Beam,
    Conductor,
    Frame,
    PlaneConductor,
    Quad,
    QuadraticBar,
    RotationalSpring,
    Shaft,
    Spring,
    Triangle,
)
from grader.mechanics.elements.base import Element, Geometry, Property, State, cleaned, declared
from grader.mechanics.elements.beam import PointLoad, largest_in_size
from grader.mechanics.elements.convection import Convection
from grader.mechanics.elements.plane.edge import Edge
from grader.mechanics.elements.plane.polygon import Polygon
from grader.mechanics.elements.plane.triangle import BodyForce
from grader.mechanics.freedoms import ABSENT, AXES, FREEDOMS, Array
from grader.mechanics.matrices import determinant
from grader.mechanics.model import Model, Support
from grader.mechanics.solution import Solution
from grader.mechanics.stability import MechanismError

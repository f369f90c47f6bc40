"""The kinds of element. A new one is a file here, and an entry in ELEMENTS."""

from grader.mechanics.elements.bar import Bar
from grader.mechanics.elements.base import Element
from grader.mechanics.elements.beam import Beam
from grader.mechanics.elements.conductor import Conductor
from grader.mechanics.elements.frame import Frame
from grader.mechanics.elements.plane.plane_conductor import PlaneConductor
from grader.mechanics.elements.plane.quad import Quad
from grader.mechanics.elements.plane.triangle import Triangle
from grader.mechanics.elements.quadratic_bar import QuadraticBar
from grader.mechanics.elements.shaft import Shaft
from grader.mechanics.elements.spring import RotationalSpring, Spring

ELEMENTS: tuple[type[Element], ...] = (
    Bar,
    QuadraticBar,
    Spring,
    RotationalSpring,
    Beam,
    Frame,
    Shaft,
    Conductor,
    PlaneConductor,
    Triangle,
    Quad,
)

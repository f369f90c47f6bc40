"""The kinds of element. A new one is a file here, and an entry in ELEMENTS."""

from grader.mechanics.elements.bar import Bar
from grader.mechanics.elements.base import Element
from grader.mechanics.elements.spring import Spring

ELEMENTS: tuple[type[Element], ...] = (Bar, Spring)

"""What `ask` can ask of a model. A new quantity is one Quantity, in the module of its subject."""

from grader.bank.quantities.members import OF_MEMBERS
from grader.bank.quantities.nodes import OF_NODES
from grader.bank.quantities.quantity import MEASURES, Quantity, Sign, Stage
from grader.bank.quantities.shapes import OF_SHAPES
from grader.bank.quantities.stability import OF_STABILITY
from grader.bank.quantities.system import OF_THE_SYSTEM

# By name and number of arguments.
QUANTITIES = {
    (quantity.name, len(quantity.arguments)): quantity
    for quantity in (*OF_NODES, *OF_MEMBERS, *OF_THE_SYSTEM, *OF_STABILITY, *OF_SHAPES)
}

__all__ = ["MEASURES", "QUANTITIES", "Quantity", "Sign", "Stage"]

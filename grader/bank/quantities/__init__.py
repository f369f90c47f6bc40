"""What `ask` can ask of a model. A new quantity is one Quantity, in the module of its subject."""

from itertools import chain

from grader.bank.quantities.axial_members import OF_MEMBERS
from grader.bank.quantities.bending import OF_BENDING
from grader.bank.quantities.heat import OF_HEAT
from grader.bank.quantities.nodes import OF_NODES
from grader.bank.quantities.plane import OF_PLANES
from grader.bank.quantities.quantity import MEASURES, Quantity, Sign, Stage
from grader.bank.quantities.shape_functions import OF_SHAPES
from grader.bank.quantities.system import OF_THE_SYSTEM
from grader.bank.quantities.torsion import OF_TORSION
from grader.bank.quantities.whole_structure import OF_STABILITY

# By name and number of arguments.
QUANTITIES = {
    (quantity.name, len(quantity.arguments)): quantity
    for quantity in chain(
        OF_NODES, OF_MEMBERS, OF_BENDING, OF_TORSION, OF_HEAT, OF_PLANES, OF_THE_SYSTEM, OF_STABILITY, OF_SHAPES
    )
}

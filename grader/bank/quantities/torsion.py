"""Quantities of shafts, and of springs that resist turning."""

from grader.bank.quantities.element_results import result, rigidity
from grader.bank.quantities.quantity import Sign, Stage
from grader.bank.quantities.scales import load_scale
from grader.notation import MOMENT

OF_TORSION = (
    rigidity("torsional_stiffness", "Torsional stiffness GJ/L of element {0}", MOMENT, "torque", ("GJ/L", "JG/L")),
    result(
        "torque",
        "Torque in element {0}",
        MOMENT,
        Stage.FORCE,
        sign=Sign(rule="A torque is positive where the twist grows along +x, and in a spring where its node's does."),
        scale=load_scale("rx", "rz"),
        headings=("torque", "T", "internal torque"),
        diagram="torque",
    ),
)

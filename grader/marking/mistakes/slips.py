"""Slips: faults of a single answer, which are read from that answer and charged on each one that has them."""

from grader.marking.mistakes.mistake import HALF, Mistake

SLIPS = (
    Mistake("sign", "Wrong sign", HALF, "has the right size and the wrong sign"),
    Mistake(
        "tension-compression",
        "Tension and compression exchanged",
        HALF,
        "reversed a member's force, stress, strain or state, or gave a sign and a T/C label that contradict each other",
    ),
    Mistake(
        "unit-scale",
        "Off by a unit factor",
        HALF,
        "is off by a power of ten, or by 12, 25.4 or another factor between units",
    ),
    Mistake(
        "wrong-dimension", "Wrong kind of quantity", 0.0, "gave a unit, or a formula, of another kind than was asked"
    ),
    Mistake("swapped", "Two answers exchanged", HALF, "exchanged two like answers, or two entries of a vector"),
    Mistake(
        "force-stress", "Force and stress confused", HALF, "gave the force where the stress was asked, or the reverse"
    ),
    Mistake("rounding", "Rounded too far", HALF, "rounded or cut the right value to too few digits, and is within 15%"),
)

"""Mistakes that have no missteps to solve again: diagnosis reads them from the answers."""

from grader.marking.mistakes.mistake import HALF, Mistake

# Faults of a single answer, which are charged on each one that has them.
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


# The first two are of unknown size, and are fitted to the answers.
OTHERS = (
    Mistake("wrong-datum", "A given value misread", HALF, "solved rightly with one given value other than stated"),
    Mistake(
        "equilibrium", "One equation of balance broken", HALF, "broke one equation of balance, and carried on rightly"
    ),
    Mistake("authored", "A mistake that the author foresaw", HALF, "gave one of the question's own `mistakes`"),
    Mistake(
        "assembly",
        "Matrix assembled wrongly",
        HALF,
        "has a matrix with an element left out, doubled, misplaced or overwritten, or C and S mixed in a term",
    ),
    Mistake("mechanism-missed", "Mechanism missed", 0.0, "called a mechanism stable"),
    Mistake("mechanism-claimed", "Stable structure called a mechanism", 0.0, "called a stable structure a mechanism"),
)

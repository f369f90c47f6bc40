"""Mistakes of unknown size, which diagnosis fits to the answers; and those that authors write for themselves."""

from grader.marking.mistakes.mistake import HALF, Mistake

FITTED = (
    Mistake("wrong-datum", "A given value misread", HALF, "solved rightly with one given value other than stated"),
    Mistake(
        "equilibrium", "One equation of balance broken", HALF, "broke one equation of balance, and carried on rightly"
    ),
    Mistake("authored", "A mistake that the author foresaw", HALF, "gave one of the question's own `mistakes`"),
)

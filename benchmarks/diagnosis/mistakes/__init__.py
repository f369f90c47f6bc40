"""The mistakes that simulated students make: of method and slips, which have codes, and those that have none."""

from benchmarks.diagnosis.mistakes.methods import METHODS
from benchmarks.diagnosis.mistakes.slips import SLIPS
from benchmarks.diagnosis.mistakes.unlisted import UNLISTED

__all__ = ["METHODS", "SLIPS", "UNLISTED"]

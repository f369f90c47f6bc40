"""Which numbers a student gets. Handouts in students' hands depend on this, so it must never change."""

import hashlib
import unicodedata
from dataclasses import dataclass

from grader.bank.problem import Problem
from grader.core.identity import bare_id

_WORD = 0xFFFFFFFF


@dataclass(frozen=True, slots=True)
class Variants:
    count: int
    seed: str

    def number_for(self, student_id: str) -> int:
        """The student's variant, from 1 to `count`. The handout page repeats this FNV-1a hash in JavaScript."""
        state = 0x811C9DC5
        for byte in f"{self.seed}/{canonical_id(student_id)}".encode(errors="replace"):
            state = ((state ^ byte) * 0x01000193) & _WORD
        for shift, multiplier in ((16, 0x85EBCA6B), (13, 0xC2B2AE35)):
            state = ((state ^ (state >> shift)) * multiplier) & _WORD
        return (state ^ (state >> 16)) % self.count + 1

    def overrides(self, problem: Problem, number: int) -> dict[str, float]:
        """The value of each parameter with `vary` in this variant."""
        values = {}
        for name, parameter in problem.parameters.items():
            if parameter.vary:
                digest = hashlib.sha256(f"{self.seed}/{problem.id}/{name}/{number}".encode()).digest()
                values[name] = parameter.vary[int.from_bytes(digest[:8], "big") % len(parameter.vary)]
        return values


def canonical_id(student_id: str) -> str:
    """An id without what typing and spreadsheets change: case, spaces, full-width digits, a leading # or zeros."""
    return unicodedata.normalize("NFKC", bare_id(student_id)).lower().lstrip("#0")

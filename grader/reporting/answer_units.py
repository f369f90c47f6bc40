"""What the page and the answer sheet say of the unit of an answer."""

import math

from grader.bank import Form, unit_text


def unit_grid(form: Form) -> list[list[str]]:
    """The unit of each entry of a matrix or an upright vector whose entries differ in unit; else nothing."""
    texts, width = [unit_text(unit) or "1" for unit in form.entry_units], math.prod(form.shape[1:])
    return [] if form.symbols else [texts[start : start + width] for start in range(0, len(texts), width)]


def unit_words(form: Form) -> str:
    """Among mixed units each measures something else, so naming them all settles that of every entry."""
    *others, last = dict.fromkeys(text for row in unit_grid(form) for text in row) or [unit_text(form.unit)]
    return f"{', '.join(others)} or {last}, as fits the entry" if others else last

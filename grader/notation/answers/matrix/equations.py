"""Find the matrix in a line of working: `k = 1e7, k*[1 -1; -1 1]{u1; u2} = {0; 10} at node 2`."""

import itertools
import re

from grader.core.patterns import regex
from grader.notation import units
from grader.notation.brackets import groups, split_outside
from grader.notation.readings import Reader
from grader.notation.typed.sign_labels import IsSymbols
from grader.notation.typed.statements import equation_sides, split_remark
from grader.notation.unreadable import quote

_NAME = r"(?:[^\W\d]\w{0,9}(?:\(\w{1,3}\))?|0)"
_NAMES = regex(rf"[(\[{{ ]+{_NAME}(?:[\s,;&]+{_NAME})*[)\]}} ;]+(?:\^T|')?")
_COLUMN = regex(r"[(\[{ ]+[^\s,;&]+(?: ?; ?[^\s,;&]+)+[)\]} ]+")
_NEXT_STATEMENT = r"[,;\n] ?(?=[^\W\d][\w/^]{0,9} ?=)"
_MOST_SIDES = 4


def sides_with_values(text: str, is_matrix: bool, reader: Reader, is_symbols: IsSymbols) -> list[str]:
    """The sides of the equation that may be the answer, each without the vector that a matrix multiplies."""
    statements = split_outside(text, _NEXT_STATEMENT)
    if len(statements) > 1 and len(bracketed := [part for part in statements if "[" in part]) == 1:
        reader.guess("Only the statement with the matrix was read.", "Give only the matrix, with its factor.")
        text = bracketed[0]
    head, remark = split_remark(text, is_symbols)
    if remark and re.search(r"\d", head) and not re.search(r"[\[{\n]|=$", remark):
        reader.guess(f"The remark {quote(remark)} was not read.", "Give only the matrix, with its factor.")
        text = head
    *earlier, last = equation_sides(text)
    sides = [side for side in earlier[1 - _MOST_SIDES :] if re.search(r"[\[{].*[,;& ]", side)] + [last]
    sides = [side for side in sides if not _is_unknowns(side, is_symbols)] or [last]
    return [_without_multiplier(side, is_symbols) for side in sides] if is_matrix else sides


def _is_unknowns(text: str, is_symbols: IsSymbols) -> bool:
    """Whether it is a vector of names, such as `{u1; v1}`, or the name of one."""
    names = re.findall(r"[^\W\d]\w*", text.removesuffix("^T"))
    return bool(_NAMES.fullmatch(text)) and not all(is_symbols(name) or units.is_unit(name) for name in names)


def _without_multiplier(side: str, is_symbols: IsSymbols) -> str:
    for (start, end), (first, last) in itertools.pairwise(groups(side)):
        matrix, vector = side[start : end + 1], side[first : last + 1]
        is_column = _COLUMN.fullmatch(vector) and ";" in matrix and not _COLUMN.fullmatch(matrix)
        if re.search(r"[;\n]|\] ?,? ?\[", matrix) and (is_column or _is_unknowns(vector, is_symbols)):
            return re.sub(r"[ *x]+$", "", side[:first]) + re.sub(r"^(?:\^T|')", "", side[last + 1 :])
    named = re.search(r"(?<=[\]}]) ?\*? ?([udqxUD])$", side)
    return side[: named.start()] if named and not is_symbols(named[1]) else side

"""Why a text has no value, and how much may be typed."""

# Each limit is far above real use, and keeps reading quick and recursion shallow.
MAX_CELL_LENGTH = 20_000  # characters of a matrix, or of an author's expression
MAX_VALUE_LENGTH = 1_000  # characters of one number, formula or word answer
MAX_OPERANDS = 150  # numbers, symbols, functions and brackets in one expression
MAX_NESTING = 30  # brackets, functions and powers inside each other
MAX_ENTRIES = 2_500  # of a matrix
MAX_READINGS = 16  # offered for one ambiguous answer


class NotationError(ValueError):
    """The text cannot be read. The message is a sentence for the person who typed it."""


class WrongDimension(NotationError):
    """The text can be read, but is or mixes the wrong kind of quantity."""


def quote(text: str) -> str:
    """Someone's text, short and printable enough for a message."""
    text = "".join(letter if letter.isprintable() else " " for letter in text[:200]).strip()
    return f"'{text if len(text) <= 40 else text[:37] + '...'}'"


def more_than_one(text: str) -> NotationError:
    return NotationError(f"{quote(text)} gives more than one answer. Give only the one asked for, with its sign.")


def denial(text: str) -> NotationError:
    return NotationError(f"{quote(text)} says what the answer is not. Give the value with its sign.")


def empty_matrix() -> NotationError:
    return NotationError("The matrix is empty. Write its rows between brackets, as in [1 -1; -1 1].")


def too_deep() -> NotationError:
    return NotationError(f"This is nested more than {MAX_NESTING} deep. Simplify it.")


def check_length(text: str, limit: int) -> None:
    if len(text) > limit:
        raise NotationError(f"This has {len(text):,} characters, and at most {limit:,} are read. Shorten it.")

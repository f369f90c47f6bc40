"""How much we are willing to read, and the error for a file that we cannot."""

MEGABYTE = 1 << 20

MAX_FILE_BYTES = 50 * MEGABYTE
MAX_WORKBOOK_BYTES = 100 * MEGABYTE  # a workbook's sheets, unpacked; pictures do not count
MAX_CELLS = 2_000_000
MAX_AREA = 20_000_000  # cells and the gaps to their left, which take memory too
MAX_ROWS = 500_000  # filled ones, in a text file
MAX_COLUMNS = 16_384  # as in Excel
MAX_XML_ELEMENTS = 1_500_000  # in a part that needs the XML parser
MAX_FREE_ROWS, MAX_FREE_COLUMNS = 2000, 200  # searched for a header, or for answers that have none
MAX_FREE_CELLS = 20_000  # filled ones among those, searched for answers that have no header
MAX_SHEETS = 1000
MAX_WORKBOOK_PARTS = 10_000

MAX_MEMBERS = 200_000
MAX_ZIP_DEPTH = 3
MAX_INNER_ZIP_BYTES = 250 * MEGABYTE
# A zip may unpack to this much, and to MAX_ZIP_RATIO times its own size on top.
ZIP_ALLOWANCE_BYTES = 250 * MEGABYTE
MAX_ZIP_RATIO = 100

ASK_FOR_SHEET = "Ask for the answers as an .xlsx or .csv file."
ASK_AGAIN = "Ask for the file to be saved and sent again."


class UnreadableFile(Exception):
    """A file gives no table. `what` says why, without the file's name.

    `advice` is for an instructor who has the file from a student, and is not shown to anyone else.
    """

    def __init__(self, what: str, advice: str = "") -> None:
        super().__init__(what, advice)
        self.what, self.advice = what, advice

    def __str__(self) -> str:
        return f"{self.what} {self.advice}".strip()


def past_limit(what: str, limit: int) -> UnreadableFile:
    return UnreadableFile(
        f"The file has more than {limit:,} {what}, which is the limit.", "Ask for a file with only the answers in it."
    )


def check_cells(filled: int, area: int = 0) -> None:
    if filled > MAX_CELLS:
        raise past_limit("cells", MAX_CELLS)
    if area > MAX_AREA:
        raise past_limit("cells, counting the empty ones between them", MAX_AREA)


def too_large(limit: int, verb: str = "is") -> UnreadableFile:
    return UnreadableFile(
        f"The file {verb} more than {limit // MEGABYTE} MB, which is the limit.",
        "Ask for a smaller file with only the answers in it.",
    )


def damaged(what: str) -> UnreadableFile:
    return UnreadableFile(f"The {what} is damaged or was cut short, perhaps by an unfinished upload.", ASK_AGAIN)


def encrypted() -> UnreadableFile:
    return UnreadableFile(
        "The file is encrypted (protected by a password).", "Ask for a copy saved without a password."
    )

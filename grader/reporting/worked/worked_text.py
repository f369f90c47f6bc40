"""The worked solution, for a terminal."""

from grader.bank import Key
from grader.reporting.typesetting.block_text import block_lines, console_text
from grader.reporting.worked.worked_parts import sample_note, worked_parts


def worked_text(key: Key) -> str:
    """The working as plain lines, without the problem's title."""
    paragraphs = [block_lines(note)] if (note := sample_note(key)) else []
    for part in worked_parts(key):
        if title := console_text(part.title):
            paragraphs.append([title, "=" * len(title)])
        for number, step in enumerate(part.steps, 1):
            first, *rest = (["  " + line for line in block_lines(block)] for block in step.blocks)
            paragraphs += [[f"{number}. {step.title}", *first], *rest]
    return "\n\n".join(map("\n".join, paragraphs))

"""Says in plain words why a file is not YAML. The parser stops where it loses its way, often lines after the slip."""

import re
from collections.abc import Iterator, Sequence

from grader.core.patterns import regex

_QUOTED = regex(r"""(?<![^\s\[{,:])(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*')|(?<!\S)#.*""")
_ENTRY = regex(r"\s*(?:- +)*(?:(?P<key>[^\s\[{][^:]*):(?: +|$))?(?:&\w+ +)?(?P<value>.*)")
_CLOSING = {"[": "]", "{": "}"}
_QUOTE_IT = "Put single quotes round the whole text."

Slip = tuple[int, str]  # the line, counted from 0, and the message


def find_slip(text: str, line: int, column: int) -> Slip:
    """`line` and `column` are where the parser stopped."""
    lines = text.splitlines() or [""]
    line = min(line, len(lines) - 1)
    slips = (slip for slip in _slips(lines) if slip[0] <= line)
    return next(slips, None) or (line, _at_the_stop(lines[line], column))


def _slips(lines: Sequence[str]) -> Iterator[Slip]:
    """Every slip that can be seen in the text, in the order of the lines."""
    levels: list[int] = []  # the indentation of each block that is open
    opens_block, number = True, 0
    while number < len(lines):
        line, end = lines[number], number + 1
        entry = _ENTRY.fullmatch(_masked(line).rstrip())
        if entry and (entry["key"] or entry["value"] or "-" in line) and not re.match(r"---|\.\.\.|\s*#", line):
            indent, value = _indent(line), entry["value"]
            if line.startswith("```"):
                yield number, "the ``` lines round a pasted example are no part of the file. Remove them."
            if "\t" in line[:indent]:
                yield number, "this line is indented with a tab. Indent with spaces, not tabs."
            if not (opens_block and indent > max(levels, default=-1)) and indent not in levels:
                yield (
                    number,
                    "this line's indentation matches no line above it. Line it up with the keys that it goes with.",
                )
            levels = [*(level for level in levels if level < indent), indent]
            if item := re.match(r"\s*- +(?=\S)", line):
                levels.append(item.end())
            elif not entry["key"] and not opens_block:
                yield number, _no_key(line)
            if value[:1] in _CLOSING:
                end, slip = _bracketed(lines, number, entry.start("value"))
                yield from slip
            elif value:
                end = _end_of_text(lines, number, levels[-1], value[0] in "|>")
                yield from ((number, message) for message in _of_text(line, entry, lines[number + 1 : end]))
            opens_block = not value
        number = end


def _of_text(line: str, entry: re.Match[str], more: Sequence[str]) -> Iterator[str]:
    value, raw = entry["value"], line[entry.start("value") :]
    if not entry["key"] and not line.lstrip().startswith("-") and re.match(r"\s*\w+(?::\S| *=| |$)", line):
        yield _no_key(line)
    elif value[0] in "\"'" and not any(value[0] in each for each in more):
        yield f"the quote {value[0]} that opens here is never closed. Add one at the end of the text."
    elif raw.startswith('"') and re.search(r'\\[^"\\/ntu0 ]', raw.replace("\\\\", "")):
        yield "a backslash has a meaning of its own inside double quotes. Use single quotes round text with LaTeX."
    elif raw[0] in "\"'" and value[0] == "_" and value.strip("_"):
        yield f"the text goes on after its closing quote. {_QUOTE_IT} Write a quote inside it twice."
    elif value[0] in "@`%":
        yield f"text cannot start with {value[0]}. {_QUOTE_IT}"
    elif value[0] not in "|>\"'" and re.search(r":(?: |$)", value):
        yield f"the text holds a colon, which would start another key. {_QUOTE_IT}"


def _no_key(line: str) -> str:
    if re.match(r"\s*\w+:\S", line):
        return "the colon needs a space after it. Put a space after the colon."
    return "this line has no key. Write it as key: value, with a colon and a space, or indent it to continue a text."


def _end_of_text(lines: Sequence[str], start: int, indent: int, is_block: bool) -> int:
    """Text may go on in lines that are indented further. Outside a | block, one with a key is not such a line."""
    for number in range(start + 1, len(lines)):
        line = lines[number]
        if line.strip() and (_indent(line) <= indent or (not is_block and re.match(r"\s*\w+:(?: |$)", line))):
            return number
    return len(lines)


def _bracketed(lines: Sequence[str], start: int, column: int) -> tuple[int, list[Slip]]:
    """The line after the value in brackets that starts here, and its slip, if any."""
    opened: list[tuple[str, int]] = []
    for number in range(start, len(lines)):
        text = _masked(lines[number])[column if number == start else 0 :].rstrip()
        if number > start and text and _indent(text) <= _indent(lines[start]) and text.lstrip()[0] not in "]}":
            break
        for place, character in enumerate(text):
            if character in _CLOSING:
                opened.append((character, number))
            elif character in "]}":
                bracket, line = opened.pop()
                if character != _CLOSING[bracket]:
                    return number + 1, [(line, f"a {bracket} is closed by {character}. Check the brackets.")]
                if not opened:
                    return number + 1, [(number, _after_brackets(rest))] if (rest := text[place + 1 :].strip()) else []
    bracket, line = opened[-1]
    return start + 1, [
        (line, f"the {bracket} that opens here is never closed. Add {_CLOSING[bracket]}, and check the brackets.")
    ]


def _after_brackets(rest: str) -> str:
    if rest[0] in "]},":
        return f"there is a {rest[0]} too many, after the value has ended. Check the brackets."
    return f"a value that starts with a bracket must end with it. If it is text or a formula: {_QUOTE_IT.lower()}"


def _at_the_stop(line: str, column: int) -> str:
    if line[column : column + 1] in ("[", "{") and not re.search(r"[\]}] *\w*:? *$", line[:column]):
        return f"inside {{ }} or [ ], text cannot hold brackets. {_QUOTE_IT}"
    if re.search(r"[\[{]", line):
        return "a comma seems to be missing. Add it, or put single quotes round text that holds : [ ] or { }."
    return "this line cannot be read. Check its indentation and brackets, and put quotes round text with a colon."


def _masked(line: str) -> str:
    """The line without its comment, and with underscores for what is in quotes."""
    return _QUOTED.sub(lambda found: "" if found[0][0] == "#" else "_" * len(found[0]), line)


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())

"""Right answers, in any layout that the generator makes, get full marks or a review item: never a silent loss."""

import random
from itertools import zip_longest

from grader.sheets import UnreadableFile
from tests.sheets.bracket import WRITERS, marked

# By kind and name: the question, its headings, and its value in kN or mm.
KEY = {
    "Member": {"1": [("F1", -16)], "2": [("F2", 20)]},
    "Node": {"2": [("u2", -0.8), ("v2", -3.15)]},
}
HEADINGS = {"F": ["Force", "F", "N", "Axial force"], "u": ["u", "ux", "x displacement"], "v": ["v", "uy", "dy"]}
SENSES = {"F": (["T", "tension"], ["C", "Comp.", "(C)"]), "u": (["right"], ["left", "←"]), "v": (["up"], ["downward"])}
UNITS = {"Member": [("kN", 1), ("N", 1000), ("MN", 0.001)], "Node": [("mm", 1), ("m", 0.001), ("x10^-4 m", 10)]}
TITLES = {"Member": ["Forces", "Member forces"], "Node": ["Displacements", "Nodal displacements"]}
ODD_WORDS = ["Piece", "Mine", "Got", "Found"]


def block(kind, chance, is_odd):
    """One kind's answers as rows. An odd block has words that no reader knows."""

    def word(usual):
        return chance.choice(ODD_WORDS if is_odd and chance.random() < 0.3 else usual)

    unit, scale = chance.choice(UNITS[kind])
    unit_at = chance.choice(["cell", "beside", "label", "title"])
    sense_at = chance.choice(["sign", "cell", "beside"])

    def cells(question, value):
        sense = chance.choice(SENSES[question[0]][value < 0])
        sense = f"we get {sense} here" if is_odd and len(sense) > 6 and sense_at == "beside" else sense
        text = f"{(value if sense_at == 'sign' else abs(value)) * scale:g}"
        text += f" {unit}" * (unit_at == "cell") + f" {sense}" * (sense_at == "cell")
        return [text, *[unit] * (unit_at == "beside"), *[sense] * (sense_at == "beside")]

    def label(text):
        return f"{text} ({unit})" if unit_at == "label" else text

    extra = [word(["Unit"]) for _ in range(unit_at == "beside")] + [
        word(["Sense"]) for _ in range(sense_at == "beside")
    ]
    style = chance.choice(["table", "headed", "pairs", "statements"])
    if style == "table":
        first = next(iter(KEY[kind].values()))
        rows = [[word([kind]), *(c for question, _ in first for c in (label(word(HEADINGS[question[0]])), *extra))]]
        rows += [[name, *(c for each in asked for c in cells(*each))] for name, asked in KEY[kind].items()]
    else:
        rows = [[label(word([each[0]])), *cells(*each)] for asked in KEY[kind].values() for each in asked]
    if style == "statements":
        rows = [[f"{row[0]} = {row[1]}", *row[2:]] for row in rows]
    elif style == "headed":
        rows.insert(0, [word(["Question", "Quantity"]), word(["Answer", "Value"]), *extra])
    if style in ("table", "pairs") and chance.random() < 0.3:
        rows = [list(row) for row in zip(*rows, strict=True)]
    return [[f"{word(TITLES[kind])} ({unit})"], *rows] if unit_at == "title" else rows


def sheet(chance, is_odd):
    first, second = (block(kind, chance, is_odd) for kind in chance.sample(list(KEY), 2))
    if chance.random() < 0.5:
        rows = first + [[]] * chance.randint(0, 2) + second
    else:
        width = max(map(len, first)) + chance.randint(1, 2)
        rows = [
            [*left, *[""] * (width - len(left)), *right] for left, right in zip_longest(first, second, fillvalue=[])
        ]
    margin = [""] * chance.randint(0, 2)
    return [["Homework 1"], ["Name", "Pat Placeholder"], []][: chance.choice([0, 3])] + [margin + row for row in rows]


def outcomes(seed, is_odd, count=300):
    chance = random.Random(seed)
    for _ in range(count):
        rows = sheet(chance, is_odd)
        try:
            yield rows, *marked(chance.choice(WRITERS)(rows), "F1 F2 u2 v2")
        except UnreadableFile as error:
            yield rows, {}, [str(error)]


def test_right_answers_in_familiar_words_get_full_marks():
    assert [outcome for outcome in outcomes(1, is_odd=False) if outcome[1] or outcome[2]] == []


def test_right_answers_in_any_words_are_never_called_wrong_or_lost_in_silence():
    for rows, verdicts, review in outcomes(2, is_odd=True):
        assert "wrong" not in verdicts.values(), rows
        assert review or not verdicts, rows

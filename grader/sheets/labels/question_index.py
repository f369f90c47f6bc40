"""Match problem and question ids, as students type them and spreadsheets mangle them, to the outline's."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from grader.core.patterns import regex
from grader.sheets.cell_kinds import is_number, is_unit, qualifier, quoted
from grader.sheets.labels.headings import key_words, role_of, subject_kind, without_kind
from grader.sheets.labels.spellings import ASIDE, FULL_WIDTH, LONGEST_LABEL, SpellingIndex, as_number, loose, split_unit
from grader.sheets.submission import Cell, Outline
from grader.sheets.table import as_text

_MOST_SPLITS = 12
_PROBLEM_WORD = regex(r"(?:problem|prob|exercise|ex|question|task|aufgabe|no|p|q|#)(?![a-z])[\s._:#-]*", re.I)
_QUESTION_WORD = regex(r"(?:question|part|answer|q)(?![a-z])[\s._:#-]*", re.IGNORECASE)
_NUMBERING = regex(r"(?:\d{1,3}|[a-z])[.)]\s+|(?i:q|question ?)\d{1,3} ?[.):-]\s+")
_INITIAL = regex(r"^[emnj](?=\d)", re.IGNORECASE)  # of element, member, node or joint
_JOINT = regex(r"[\s._:/,|–—-]+")
_CAPTION = regex(r"\s*:\s*|\s+[-–—]\s+|[.)]\s+|\s+(?=\()")


class Target(NamedTuple):
    """A question of the outline."""

    problem: str
    question: str
    shape: tuple[int, ...]
    order: int
    kind: str = ""  # "node" or "element", where it asks one quantity of one of these
    unit: str = ""
    nodes: tuple[str, ...] = ()  # of a matrix's rows


class Match(NamedTuple):
    targets: tuple[Target, ...] = ()  # several where the label is ambiguous
    unit: str = ""  # as in "u2 (mm)"


class QuestionIndex:
    """An outline's ids. Build it with `index_of`: a class repeats the same few spellings, which are remembered."""

    def __init__(self, outline: Outline) -> None:
        pairs = [(problem, question) for problem in outline.problems for question in problem.questions]
        self.targets = tuple(
            Target(p.id, q.id, q.shape, order, "".join(q.subject[:1]), q.unit, tuple(node for node, _ in q.freedoms))
            for order, (p, q) in enumerate(pairs)
        )
        self._asked = {target: question for target, (_, question) in zip(self.targets, pairs, strict=True)}
        self._by_id = {target[:2]: target for target in self.targets}
        self._handed_out = {text for _, question in pairs for text in (question.id, question.prompt, question.unit)}
        self._problem_ids = tuple(problem.id for problem in outline.problems)
        self._problems = SpellingIndex((problem.id, problem.title, problem.id) for problem in outline.problems)
        self._questions = SpellingIndex((q.id, q.prompt, target) for target, q in self._asked.items())
        # Where the ids are themselves numbers, "Problem 2" does not mean the second.
        self._by_place = not any(as_number(_PROBLEM_WORD.sub("", name)) is not None for name in self._problem_ids)
        self.problems = lru_cache(maxsize=4096)(self._find_problems)
        self.questions = lru_cache(maxsize=8192)(self._find_questions)
        self.about = lru_cache(maxsize=4096)(self._find_about)
        self.tabulated = lru_cache(maxsize=4096)(self._find_tabulated)
        self.heads_table = lru_cache(maxsize=8192)(self._heads_table)

    def target(self, problem: str, question: str) -> Target:
        return self._by_id[problem, question]

    def words_of(self, target: Target) -> set[str]:
        question = self._asked[target]
        return set(key_words(" ".join((question.id, question.prompt, *question.headings))))

    @cached_property
    def _subjects(self) -> SpellingIndex[Target]:
        names = ((name, target) for target, question in self._asked.items() for name in question.subject[1:])
        return SpellingIndex((name, "-".join(name.split("-")[::-1]), target) for name, target in names)

    @cached_property
    def _headings(self) -> SpellingIndex[tuple[Target, ...]]:
        under: dict[str, list[Target]] = defaultdict(list)
        for target, question in self._asked.items():
            for word in question.headings:
                under[word].append(target)
        return SpellingIndex((word, _in_any_order(word), tuple(targets)) for word, targets in under.items())

    def _find_about(self, name: Cell) -> tuple[Target, ...]:
        """The questions about the node or element that a cell such as "2", "Node 2" or "B-A" names."""
        if not isinstance(name, str):
            return tuple(dict.fromkeys(self._subjects.find(name)))
        bare = without_kind(name)
        kind = subject_kind(name.strip().removesuffix(bare)) if bare else ""
        found = self._subjects.find(bare) or self._subjects.find(_INITIAL.sub("", ASIDE.sub("", bare).strip()))
        return tuple(dict.fromkeys(target for target in found if kind in ("", target.kind)))

    def _find_tabulated(self, heading: str, title: str = "") -> tuple[Target, ...]:
        """The questions of the quantity in a column such as "Axial forces", "Force F", or "x" under "Reactions"."""
        if not any(map(str.isalnum, heading)) or len(heading) > LONGEST_LABEL:
            return ()
        heading = re.sub(r"_\{?(?:i|e|ij)\}?$", "", heading)
        words, _, symbol = heading.rpartition(" ")
        spellings = [_in_any_order(f"{heading} {title}"), heading, _in_any_order(heading)]
        spellings += [symbol, _in_any_order(words)] if len(symbol) <= 3 and symbol.lower() not in "xyz" else []
        found = next(filter(None, map(self._headings.find, spellings[not title :])), ())
        for axis in () if found else "xyz":  # "Reaction" alone, where only one of its components is asked
            found += self._headings.find(f"{heading} {axis}") or self._headings.find(_in_any_order(f"{heading} {axis}"))
        if not found and len(own := set(key_words(heading))) > 1:  # "Internal axial force" mixes two headings
            return tuple(t for t, q in self._asked.items() if own <= set(key_words(" ".join(q.headings))))
        return tuple(sorted({target for targets in found for target in targets}, key=lambda target: target.order))

    def _heads_table(self, cell: Cell) -> bool:
        """Whether a cell shows a table of members or nodes. An id or a unit does not, though F and N may head one."""
        if not isinstance(cell, str) or len(cell) > LONGEST_LABEL or subject_kind(cell):
            return bool(subject_kind(cell))
        if cell in self._handed_out or role_of(cell) or self.questions(cell).targets:
            return False
        return bool(self.tabulated(split_unit(cell)[0])) and not qualifier(cell)

    def _find_problems(self, label: Cell) -> tuple[str, ...]:
        """The problems that a label may mean: by id, title, number, or "Problem 2: title"."""
        if isinstance(label, str) and len(label := label.strip()) > LONGEST_LABEL:
            return ()
        if found := self._plain_problems(label):
            return found
        text = as_text(label)
        if cut := _CAPTION.search(text):
            number, rest = self._plain_problems(text[: cut.start()]), text[cut.end() :]
            titled = self._problems.find(rest) or self._problems.find(ASIDE.sub("", rest))
            return titled or number
        return ()

    def _plain_problems(self, label: Cell) -> tuple[str, ...]:
        if found := self._problems.find(label):
            return found
        text = as_text(label)
        if word := _PROBLEM_WORD.match(text):
            text = text[word.end() :]
            if found := self._problems.find(text):
                return found
        place = as_number(text.rstrip(".):"))
        if self._by_place and place is not None and place.is_integer() and 1 <= place <= len(self._problem_ids):
            return (self._problem_ids[int(place) - 1],)
        return ()

    def _find_questions(self, label: Cell, problems: tuple[str, ...] | None = None) -> Match:
        """The questions, within `problems` if given, that a label such as "heated-bar u2 (mm)" may mean."""
        if not isinstance(label, str):
            return Match(self._within(label, problems))
        label = label.strip().translate(FULL_WIDTH)
        if len(label) > LONGEST_LABEL or self.is_statement(label):
            return Match()
        bare, unit = split_unit(label)
        if found := self._qualified(label, problems):  # a prompt may end in its unit
            return Match(found, unit if is_unit(unit) and loose(unit) not in loose(found[0].question) else "")
        if bare == label:
            return Match(self._captioned(label, problems) or self._described(label, problems))
        if not is_unit(unit) and (named := self._problems.find(label[len(bare) :])):
            return Match(self._qualified(bare, _both(named, problems)))
        found = self._qualified(bare, problems) or self._captioned(bare, problems) or self._described(bare, problems)
        return Match(found, unit)

    def is_statement(self, cell: Cell) -> bool:
        """Whether the cell holds a question's id and its value, as "F1 = 0" does, which is not the label F10."""
        name, _, value = as_text(cell)[:LONGEST_LABEL].partition("=")
        return bool(value) and is_number(value) and bool(self.questions(name).targets)

    def _described(self, label: str, problems: tuple[str, ...] | None) -> tuple[Target, ...]:
        """The questions that a label describes, as in "Force in member AB" or "Node 2 ux"."""
        words = label.rstrip(" :=").split()
        for place, word in enumerate(words if 1 < len(words) < 9 else ()):
            if about := self.about(word):
                listed = self.tabulated(_in_any_order(" ".join(words[:place] + words[place + 1 :])))
                if found := tuple(t for t in about if t in listed and (problems is None or t.problem in problems)):
                    return found
        return ()

    def _within(self, label: Cell, problems: tuple[str, ...] | None) -> tuple[Target, ...]:
        return self._questions.find(label, None if problems is None else lambda target: target.problem in problems)

    def _qualified(self, label: str, problems: tuple[str, ...] | None) -> tuple[Target, ...]:
        if found := self._within(label, problems):
            return found
        for joint in list(_JOINT.finditer(label))[:_MOST_SPLITS]:
            named = self.problems(label[: joint.start()])
            if named and (found := self._within(label[joint.end() :], _both(named, problems))):
                return found
        word = _NUMBERING.match(label) or _QUESTION_WORD.match(label)
        return self._within(label[word.end() :], problems) if word else ()

    def _captioned(self, label: str, problems: tuple[str, ...] | None) -> tuple[Target, ...]:
        """The questions whose id starts a label, as in "u2: displacement of node 2"."""
        for cut in list(_CAPTION.finditer(label))[:_MOST_SPLITS]:
            if found := self._qualified(label[: cut.start()], problems):
                return found
        return ()

    def unknown_problem(self, label: str) -> str:
        return f"{quoted(label)} is not a problem of this assignment.{_nearest(label, self._problem_ids)}"

    def unknown_question(self, label: str, problems: tuple[str, ...] | None) -> str:
        targets = [target for target in self.targets if problems is None or target.problem in problems]
        names = [target.question for target in targets]
        if problems is None and len(self._problem_ids) > 1:
            names += [f"{target.problem} {target.question}" for target in targets]
        message = f"{quoted(label)} is not a question of {' or '.join(problems) if problems else 'this assignment'}."
        if elsewhere := self.questions(label).targets:
            message += f" There is one in {elsewhere[0].problem}."
        return message + _nearest(label, names)


index_of = lru_cache(maxsize=8)(QuestionIndex)


def within(targets: tuple[Target, ...], problems: tuple[str, ...]) -> tuple[Target, ...]:
    """The targets that belong to these problems, or all of them if none does."""
    return tuple(target for target in targets if target.problem in problems) or targets


def _in_any_order(heading: str) -> str:
    return " ".join(sorted(set(key_words(heading))))


def _both(named: tuple[str, ...], problems: tuple[str, ...] | None) -> tuple[str, ...]:
    return named if problems is None else tuple(name for name in named if name in problems)


def _nearest(label: str, names: Sequence[str]) -> str:
    from difflib import SequenceMatcher

    typed = loose(label[:60])
    nearest = max(names, key=lambda name: SequenceMatcher(None, typed, loose(name)).ratio(), default=None)
    return f' The nearest is "{nearest}".' if nearest else ""


def ambiguous(label: str, targets: Sequence[Target]) -> str:
    if len({target.question for target in targets}) == 1:
        problems = " or ".join(target.problem for target in targets)
        return f"{quoted(label)} could belong to {problems}. Name its problem, as text."
    questions = " or ".join(dict.fromkeys(target.question for target in targets))
    return f"{quoted(label)} could be {questions}. Type the id exactly, in a cell formatted as Text."


def settle_by_order(choices: Sequence[tuple[Target, ...]]) -> list[tuple[Target, ...]]:
    """Narrow ambiguous labels, such as 3.1 twice for 3.1 and 3.10, where the outline's order leaves one reading.

    That needs every label to stand in the outline's order, and each candidate to be given to one of them.
    """
    earliest, latest = _in_order(choices, 1), _in_order(choices[::-1], -1)[::-1]
    if len(earliest) < len(choices) or earliest != latest:
        return list(choices)
    taken = set(earliest)
    return [(one,) if taken.issuperset(targets) else targets for one, targets in zip(earliest, choices, strict=True)]


def _in_order(choices: Sequence[tuple[Target, ...]], step: int) -> list[Target]:
    chosen: list[Target] = []
    for targets in choices:
        later = [target for target in targets if not chosen or (target.order - chosen[-1].order) * step > 0]
        if not later:
            break
        chosen.append(min(later, key=lambda target: target.order * step))
    return chosen

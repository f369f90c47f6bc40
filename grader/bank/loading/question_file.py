"""Reads `questions` and `tolerance`."""

import re
from collections.abc import Mapping
from dataclasses import replace
from string import ascii_lowercase
from typing import Any

import numpy as np

from grader.bank.documents.document import Place
from grader.bank.documents.schema import share
from grader.bank.givens.angles import own_units
from grader.bank.givens.parameters import dimensions_of, with_sources
from grader.bank.givens.unit_system import is_us_customary
from grader.bank.loading.ask import Ask, check_ask, unknown_case
from grader.bank.problem import DEFAULT_TOLERANCE, AuthoredMistake, Form, Question, Tolerance
from grader.bank.solving.expect import parse_expect
from grader.bank.solving.instance import Instance
from grader.bank.solving.unsolvable import UNSOLVABLE, why_unsolvable
from grader.bank.structure import Structure
from grader.core.phrases import joined, suggestion
from grader.mechanics import FREEDOMS
from grader.notation import (
    NUMBER,
    Dimension,
    NotationError,
    Unit,
    describe,
    dimension_of,
    evaluate,
    parse_expression,
    parse_unit,
)


class QuestionReader:
    """`instance` is the problem at its nominal values, so far without questions."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.problem, self.document = instance, instance.problem, instance.problem.document
        self.place: Place = ()  # of the key being read
        self._element_names: dict[str, dict[str, str]] = {}  # by case
        units = [value.unit for value in self.problem.structures[""].values() if value.text != "0"]
        units = units or [parameter.unit for parameter in self.problem.parameters.values()]
        self.us_units = any(map(is_us_customary, units))

    def questions(self) -> tuple[Question, ...]:
        questions = []
        faults: dict[str, list[Place]] = {}
        for name, raw in self.document.data["questions"].items():
            try:
                question = self._question(name, raw)
                mistakes = (self._mistake(question, each, i) for i, each in enumerate(raw.get("mistakes", [])))
                questions.append(replace(question, mistakes=tuple(mistakes)))
            except NotationError as error:
                faults.setdefault(str(error), []).append(self.place)
            except UNSOLVABLE as error:
                faults.setdefault(why_unsolvable(error), []).append(self.place)
        # One fault of the model, such as a missing member, spoils many questions.
        for message, (first, *others) in faults.items():
            also = f" (The same goes for {joined([str(place[1]) for place in others], 8)}.)" if others else ""
            self.document.fault(first, message + also)
        self.document.raise_faults()
        return tuple(questions)

    def _mistake(self, question: Question, raw: Mapping[str, str], number: int) -> AuthoredMistake:
        self.place, form = ("questions", question.id, "mistakes", number), question.form
        if form.kind == "text":
            raise NotationError("a person marks this question, so no mistake can be recognised. Remove 'mistakes'.")
        if ("ask" in raw) == ("answer" in raw):
            raise NotationError("a mistake has exactly one of 'ask' and 'answer'. Give it one.")
        text = raw.get("ask", raw.get("answer", ""))
        if form.kind == "choice":
            if text not in form.options:
                raise NotationError(f"'{text}' is not one of the choices. Write one of {', '.join(form.options)}.")
            mistaken = replace(question, answer=text)
        elif "answer" in raw and form.kind in ("state", "truth", "set"):
            word = parse_expect(self.problem, replace(question, expect=text))
            mistaken = replace(question, ask=None, references=(), answer=word)
        else:
            ask = self._mistaken_ask(question, text)
            mistaken = replace(question, ask=ask.tree, case=ask.case, references=ask.references)
        credit = share(raw["credit"]) if "credit" in raw else None
        return AuthoredMistake(replace(mistaken, expect=""), raw["feedback"], credit)

    def _mistaken_ask(self, question: Question, text: str) -> Ask:
        ask, form = check_ask(text, question.case, self.instance), question.form
        if (_kind(ask), () if form.kind == "set" else ask.shape) != (form.kind, form.shape):
            raise NotationError("this gives another kind or size of answer than the question asks for. Correct it.")
        if form.kind in ("number", "matrix") and not ask.references and not form.entry_units:
            return replace(ask, tree=parse_expect(self.problem, replace(question, expect=text)))
        if form.unit.dimension not in ask.dimensions.tolist():
            found, needed = describe(ask.dimensions[0]), describe(form.unit.dimension)
            raise NotationError(f"wrong dimension: this is {found}, and the answer is {needed}. Give it its units.")
        return ask

    def _question(self, name: str, raw: Mapping[str, Any]) -> Question:
        self.place = here = ("questions", name)
        manual = raw.get("manual", "").lower() == "true"
        if ("ask" in raw) + ("choices" in raw) + manual != 1:
            raise NotationError("a question has exactly one of 'ask', 'choices' and 'manual: true'. Give it one.")
        if "answer" in raw and "choices" not in raw:
            raise NotationError("'answer' goes with 'choices'. For an answer known from elsewhere, write 'expect'.")
        case, points = raw.get("case", ""), float(raw.get("points", 1))
        if case not in self.problem.structures:
            self.place = (*here, "case")
            raise unknown_case(case, self.problem)
        if "ask" not in raw:
            return self._without_ask(name, raw, case, points)
        self.place = (*here, "ask")
        ask = check_ask(raw["ask"], case, self.instance)
        self.place = (*here, "unit")
        unit, entry_units = self._units(raw.get("unit"), ask)
        self.place = (*here, "symbols")
        symbols = self._symbols(raw.get("symbols", []), ask)
        title = self.problem.structures[ask.case].title
        prompt = raw.get("prompt") or (f"{ask.words} ({title})" if title else ask.words)
        kind = _kind(ask)
        shape = () if kind == "set" else ask.shape
        us_units = self.us_units or is_us_customary(unit)
        form = Form(
            name, prompt, points, kind, unit, shape, symbols, ask.role, us_units, self._spellings(ask), entry_units
        )
        form = replace(form, freedoms=ask.freedoms, **self._subject(ask))
        question = Question(
            form, ask.tree, ask.case, ask.references, self._tolerance(raw, unit, here), _text(raw.get("expect", ""))
        )
        self.place = (*here, "expect")
        if question.expect:
            parse_expect(self.problem, question)
        return question

    def _without_ask(self, name: str, raw: Mapping[str, Any], case: str, points: float) -> Question:
        if "prompt" not in raw:
            raise NotationError("this question needs a 'prompt' that says what is asked. Add one.")
        choices = raw.get("choices", {})
        if isinstance(choices, list):
            choices = dict(zip(ascii_lowercase, choices, strict=False))
        answer = raw.get("answer", "")
        if answer and answer not in choices:
            self.place = (*self.place, "answer")
            raise NotationError(f"'{answer}' is not one of the choices. Write one of {', '.join(choices)}.")
        form = Form(name, raw["prompt"], points, "choice" if choices else "text", parse_unit(""), options=choices)
        return Question(form, None, case, expect=_text(raw.get("expect", "")), answer=answer)

    def _units(self, text: str | None, ask: Ask) -> tuple[Unit, tuple[Unit, ...]]:
        """The question's unit and, where a matrix mixes units, each entry's in the same force and length."""
        dimensions: list[Dimension] = ask.dimensions.tolist()
        is_angle = dimensions[0] == NUMBER and (
            ask.role in FREEDOMS or bool(ask.freedoms and ask.kind == "matrix" and len(ask.shape) == 1)
        )
        usual = parse_unit("rad") if is_angle else self.problem.units.unit(dimensions[0])
        unit = usual if text is None else parse_unit(text)
        if unit.dimension not in dimensions:
            measures, needed = describe(unit.dimension), describe(dimensions[0])
            found = f"wrong dimension: '{text}' measures {measures}, and the answer is {needed}."
            fix = f"Use a unit such as {usual.text}" if usual.text else "Leave the unit out"
            raise NotationError(f"{found} {fix}, or give units to the numbers and parameters in 'ask'.")
        if len(dimensions) == 1:
            return unit, ()
        system = self.problem.units.like(unit)
        units = {each: system.unit(each) for each in dimensions} | {NUMBER: parse_unit("rad"), unit.dimension: unit}
        return unit, tuple(units[each] for each in dimensions)

    def _subject(self, ask: Ask) -> dict[str, Any]:
        reference = ask.references[0] if ask.references and ask.references[0].call is ask.tree else None
        if reference is None or reference.quantity.arguments not in (("node",), ("element",)) or ask.shape:
            return {}
        kind, (name,) = reference.quantity.subject, reference.ids
        spellings = self._by_ends(ask.case) if kind == "element" else {}
        others = (ends for ends, element in spellings.items() if element == name != ends)
        return {"subject": (kind, name, *others), "headings": reference.quantity.headings}

    def _symbols(self, names: list[str], ask: Ask) -> tuple[str, ...]:
        parameters = self.problem.parameters
        if names and ask.kind not in ("number", "matrix"):
            raise NotationError("only a number, a vector or a matrix can be asked as a formula. Remove 'symbols'.")
        for name in names:
            if name not in parameters:
                raise NotationError(
                    f"'{name}' is no parameter. Add it under 'parameters'. {suggestion(name, parameters, 'parameters')}"
                )
        # Whoever may write c for cos(theta) may write cos(theta).
        sources = with_sources(parameters, names)
        return tuple(
            dict.fromkeys([*names, *(name for name in parameters if name in sources and parameters[name].angle)])
        )

    def _spellings(self, ask: Ask) -> dict[str, str]:
        structure = self.problem.structures[ask.case]
        if ask.kind == "rows":
            return {str(row): str(row) for row in range(1, ask.shape[0] + 1)}
        if ask.kind == "nodes":
            return {node: node for node in structure.nodes}
        return self._by_ends(ask.case) if ask.kind == "members" else {}

    def _by_ends(self, case: str) -> dict[str, str]:
        if case not in self._element_names:
            self._element_names[case] = _element_names(self.problem.structures[case])
        return self._element_names[case]

    def _tolerance(self, question: Mapping[str, Any], unit: Unit, here: Place) -> Tolerance:
        own = "tolerance" in question
        raw = question["tolerance"] if own else self.document.data.get("tolerance", {})
        place = (*here, "tolerance") if own else ("tolerance",)
        absolute = relative = None
        if "absolute" in raw:
            self.place = (*place, "absolute")
            tree = parse_expression(raw["absolute"], self.problem.parameters)
            dimension = dimension_of(tree, dimensions_of(self.problem.parameters))
            size = evaluate(tree, self.instance.values)
            if np.ndim(size) or not 0 <= size < np.inf:
                raise NotationError("this must be one quantity that is not negative, as in 0.05 mm.")
            bare = dimension == NUMBER and not own_units(tree)
            if bare or dimension == unit.dimension:
                absolute = size * (unit.factor if bare else 1.0)
            elif own:
                raise NotationError(
                    f"wrong dimension: this is {describe(dimension)}, and the answer is {describe(unit.dimension)}."
                )
        if "relative" in raw:
            self.place = (*place, "relative")
            match = re.fullmatch(r"((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(%?)", raw["relative"])
            if not match or not (relative := float(match[1]) / (100 if match[2] else 1)) < 1:
                raise NotationError("write the share by which an answer may be off, as in 0.02 or 2%.")
        if relative is None:
            relative = DEFAULT_TOLERANCE if absolute is None else 0.0
        return Tolerance(relative, absolute or 0.0)


def _kind(ask: Ask) -> str:
    return "set" if ask.kind in ("members", "nodes", "rows") else ask.kind


def _element_names(structure: Structure) -> dict[str, str]:
    """Each element under its id, and under its two nodes where no other element joins them."""
    by_ends: dict[str, set[str]] = {}
    for name, element in structure.elements.items():
        for ends in (element.nodes, element.nodes[::-1]) if len(element.nodes) == 2 else ():
            for joint in ("-", "") if "".join(ends).isalpha() else ("-",):
                by_ends.setdefault(joint.join(ends), set()).add(name)
    unique = {ends: names.pop() for ends, names in by_ends.items() if len(names) == 1}
    return unique | {name: name for name in structure.elements}


def _text(raw: Any) -> str:
    """YAML reads an unquoted matrix as lists."""
    return f"[{', '.join(map(_text, raw))}]" if isinstance(raw, list) else raw

"""The first relations that a student's own numbers fail. No check uses or reveals the key."""

from collections.abc import Collection, Iterator
from itertools import compress
from typing import NamedTuple

import numpy as np

from grader.bank import Stage
from grader.core.phrases import joined
from grader.marking.answers.answer import Answer
from grader.marking.answers.significant_figures import half_unit
from grader.marking.diagnosis.explanation import Explanation
from grader.marking.follow_through.relations import Relation
from grader.marking.follow_through.script import Script
from grader.mechanics import FREEDOMS, Solution

_MOST_NAMED = 3


class Failure(NamedTuple):
    text: str
    answers: frozenset[str]  # the questions whose values it involves
    members: tuple[str, ...] = ()
    nodes: tuple[str, ...] = ()


def failures(explanation: Explanation, suspects: Collection[str], named: Collection[str]) -> list[Failure]:
    """The first of each kind that involves a suspect answer, and none whose mistake is named."""
    instance, found = explanation.mistaken.solved(explanation.mistaken.key.instance), dict[str, Failure]()
    for answer in explanation.answers:
        if answer.id in suspects and (reference := answer.part.question.reference) and reference.quantity.place:
            for text in _of_matrix(answer, instance.solution(reference.case)):
                found.setdefault("matrix", Failure(text, frozenset([answer.id])))
    for script in explanation.scripts:
        for kind, failure in _of_results(script):
            if not failure.answers.isdisjoint(suspects) and failure.answers.isdisjoint(named):
                found.setdefault(kind, failure)
    return list({failure.text: failure for failure in found.values()}.values())[:_MOST_NAMED]


def _of_matrix(answer: Answer, solution: Solution) -> Iterator[str]:
    if answer.misshapen:
        return
    K, form = answer.one_draw(answer.value), answer.part.form
    allowed = 3 * half_unit(K, form.factors)  # Each entry is a sum of rounded terms.
    if (uneven := np.abs(K - K.T) > allowed + allowed.T).any():
        row, column = np.argwhere(uneven)[0] + 1
        yield f"Your {answer.id} is not symmetric: compare row {row}, column {column} with its mirror."
    elif (np.diag(K) < 0).any():
        yield f"Your {answer.id} has a negative entry on its diagonal, which no stiffness matrix has."
    elif (reference := answer.part.question.reference) and len(form.freedoms) == len(K):
        # Only a slide that the model allows, with no support or spring to the ground against it.
        right = reference.quantity.compute(solution, *(solution.element_index[name] for name in reference.ids))
        slides = np.equal.outer([name for _, name in form.freedoms], ["x", "y", "z"])
        slides = (
            slides[:, (np.abs(right @ slides) <= 1e-9 * (np.abs(right) @ slides)).all(axis=0)]
            if right.shape == K.shape
            else slides[:, :0]
        )
        if (resisting := np.abs(K @ slides) > allowed @ slides).any():
            row = np.argwhere(resisting)[0, 0] + 1
            yield f"Row {row} of your {answer.id} gives a force when all nodes slide together. It must not."


def _of_results(script: Script) -> Iterator[tuple[str, Failure]]:
    relations = script.relations
    residuals, allowed = script.typed.residuals, script.typed.allowed
    failing = np.flatnonzero((np.abs(residuals) > allowed) & relations.checkable).tolist()
    # A reaction's own relation is the balance of its joint, so it comes after the other joints.
    failing.sort(key=lambda i: _turn(script, relations.about[i]))
    for i in failing:
        names = dict.fromkeys(compress(relations.owners, relations.coefficients[i].tolist()))
        if worded := _worded(script, relations.about[i], [script.answers[name] for name in names]):
            yield worded


def _turn(script: Script, about: Relation) -> int:
    if about.row is not None:
        return 2 if script.answer_at(about.row).part.nodes else 0
    return 1 if about.node else -1 if script.working.right.reactions_first else 3


def _worded(script: Script, about: Relation, answers: list[Answer]) -> tuple[str, Failure] | None:
    """With the kind of check that it is."""
    kinds, names = joined(list(dict.fromkeys(map(_kind, answers)))), frozenset(answer.id for answer in answers)
    solution = script.relations.linear.solution
    is_truss = len(solution.forces) == len(solution.lengths) and not solution.numbering.rows_of("T").any()
    member, joint = ("Member", "joint") if is_truss else ("Element", "node")
    if about.row is None:
        how = "" if about.freedom == "T" else f" {FREEDOMS[about.freedom].balance}"
        if about.node:
            text = f"Your {kinds} leave {joint} {about.node} out of balance{how}."
            return "joint", Failure(text, names, nodes=(about.node,))
        are_reactions = all(answer.part.nodes and answer.part.stage > Stage.DISPLACEMENT for answer in answers)
        return ("whole", Failure(f"Your {kinds} do not balance the loads{how}.", names)) if are_reactions else None
    part = script.answer_at(about.row).part
    others = [answer for answer in answers if answer.part is not part]
    if not others:
        return None
    if part.quantity and part.members:
        owner = f"{member} {part.members[0]}'s"
        if part.stage >= Stage.FORCE and all(answer.part.stage < Stage.FORCE for answer in others):
            return "law", Failure(f"{owner} {solution.model.elements[part.members[0]].law}.", names, part.members)
        if part.quantity.relation and all(answer.part.members == part.members for answer in others):
            return "result", Failure(f"{owner} {part.quantity.relation}.", names, part.members)
    if part.quantity and part.nodes and part.stage > Stage.DISPLACEMENT:
        return "joint", Failure(f"Your {kinds} leave {joint} {part.nodes[0]} out of balance.", names, nodes=part.nodes)
    text = f"Your {part.id} does not follow from your {joined([each.id for each in others])}."
    return "result", Failure(text, names, part.members, part.nodes)


def _kind(answer: Answer) -> str:
    part = answer.part
    thermal = (
        "T" in (part.form.role, *(name for _, name in part.form.freedoms))
        or part.form.unit.dimension.time
        or part.has_no_zero
    )
    if part.stage < Stage.FORCE:
        return "temperatures" if thermal else "displacements"
    return "heat flows" if thermal else "reactions" if part.nodes else "member forces"

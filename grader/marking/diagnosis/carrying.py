"""Goes on from a student's own values: their matrices into the solution, and their results into other questions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from grader.bank import UNSOLVABLE, Instance
from grader.marking.answers.answer import Answer
from grader.marking.answers.parts import Part
from grader.marking.answers.tolerance import Target, target_of
from grader.marking.follow_through.rounding import drift
from grader.marking.follow_through.script import Script
from grader.marking.follow_through.working import Working
from grader.mechanics import Array
from grader.notation import Binary, Call, Name, Negate, Node, Number, walk

WAYS = 3  # No quantity has more ways to be carried on.


def carried_on(working: Working, answer: Answer, way: int) -> Working:
    """From a value that comes before the displacements: a parameter, a length, a matrix or a load vector."""
    part, own, parameters = answer.part, working.key.instance, working.key.problem.parameters
    ask, reference = part.question.ask, part.question.reference
    name = next((n for n, each in parameters.items() if ask == Name(n) or (each.uses and ask == each.tree)), "")
    carry = part.quantity and part.quantity.carry
    value = answer.one_draw(answer.value)
    is_filler = not answer.correct and np.ndim(value) == 2 and value.size > 1 and np.ptp(value) == 0
    if (
        not (name or carry)
        or is_filler
        or not answer.can_be_carried
        or np.shape(value) != np.shape(working.value(part))
    ):
        return working

    def rework(instance: Instance) -> Instance:
        if not answer.formula and instance.origin is not own:
            return instance
        if name:
            return instance.with_values({name: answer.at(instance.origin)})
        assert carry and reference
        solution = instance.solution(reference.case)
        ways = carry(solution, *instance.arguments(reference), answer.at(instance.origin)) if solution.dense else ()
        return instance.with_solution(reference.case, [solution, *islice(ways, way + 1)][-1])

    return working.then(rework, carried=answer.id)


def reworked(
    working: Working, answer: Answer, earlier: Sequence[Answer], unsettled: set[str], hidden: Mapping[str, Array]
) -> tuple[Target, frozenset[str]] | None:
    """What the student's earlier answers give for one that is no sum of them: a word, a limit, a root, a size.

    It comes with the wrong answers that it rests on. `hidden` holds, by case, departures that fitted errors cause.
    """
    part, own = answer.part, working.key.instance
    if part.question.ask is None or part.form.kind == "motion":
        return None
    instances = working.key.instances(part.question)
    try:
        found = [_value(working, part, each, earlier, unsettled, hidden if each is own else {}) for each in instances]
    except UNSOLVABLE:
        return None
    roots = frozenset().union(*(each[1] for each in found))
    if not roots:
        return None
    values, slack = [each[0] for each in found], 0.0 if answer.formula else found[0][2]
    return target_of(part, instances[0], values, slack, lambda i: working.negligible(part, instances[i])), roots


def _value(
    working: Working,
    part: Part,
    instance: Instance,
    earlier: Sequence[Answer],
    unsettled: set[str],
    hidden: Mapping[str, Array],
) -> tuple[Any, set[str], Any]:
    question, solved, roots = part.question, working.solved(instance), set[str]()
    slack: Any = 0.0
    assert question.ask is not None
    opposite = solved
    for case in {each.case for each in question.references} if part.is_result else ():
        if script := Script.of(working, case, instance, earlier, unsettled):
            relations, linear = script.relations, script.relations.linear
            unseen = hidden.get(case, np.zeros(linear.size))
            departure = unseen + relations.implied @ (script.typed.departures - relations.gradient @ unseen)
            depends = linear.gradient[linear.rows[part.id]].any(axis=0) if part.case else linear.touched_by(part)
            reached = np.count_nonzero(relations.implied[depends], axis=0) + np.count_nonzero(unseen[depends])
            roots |= {relations.owners[row] for row in (*script.wrong, *script.given) if reached[row]}
            opposite = opposite.with_solution(case, linear.departed(solved.solution(case), -departure))
            solved = solved.with_solution(case, linear.departed(solved.solution(case), departure))
            if part.case is not None and part.numeric:
                slack = drift(linear.gradient[linear.rows[part.id]] @ relations.implied * script.typed.rounding)
                slack = slack.reshape(part.form.shape)
    inside = set(walk(question.ask))
    own_trees: dict[Node | None, Node] = {}
    for each in earlier:
        if each.id in unsettled and each.part.question.case == question.case and each.part.question.ask in inside:
            if each.tree:
                own_trees[each.part.question.ask] = each.tree
            elif instance is working.key.instance and not each.part.form.shape and each.can_be_carried:
                own_trees[each.part.question.ask] = Number(float(each.at(instance)), "")
            roots |= {each.id} if each.part.question.ask in own_trees else set()
    value = solved.answer(replace(question, ask=_substituted(question.ask, own_trees)))
    # A word that the opposite error would give as well, such as "none", shows no working.
    if not part.numeric and value == opposite.answer(question):
        roots.clear()
    return value, roots, slack


def _substituted(tree: Node, trees: Mapping[Node | None, Node]) -> Node:
    if tree in trees:
        return trees[tree]
    match tree:
        case Negate(operand):
            return Negate(_substituted(operand, trees))
        case Binary(op, left, right):
            return Binary(op, _substituted(left, trees), _substituted(right, trees))
        case Call(function, arguments) if function != "in_case":
            return Call(function, tuple(_substituted(each, trees) for each in arguments))
    return tree

"""What went wrong in putting a stiffness matrix together, read from its entries."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from grader.bank import Instance, Question
from grader.marking.answers.answer import Answer, Finding
from grader.marking.answers.tolerance import Band
from grader.marking.follow_through.working import Working
from grader.mechanics import Array, Solution

_MOST_NODES = 16  # Nobody assembles a larger matrix by hand.
_WITHIN = 0.012  # An entry is a sum of a few terms, each rounded to three figures.


def assembly_fault(answer: Answer, target: Band, working: Working) -> Finding | None:
    if not answer.part.is_stiffness:
        return None
    question, reference = answer.part.question, answer.part.question.references[0]
    instance = working.solved(working.key.instances(question)[0])
    if len(instance.model(reference.case).nodes) > _MOST_NODES:
        return None
    given, right, off = map(answer.one_draw, (answer.value, target.value, ~target.inside(answer.value)))
    # A single number has no pattern to tell a fault of assembly from any other.
    if given.size == 1 or not off.any() or not given.any() or not np.isfinite(given).all():
        return None
    names, terms, whole_faults, mixed_terms = working.once(("assembly", question), lambda: _faults(question, instance))
    allowed = _WITHIN * np.abs(given) + 1e-4 * np.abs(right).max()
    if not reference.ids:
        for name, term, text in whole_faults:
            if (np.abs(given - right - term) <= allowed).all():
                return Finding("assembly", text, (name,))
        shared = (terms != 0).sum(axis=0) > 1
        alone = ((np.abs(given - terms) <= allowed) & (terms != 0)).any(axis=0)
        if (shared & alone)[off].all():
            text = "Where elements share a node, one's term overwrote the other's. Add them instead."
            return Finding("assembly", text)
    # At 45°, a wrong sign alone would pass for C² in place of CS.
    resized = (given != 0) & (np.abs(given + right) > allowed)
    mixed = (np.abs(given - right - mixed_terms) <= allowed).any(axis=1) & resized
    if mixed[:, off].all(axis=1).any():
        text = "C and S are mixed up in some terms. The x–x terms have C², the x–y terms CS, and the y–y terms S²."
        return Finding("assembly", text, tuple(names) if len(names) == 1 else ())
    return None


def _faults(question: Question, instance: Instance) -> tuple[list[str], Array, list[tuple[str, Array, str]], Array]:
    return *_terms(question, instance), _whole_faults(question, instance), _mixed_terms(question, instance)


def _placed(question: Question, solution: Solution, dofs: Array, k: Array) -> Array:
    """An element's matrix, as part of the matrix that is asked."""
    reference = question.references[0]
    assert reference.quantity.place
    return reference.quantity.place(solution, *[0] * len(reference.ids), k, dofs)


def _elements(question: Question, instance: Instance) -> Iterator[tuple[Solution, str, int]]:
    reference = question.references[0]
    solution = instance.solution(reference.case)
    return ((solution, name, solution.element_index[name]) for name in reference.ids or solution.model.elements)


def _terms(question: Question, instance: Instance) -> tuple[list[str], Array]:
    terms = {n: _placed(question, a, a.mesh.dofs(i), a.stiffness_of(i)) for a, n, i in _elements(question, instance)}
    return list(terms), np.array(list(terms.values()))


def _whole_faults(question: Question, instance: Instance) -> list[tuple[str, Array, str]]:
    """What each fault adds to the right matrix."""
    names, terms = _terms(question, instance)
    faults = []
    for name, term in zip(names, terms, strict=True):
        faults.append((name, -term, f"Element {name} was left out. Add its terms at its nodes' rows and columns."))
    for name, term in zip(names, terms, strict=True):
        faults.append((name, term, f"Element {name} was added in twice."))
    for (solution, name, i), term in zip(_elements(question, instance), terms, strict=True):
        k, numbering, element = solution.stiffness_of(i), solution.numbering, solution.element(i)
        text = f"Element {name} was added at the wrong rows and columns. Check which nodes it joins."
        for nodes in combinations(solution.model.nodes, len(element.nodes)) if not question.references[0].ids else ():
            dofs = np.array(
                [numbering.row(n, name) for n in nodes for name in element.freedoms(solution.model.dimensions)]
            )
            faults.append((name, _placed(question, solution, dofs, k) - term, text))
    return [fault for fault in faults if fault[1].any()]


def _mixed_terms(question: Question, instance: Instance) -> Array:
    """For each element, and then for all together: what the entries gain with each other product of C and S."""
    _, terms = _terms(question, instance)
    gains = []
    for (solution, _, i), term in zip(_elements(question, instance), terms, strict=True):
        if solution.element(i).freedoms(solution.model.dimensions) != ("x", "y") or len(solution.rigidity_of(i)) != 1:
            return np.full((1, 1, *term.shape), np.nan)
        C, S = solution.compatibility_of(i)[0, -2:]
        dofs = solution.mesh.dofs(i)
        signs = np.kron([[1, -1], [-1, 1]], np.ones((2, 2)))[: len(dofs), : len(dofs)]
        placed = _placed(question, solution, dofs, solution.rigidity_of(i)[0, 0] * signs)
        gains.append([placed * product - term for product in (C, S, C * C, S * S, C * S)])
    return np.array([*gains, np.sum(gains, axis=0)])

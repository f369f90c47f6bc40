"""What went wrong in putting a stiffness matrix together, read from its entries."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations

import numpy as np

from grader.bank import Instance, Question
from grader.marking.answers import Answer, Finding
from grader.marking.members import is_axial
from grader.marking.tolerance import Band
from grader.mechanics import Array, Solution

_MOST_NODES = 16
_WITHIN = 0.012


def assembly_fault(answer: Answer, target: Band, instance: Instance) -> Finding | None:
    if not answer.step.asks_stiffness_matrix:
        return None
    question, reference = answer.step.question, answer.step.question.references[0]
    if len(instance.model(reference.case).nodes) > _MOST_NODES or not is_axial(instance.solution(reference.case)):
        return None
    given, right, off = map(answer.one_draw, (answer.value, target.value, ~target.inside(answer.value)))
    # A single number has no pattern to tell a fault of assembly from any other.
    if given.size == 1 or not off.any() or not given.any() or not np.isfinite(given).all():
        return None
    names, terms = _terms(question, instance)
    allowed = _WITHIN * np.abs(given) + 1e-4 * np.abs(right).max()
    if not reference.ids:
        for name, term, text in _whole_faults(question, instance):
            if (np.abs(given - right - term) <= allowed).all():
                return Finding("assembly", text, (name,))
        shared = (terms != 0).sum(axis=0) > 1
        alone = ((np.abs(given - terms) <= allowed) & (terms != 0)).any(axis=0)
        if (shared & alone)[off].all():
            text = "Where elements share a node, one's term overwrote the other's. Add them instead."
            return Finding("assembly", text)
    # At 45°, a wrong sign alone would pass for C² in place of CS.
    resized = (given != 0) & (np.abs(given + right) > allowed)
    mixed = (np.abs(given - right - _mixed_terms(question, instance)) <= allowed).any(axis=1) & resized
    if mixed[:, off].all(axis=1).any():
        text = "C and S are mixed up in some terms. The x–x terms have C², the x–y terms CS, and the y–y terms S²."
        return Finding("assembly", text, tuple(names) if len(names) == 1 else ())
    return None


def _placed(question: Question, analysis: Solution, dofs: Array, k: Array) -> Array:
    """An element's matrix, as part of the matrix that is asked."""
    reference = question.references[0]
    assert reference.quantity.place
    return reference.quantity.place(analysis, *[0] * len(reference.ids), k, dofs)


def _elements(question: Question, instance: Instance) -> Iterator[tuple[Solution, str, int]]:
    reference = question.references[0]
    analysis = instance.solution(reference.case)
    return ((analysis, name, analysis.element_index[name]) for name in reference.ids or analysis.model.elements)


@lru_cache(maxsize=256)
def _terms(question: Question, instance: Instance) -> tuple[list[str], Array]:
    terms = {n: _placed(question, a, a.mesh.dofs(i), a.stiffness_of(i)) for a, n, i in _elements(question, instance)}
    return list(terms), np.array(list(terms.values()))


@lru_cache(maxsize=32)
def _whole_faults(question: Question, instance: Instance) -> list[tuple[str, Array, str]]:
    """What each fault adds to the right matrix."""
    names, terms = _terms(question, instance)
    faults = []
    for name, term in zip(names, terms, strict=True):
        faults.append((name, -term, f"Element {name} was left out. Add its terms at its nodes' rows and columns."))
    for name, term in zip(names, terms, strict=True):
        faults.append((name, term, f"Element {name} was added in twice."))
    for (analysis, name, i), term in zip(_elements(question, instance), terms, strict=True):
        k, size = analysis.stiffness_of(i), analysis.model.dimensions
        text = f"Element {name} was added at the wrong rows and columns. Check which nodes it joins."
        for nodes in combinations(range(len(analysis.model.nodes)), len(k) // size):
            dofs = (np.array(nodes)[:, None] * size + np.arange(size)).ravel()
            faults.append((name, _placed(question, analysis, dofs, k) - term, text))
    return [fault for fault in faults if fault[1].any()]


@lru_cache(maxsize=256)
def _mixed_terms(question: Question, instance: Instance) -> Array:
    """For each element, and then for all together: what the entries gain with each other product of C and S."""
    _, terms = _terms(question, instance)
    gains = []
    for (analysis, _, i), term in zip(_elements(question, instance), terms, strict=True):
        if analysis.model.dimensions != 2:
            return np.full((1, 1, *term.shape), np.nan)
        C, S = analysis.compatibility_of(i)[0, -2:]
        dofs = analysis.mesh.dofs(i)
        signs = np.kron([[1, -1], [-1, 1]], np.ones((2, 2)))[: len(dofs), : len(dofs)]
        placed = _placed(question, analysis, dofs, analysis.rigidity[i, i] * signs)
        gains.append([placed * product - term for product in (C, S, C * C, S * S, C * S)])
    return np.array([*gains, np.sum(gains, axis=0)])

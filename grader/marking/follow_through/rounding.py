"""How far right work can drift when every number on the way is rounded to three figures.

Each number of a hand solution that has more than three figures is moved by half a unit in its third, and the effect on
every answer is worked out. Equal numbers round alike, so they move together.
"""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from grader.bank import Instance
from grader.marking.answers.significant_figures import half_unit
from grader.marking.follow_through import statics
from grader.marking.follow_through.linearised import Linearised
from grader.mechanics import ABSENT, AXES, Array, Solution
from grader.notation import parse_unit

# Standard deviations. Chance passes this once in a thousand answers, so 99% of scripts would stay inside it if every
# rounding that is counted were made. Nobody makes them all.
DEVIATIONS = 3.3
_WORST = 0.005  # the most that three figures are off by; it stands for a fixed-end force, which is a product of several


def drift(effects: Array) -> Array:
    """The most that roundings add up to, from a column of effects each. They are seldom all at their worst."""
    spread = np.sqrt((effects * effects).sum(axis=-1) / 3)  # of errors that are uniform
    return np.minimum(np.abs(effects).sum(axis=-1), DEVIATIONS * spread)


def explained_together(departures: Array, effects: Array, scatter: Array) -> Array:
    """Whether rounding explains each departure, given what the others show of the roundings that were made.

    A rounded matrix moves many answers at once, so it cannot excuse one that is off among others that are exact.
    `scatter` is the standard deviation of each answer's own last step.
    """
    scaled = effects / scatter[:, None]
    precision = np.linalg.inv(scaled @ scaled.T / 3 + np.eye(len(scatter)))
    return np.abs(precision @ (departures / scatter)) <= DEVIATIONS * np.sqrt(precision.diagonal())


class _Units(NamedTuple):
    """In which the numbers are written. Three figures in inches are not three figures in metres."""

    displacement: Array
    deformation: Array
    energy: float


def _units(solution: Solution, us_units: bool) -> _Units:
    length, force = (parse_unit("in").factor, parse_unit("lb").factor) if us_units else (1.0, 1.0)
    shifts = solution.numbering.rows_of(*AXES)
    # A deformation is a length where its row of B holds direction cosines.
    is_length = np.isin((solution.compatibility**2 @ shifts).round(9), (1, 2))
    return _Units(np.where(shifts, length, 1.0), np.where(is_length, length, 1.0), length * force)


def _roundings(values: Array, unit: Any, rounded: Any = False) -> Array:
    """For each size among the values that three figures do not hold: the array of changes that rounding it makes.

    Those that have been `rounded` at an earlier step are left as they are.
    """
    half = half_unit(values, unit)
    digits = np.abs(values) / np.where(half > 0, 2 * half, 1.0)
    inexact = (np.abs(digits - digits.round()) > 1e-6) & ~np.asarray(rounded)
    sizes = np.where(inexact, digits.round(5), -1.0)
    return np.equal.outer(np.unique(sizes[inexact]), sizes) * (np.sign(values) * half)


def _in_elements(solution: Solution, units: _Units) -> tuple[Array, Array]:
    """Changes to B and to D, in pairs: from rounding the lengths, the cosines, and terms such as EA/L."""
    B, D, owners = solution.compatibility, solution.rigidity, solution.mesh.owners()
    lengths = solution.lengths
    shares = (_roundings(lengths, units.displacement.min(initial=1)) / np.where(lengths > 0, lengths, 1))[
        :, owners, None
    ]
    of_B = _roundings(B, np.divide.outer(units.deformation, units.displacement))
    of_D = _roundings(D, units.energy / np.outer(units.deformation, units.deformation))
    return (
        np.concatenate([shares * B, of_B, np.zeros((len(of_D), *B.shape))]),
        np.concatenate([shares * D, np.zeros((len(of_B), *D.shape)), of_D]),
    )


def _in_element_matrices(solution: Solution, units: _Units) -> tuple[Array, Array]:
    """Changes to the global matrix, and to the global load vector, from rounding those of the elements."""
    size, matrices, vectors = solution.size, [], []
    for i in range(len(solution.mesh.elements)):
        kept = solution.mesh.dofs(i) != ABSENT
        dofs = solution.mesh.dofs(i)[kept]
        placing, unit = np.eye(size)[dofs], units.displacement[dofs]
        k = solution.stiffness_of(i)[np.ix_(kept, kept)]
        matrices.append(
            placing.T
            @ _roundings(k, units.energy / np.outer(unit, unit), np.isin(np.abs(k), solution.rigidity_of(i)))
            @ placing
        )
        if (loads := solution.load_vector_of(i)[kept]).any():
            vectors.append(_roundings(loads, units.energy / unit) @ placing)
    return np.concatenate([np.zeros((0, size, size)), *matrices]), np.concatenate([np.zeros((0, size)), *vectors])


def rounded_instances(instance: Instance, case: str | None, us_units: bool) -> Iterator[Instance]:
    """The problem with one rounding made, for each that comes before the displacements. No case means no model."""
    if case is None:
        for name, parameter in instance.problem.parameters.items():
            value = np.array(instance.values[name])
            for change in _roundings(value, parameter.unit.factor) if parameter.uses else ():
                yield instance.with_values({name: float(value + change)})
        return
    solution = instance.solution(case)
    units, B, D = _units(solution, us_units), solution.compatibility, solution.rigidity
    twins = [
        solution.replacing(compatibility=B + of_B, rigidity=D + of_D)
        for of_B, of_D in zip(*_in_elements(solution, units), strict=True)
    ]
    matrices, vectors = _in_element_matrices(solution, units)
    twins += [solution.replacing(stiffness=solution.stiffness + change) for change in matrices]
    twins += [solution.replacing(load_vector=solution.load_vector + change) for change in vectors]
    for twin in twins:
        yield instance.with_solution(case, twin)


def rounded_results(linear: Linearised, us_units: bool) -> Array:
    """The departure of the results that each rounding causes, by the stiffness method or by statics."""
    solution = linear.solution
    if not linear.by_hand:
        return np.zeros((linear.size, 0))
    units, u, forces = _units(solution, us_units), solution.displacements, solution.forces
    force_unit, load_unit = units.energy / units.deformation, units.energy / units.displacement
    of_B, of_D = _in_elements(solution, units)
    strained = solution.deformations - solution.free_deformation
    matrices, vectors = _in_element_matrices(solution, units)
    joins = np.array([np.isin(np.arange(solution.size), solution.mesh.dofs(i)) for i in range(len(solution.lengths))])
    of_K = _roundings(solution.stiffness, np.divide.outer(load_unit, units.displacement), 1.0 * joins.T @ joins < 2)
    loads = [-matrices @ u, vectors, -of_K @ u, _roundings(solution.load_vector, load_unit)]
    if np.count_nonzero(~solution.held) > 1:
        # Elimination makes new terms in each equation, which are rounded even if all that was given is exact.
        terms = half_unit(np.column_stack([solution.stiffness * u, solution.load_vector]), load_unit[:, None])
        loads.append(np.diag(np.linalg.norm(terms, axis=1))[~solution.held])
    columns = [
        linear.solved(-(forces @ of_B).T, deformations=(of_B @ u).T, forces=(of_D @ strained).T),
        linear.solved(np.concatenate(loads).T),
    ]
    for name, values, unit in (
        ("displacements", u - solution.prescribed, units.displacement),
        ("deformations", solution.deformations, units.deformation),
        ("forces", forces, force_unit),
        ("forces", solution.rigidity @ solution.free_deformation, force_unit),
    ):
        columns.append(linear.carried(linear.slips(**{name: _roundings(values, unit).T})))
    columns.append(linear.carried(linear.slips(forces=_in_end_forces(solution, units))))
    if not solution.indeterminacy:
        columns += _from_joint_to_joint(linear, force_unit, load_unit)
    return np.hstack(columns)


def _in_end_forces(solution: Solution, units: _Units) -> Array:
    """Changes to the forces of elements that have several, as columns.

    Each is worked from a row of a rounded matrix. A moment along a beam is then worked from a rounded end shear.
    """
    owners, u = solution.mesh.owners(), solution.displacements
    terms, changes = solution.rigidity @ solution.compatibility, []
    for mode in np.flatnonzero(np.bincount(owners)[owners] > 1).tolist():
        i = owners[mode]
        row, loads = solution.compatibility_of(i)[mode - solution.mesh.modes(i).start], solution.end_forces_of(i)
        of_ends = half_unit(loads, units.energy / units.displacement[solution.mesh.dofs(i)])
        of_ends += _WORST * np.abs(solution.element_load[solution.mesh.ends(i)])
        by_end = of_ends[row != 0] / np.abs(row[row != 0])
        by_term = _roundings(terms[mode], units.energy / units.deformation[mode] / units.displacement) @ u
        changes += [np.where(np.arange(len(owners)) == mode, each, 0.0) for each in (*by_term, by_end.max(initial=0))]
    return np.reshape(changes, (-1, len(owners))).T


def _from_joint_to_joint(linear: Linearised, force_unit: Array, load_unit: Array) -> list[Array]:
    solution = linear.solution
    pulls, forces, _ = statics.end_pulls(solution)
    terms = pulls * np.abs(_roundings(solution.forces, force_unit)).sum(axis=0)[forces]
    if not statics.is_statics(solution):
        return [linear.solved(terms)]
    reactions, endings = _roundings(solution.reactions, load_unit).T, statics.endings(solution)
    # The longest ways round are those that end at a support, or at a joint of two members.
    nodes = solution.numbering.row_nodes
    members = Counter(node for element in solution.model.elements.values() for node in element.nodes)
    is_last = solution.held | np.array([members[name] <= 2 for name in solution.numbering.nodes])[nodes]
    last = {next((each for each in endings if node in nodes[list(each)]), ()) for node in set(nodes[is_last].tolist())}
    ways = [terms, *(statics.left_at(solution, each, terms) for each in sorted(last) if each)]
    # A student takes just one of them. All round the same terms, but each carries the reactions its own way.
    shared = [linear.solved(each) / len(ways) ** 0.5 for each in ways]
    return shared + [linear.solved(statics.left_at(solution, each, reactions)) for each in sorted(last) if each]

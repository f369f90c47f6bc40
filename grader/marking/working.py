"""What a question comes to when it is worked by hand, from the model or from a student's earlier answers."""

from collections.abc import Sequence
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from grader.bank import Instance, Reference, Stage
from grader.marking.answers import Answer
from grader.marking.chain import NO_SOURCES, Chain, Entered, Sources
from grader.marking.members import is_axial, results, results_of
from grader.marking.plan import Plan, Slot, Step, index_of
from grader.marking.reassembly import Reassembly
from grader.marking.significant_figures import half_unit
from grader.mechanics import Array, Solution
from grader.notation import LENGTH

# Stands in for the rounding of an exact value, so that what rests on it can still be traced.
_TRACE = 1e-7


class Route(NamedTuple):
    """Which of their own values a student may have gone on from."""

    until: Stage = Stage.RESULT  # results of later stages are not used
    matrices: bool = False  # their own matrices and load vectors
    own_members: bool = False
    rebalance: bool = False


class Estimate(NamedTuple):
    value: Any
    slack: Any  # what rounding the values before it can change it by; for a state, whether that can change it
    sources: Sources = frozenset()


class Working:
    """`given` holds answers with their values in this instance. Formulas are `exact`: nothing in them is rounded."""

    def __init__(
        self,
        plan: Plan,
        instance: Instance,
        exact: bool,
        given: Sequence[tuple[Answer, Any]] = (),
        route: Route | None = None,
        reassemblies: dict[str, Reassembly] | None = None,
    ) -> None:
        self.plan, self.instance, self.exact, self.given, self.route = plan, instance, exact, given, route or Route()
        self._chains: dict[str, Chain] = {}
        self._reassemblies = {} if reassemblies is None else reassemblies  # by case; routes can share them

    def estimate(self, step: Step) -> Estimate:
        """Raises one of UNSOLVABLE where there is none."""
        question = step.question
        if step.slot:
            return self._result(step.slot)
        if step.stage > Stage.DISPLACEMENT and step.mechanical and is_axial(self.instance.solution(question.case)):
            return self._from_results(step)
        if not self.route.matrices:
            return Estimate(self.instance.answer(question), 0.0)
        if reference := question.reference:
            name = reference.quantity, index_of(reference, self.instance)
            value, sources = self._reassembly(reference.case).predicted.get(name) or (
                self.instance.answer(question),
                frozenset(),
            )
            return Estimate(value, 0.0, sources)
        return Estimate(self._evaluate(step, {}), 0.0, self._matrix_sources(step))

    def _result(self, slot: Slot) -> Estimate:
        chain = self._chain(slot.case)
        solved, departure = results(chain.base, slot.results), chain.predicted[slot.results]
        if slot.position is None:
            value, slack = solved + departure[:, 0], np.abs(departure[:, 1:]).sum(axis=1)
            row = np.abs(departure).sum(axis=0).tolist()
        else:
            row = departure[slot.position].tolist()
            value, slack = solved.item(slot.position) + row[0], sum(map(abs, row[1:]))
        sources = NO_SOURCES.union(*compress(chain.sources, row))
        if self.route.matrices and slot.results != "displacements":
            reassembly = self._reassembly(slot.case)
            by_matrix = slot.results == "reactions" and self.route.until <= Stage.DISPLACEMENT
            sources |= reassembly.matrix_sources if by_matrix else reassembly.member_sources
        return Estimate(value * slot.sign if slot.sign else abs(value), slack, sources)

    def _from_results(self, step: Step) -> Estimate:
        references = [
            reference for reference in step.question.references if reference.quantity.stage >= Stage.DISPLACEMENT
        ]
        chains = {reference.case: self._chain(reference.case) for reference in references}
        analyses = {case: chain.analysis() for case, chain in chains.items()}
        value = self._evaluate(step, analyses)
        slack: Any = 0.0
        columns = {
            (reference.case, j) for reference in references for j in self._columns(reference, analyses[reference.case])
        }
        if step.question.form.kind == "state":
            i, case = index_of(references[0], self.instance), references[0].case
            slack = 0 < abs(analyses[case].forces[i]) < np.abs(chains[case].carried["forces"][i, 1:]).sum()
        elif step.question.form.kind in ("number", "matrix"):
            for case, j in sorted(columns):
                slack = slack + abs(self._evaluate(step, analyses | {case: chains[case].analysis(j)}) - value)
        sources = self._matrix_sources(step).union(*[chains[case].sources[j] for case, j in columns])
        return Estimate(value, slack, sources)

    def _columns(self, reference: Reference, analysis: Solution) -> list[int]:
        """The roundings that reach a quantity."""
        chain, quantity, index = self._chain(reference.case), reference.quantity, index_of(reference, self.instance)
        rows: Any = index
        held_in = results_of(reference) or "forces"
        if quantity.kind == "members":
            rows = np.sign(analysis.forces) != np.sign(chain.base.forces)
        elif index is None or (quantity.arguments[0] == "node" and not results_of(reference)):
            rows = slice(None)
        elif quantity.dimension == LENGTH and not results_of(reference):
            held_in, rows = "displacements", analysis.mesh.dofs(index)
        return [j for j in np.flatnonzero(np.atleast_2d(chain.carried[held_in][rows]).any(axis=0)).tolist() if j]

    def _evaluate(self, step: Step, analyses: dict[str, Solution]) -> Any:
        def lookup(reference: Reference) -> Any:
            analysis = analyses.get(reference.case) or self._base(reference.case)
            return reference.quantity.compute(analysis, *self.instance.arguments(reference))

        return self.instance.answer(step.question, lookup)

    def _matrix_sources(self, step: Step) -> Sources:
        references = step.question.references if self.route.matrices else ()
        early = [
            self._reassembly(reference.case)
            for reference in references
            if reference.quantity.stage < Stage.DISPLACEMENT
        ]
        return NO_SOURCES.union(*(each.sources | each.matrix_sources for each in early))

    def _base(self, case: str) -> Solution:
        return self._reassembly(case).analysis if self.route.matrices else self.instance.solution(case)

    def _reassembly(self, case: str) -> Reassembly:
        if case not in self._reassemblies:
            early = [
                (answer, value)
                for answer, value in self.given
                if answer.step.stage < Stage.DISPLACEMENT
                and (reference := answer.step.question.reference)
                and reference.case == case
            ]
            self._reassemblies[case] = Reassembly(self.instance.solution(case), early, self.route.own_members)
        return self._reassemblies[case]

    def _chain(self, case: str) -> Chain:
        if case not in self._chains:
            base, by_matrix = self._base(case), self.route.until <= Stage.DISPLACEMENT
            shifts = self._hand_rounding(base, case)
            sources = [NO_SOURCES] * shifts.shape[1]
            if self.route.matrices:
                reassembly = self._reassembly(case)
                traced = _TRACE * np.abs(base.displacements).max() * np.cos(np.arange(base.size))[:, None]
                shifts = np.hstack([shifts, reassembly.shifts, traced])
                sources += [reassembly.sources] * (shifts.shape[1] - len(sources))
                if by_matrix:
                    base = base.replacing(
                        reactions=base.at_supports(base.stiffness @ base.displacements - base.load_vector)
                    )
            entered = self._entered(base, case)
            self._chains[case] = Chain(
                base, shifts, sources, entered, rebalance=self.route.rebalance, reactions_by_matrix=by_matrix
            )
        return self._chains[case]

    def _hand_rounding(self, base: Solution, case: str) -> Array:
        dofs = self.plan.carried_dofs[case][: 0 if self.exact else None]
        shifts = np.zeros((base.size, len(dofs)))
        unit = self.plan.displacement_unit
        shifts[dofs, np.arange(len(dofs))] = [half_unit(u, unit) for u in base.displacements[dofs].tolist()]
        return shifts

    def _entered(self, base: Solution, case: str) -> list[Entered]:
        entered = []
        for answer, values in self.given:
            slot = answer.step.slot
            if slot is None or slot.case != case or answer.step.stage > self.route.until:
                continue
            solved, unit = results(base, slot.results), answer.step.question.form.unit.factor
            for index, value in enumerate(values.tolist()) if slot.position is None else [(slot.position, values)]:
                rounding = 0.0 if answer.formula else half_unit(value, unit)
                rounding = rounding or _TRACE * (abs(value) or float(np.nanmax(np.abs(solved))))
                sign = slot.sign or (-1 if solved[index] < 0 else 1)
                entered.append(Entered(slot.results, index, sign * value, rounding, answer.id))
        return entered

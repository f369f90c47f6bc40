"""The mistakes of method that have a code. Each function is named after its code."""

import math

import numpy as np

from benchmarks.diagnosis.exercises.model import Model
from benchmarks.diagnosis.exercises.units import US
from benchmarks.diagnosis.mistakes.mistake import Mistake, Situation, catalogue, data_changed, one_entry, scaled

METHODS, method = catalogue()

_ONE_VALUE = {"wrong-datum": "one given value was taken as another"}
_ONE_FACTOR = {"wrong-datum": "every stiffness is off by one factor"}
_SCALED = _ONE_FACTOR | {"unit-scale": "the factor is one between units"}
_SUPPORT = {"support-misplaced": "the wrong rows were struck for a support"}


def _datum(s: Situation, key: str, factor: float, words: str) -> Mistake:
    s.needs(s.model.having(key))
    return Mistake(words, data_changed(key, lambda value: np.multiply(value, factor)), true=_ONE_VALUE)


def _step(s: Situation, name: str, factor: object, words: str, true: dict[str, str] | None = None) -> Mistake:
    s.place(name)
    return Mistake(words, changes=scaled(name, factor), true=true or {})


def _inclined(s: Situation) -> list[int]:
    return [e for (name, e), value in s.steps.items() if name == "cosines" and np.count_nonzero(value) > 1]


@method
def thermal_omitted(s: Situation) -> Mistake:
    return _datum(s, "dT", 0, "left the temperature change out")


@method
def thermal_sign(s: Situation) -> Mistake:
    return _datum(s, "dT", -1, "reversed the temperature change")


@method
def thermal_not_subtracted(s: Situation) -> Mistake:
    return _step(s, "thermal part", 0, "took a heated member's force as EA·ΔL/L")


@method
def misfit_omitted(s: Situation) -> Mistake:
    return _datum(s, "misfit", 0, "left the misfit out")


@method
def misfit_sign(s: Situation) -> Mistake:
    return _datum(s, "misfit", -1, "reversed the misfit")


@method
def reaction_load_omitted(s: Situation) -> Mistake:
    true = {"equilibrium": "the support's joint is out of balance"}
    if s.model.having("I"):
        true["fixed-end-forces-not-subtracted"] = "the reactions are end forces taken as k·d"
    return _step(s, "loads on supports", 0, "took the reactions as K·u", true)


@method
def distributed_omitted(s: Situation) -> Mistake:
    key = "q" if s.model.having("q") else "w"
    s.needs(s.model.having(key) and (s.model.loads or s.model.having("point")))
    true = _ONE_VALUE | {"load-omitted": "it is a load"}
    return Mistake("left the distributed load out", data_changed(key, lambda _: [0.0, 0.0]), true=true)


@method
def distributed_lumped(s: Situation) -> Mistake:
    s.place("distributed loads")
    halves = {("distributed loads", None): lambda shares: np.full(2, shares.mean())}
    return Mistake("put half of a varying load on each node", changes=halves)


@method
def sin_cos_swap(s: Situation) -> Mistake:
    s.needs(len(s.model.nodes[1]) == 2 and _inclined(s) and s.way.method != "sections")
    members = s.model.elements if s.way.method == "stiffness" else _inclined(s)

    def exchanged(cosines: np.ndarray) -> np.ndarray:
        # At a joint, the sketch gives the signs.
        return cosines[::-1] if s.way.method == "stiffness" else np.copysign(cosines[::-1], cosines)

    return Mistake("exchanged sine and cosine", changes={("cosines", e): exchanged for e in members})


@method
def degrees_as_radians(s: Situation) -> Mistake:
    s.needs(len(s.model.nodes[1]) == 2 and _inclined(s) and s.way.method == "stiffness")

    def in_radian_mode(cosines: np.ndarray) -> np.ndarray:
        degrees = math.degrees(math.atan2(cosines[1], cosines[0])) % 360
        return np.array([math.cos(degrees), math.sin(degrees)])

    return Mistake("fed degrees in as radians", changes={("cosines", None): in_radian_mode})


@method
def same_length(s: Situation) -> Mistake:
    s.needs(not s.model.having("I"))
    step = s.place("L in stiffness")
    true = _ONE_VALUE if len(s.model.having("A")) == 2 else {}
    changes = {("L in stiffness", None): lambda _: s.steps[step]}
    return Mistake(f"used the length of member {step[1]} in every stiffness", changes=changes, true=true)


@method
def same_area(s: Situation) -> Mistake:
    key = s.pick(key for key in "AE" if len({s.model.elements[e].data[key] for e in s.model.having(key)}) > 1)
    e = s.pick(s.model.having(key))
    value = s.model.elements[e].data[key]
    true = _ONE_VALUE if sum(s.model.elements[o].data[key] != value for o in s.model.having(key)) == 1 else {}
    return Mistake(f"used the {key} of member {e} for all", data_changed(key, lambda _: value), true=true)


@method
def feet_inches(s: Situation) -> Mistake:
    s.needs(s.exercise.system is US and not s.model.having("I"))
    return _step(s, "L in stiffness", 1 / 12, "used feet in EA/L", _SCALED)


@method
def diameter_for_area(s: Situation) -> Mistake:
    s.needs(s.model.having("diameter") and s.model.having("A"))
    size = s.exercise.system.units["diameter"][1]
    words, area = s.pick(
        [
            ("took the diameter for the radius", lambda A: 4 * A),
            ("left out π/4", lambda A: 4 * A / math.pi),
            ("took the diameter for the area", lambda A: math.sqrt(4 * A / math.pi) * size),
        ]
    )
    return Mistake(words, data_changed("A", area), true={} if "area" in words else _ONE_FACTOR)


@method
def load_sign(s: Situation) -> Mistake:
    at, load = s.pick(s.model.loads.items())
    return Mistake(f"reversed the load on {at}", lambda model: model.loads.update({at: -load}), true=_ONE_VALUE)


@method
def load_omitted(s: Situation) -> Mistake:
    s.needs(len(s.model.loads) + len(s.model.having("w")) > 1)  # Nobody overlooks the only load.
    at = s.pick(s.model.loads)
    return Mistake(f"left out the load on {at}", lambda model: model.loads.update({at: 0.0}), true=_ONE_VALUE)


@method
def load_misplaced(s: Situation) -> Mistake:
    node, axis = at = s.pick(s.model.loads)
    to = s.pick((n, a) for n, a in s.model.free if (a == axis) != (n == node) and (a == "rz") == (axis == "rz"))

    def misread(model: Model) -> None:
        model.loads[to] = model.loads.get(to, 0.0) + model.loads.pop(at, 0.0)

    return Mistake(f"put the load of {at} on {to}", misread)


@method
def settlement_omitted(s: Situation) -> Mistake:
    at = s.pick(freedom for freedom, value in s.model.held.items() if value and freedom[1] != "T")
    return Mistake("took the settlement as zero", lambda model: model.held.update({at: 0.0}), true=_ONE_VALUE)


@method
def roller_as_pin(s: Situation) -> Mistake:
    s.needs(s.way.method == "stiffness")
    node, axis = s.pick((n, a) for n, a in s.model.free if a != "rz" and any(n == at for at, _ in s.model.held))
    return Mistake(f"fixed the roller at {node}", lambda model: model.held.update({(node, axis): 0.0}), true=_SUPPORT)


@method
def roller_level(s: Situation) -> Mistake:
    node = s.pick(s.model.slopes)
    return Mistake("took the inclined roller as level", lambda model: model.slopes.update({node: 0}), true=_SUPPORT)


@method
def support_misplaced(s: Situation) -> Mistake:
    s.needs(s.way.method == "stiffness")
    node, axis = at = s.pick(s.model.held)
    near = [(n, a) for n, a in s.model.free if (n == node or (a == axis and abs(n - node) == 1))]
    to = s.pick((n, a) for n, a in near if n not in s.model.slopes and (a == "rz") == (axis == "rz"))
    return Mistake(f"held {to} in place of {at}", lambda model: model.held.update({to: model.held.pop(at, 0.0)}))


@method
def angle_sign(s: Situation) -> Mistake:
    e = s.pick(_inclined(s))
    step = ("cosines", e)
    index = s.entry(step)
    return Mistake(f"reversed the {'xyz'[index[0]]} cosine of member {e}", changes=one_entry(step, index, np.negative))


def _matrix_shown(s: Situation) -> bool:
    return bool({"stiffness()", "reduced_stiffness()"} & set(s.exercise.asked))


@method
def assembly(s: Situation) -> Mistake:
    s.needs(_matrix_shown(s))
    _, e = s.place("assembled")
    words, factor = s.pick([("left out", 0), ("doubled", 2)])
    true = {"wrong-datum": "one element's stiffness is other than stated"}
    if not factor:
        true["member-omitted"] = "the member is not in the matrix"
    return Mistake(f"{words} element {e} in the assembly", changes=scaled("assembled", factor, e), true=true)


@method
def member_omitted(s: Situation) -> Mistake:
    s.needs(s.way.method == "stiffness" and not _matrix_shown(s) and s.model.types <= {"bar", "spring"})
    e = s.pick(s.model.elements)
    changes = scaled("assembled", 0, e) | scaled("element loads", 0, e) | scaled("force", s.pick([0, 1]), e)
    return Mistake(f"solved without member {e}", changes=changes, true={"assembly": "the member is not in the matrix"})


@method
def mechanism_claimed(s: Situation) -> Mistake:
    s.needs("stable()" in s.key)
    return Mistake("called the structure a mechanism", miswrite=lambda _: {"stable()": "no"})


@method
def wrong_datum(s: Situation) -> Mistake:
    model = s.model
    given = [key for key in ("A", "k", "I", "dT", "misfit", "w", "conductivity", "source") if model.having(key)]
    kind = s.pick(["loads", "loads", "held", "E", *given])
    if kind in ("loads", "held"):
        at, value = s.pick(item for item in getattr(model, kind).items() if item[1])
        read = s.miscopied(value)
        return Mistake(f"read {value:g} at {at} as {read:g}", lambda model: getattr(model, kind).update({at: read}))
    e, factor = s.pick(model.having(kind)), s.wrong_factor()
    only = None if kind == "E" else e
    words = f"took {kind} of {f'element {e}' if only else 'every element'} as {factor:.3g} times what is given"
    return Mistake(words, data_changed(kind, lambda value: np.multiply(value, factor), only))


@method
def equilibrium(s: Situation) -> Mistake:
    step, factor = s.place("sum"), s.wrong_factor()
    return Mistake(f"is out by a factor of {factor:.3g} in {step[1]}", changes=scaled("sum", factor, step[1]))


@method
def fixed_end_moments_omitted(s: Situation) -> Mistake:
    return _step(s, "equivalent loads", np.array([1, 0, 1, 0]), "put only the forces of a span's load on its nodes")


@method
def fixed_end_moments_sign(s: Situation) -> Mistake:
    return _step(s, "equivalent loads", np.array([1, -1, 1, -1]), "reversed the fixed-end moments")


@method
def fixed_end_forces_not_subtracted(s: Situation) -> Mistake:
    true = {"reaction-load-omitted": "it is the same mistake, in a reaction"} if s.way.reactions_from_elements else {}
    mistake = _step(s, "fixed-end forces", 0, "took end forces, moments and shears as k·d alone", true)
    mistake.changes |= scaled("span loads", 0)
    return mistake


@method
def fixed_as_pin(s: Situation) -> Mistake:
    s.needs(s.way.method == "stiffness")
    at = s.pick(freedom for freedom in s.model.held if freedom[1] == "rz")
    return Mistake(f"let the fixed end at {at[0]} turn", lambda model: model.held.pop(at, None), true=_SUPPORT)


@method
def pin_as_fixed(s: Situation) -> Mistake:
    s.needs(s.way.method == "stiffness")
    at = s.pick((node, axis) for node, axis in s.model.free if axis == "rz" and (node, "y") in s.model.held)
    return Mistake(f"held the rotation at {at[0]}", lambda model: model.held.update({at: 0.0}), true=_SUPPORT)


@method
def hinge_ignored(s: Situation) -> Mistake:
    s.needs(s.model.having("hinges"))
    return Mistake("ignored the hinge", data_changed("hinges", lambda _: []))


@method
def length_power(s: Situation) -> Mistake:
    s.place("EI/L^3")
    power, lengths = s.pick([1, 2]), {e: s.model.length(e) for e in s.model.elements}
    changes = {("EI/L^3", e): lambda factor, L=L: factor * L ** (3 - power) for e, L in lengths.items()}
    true = _ONE_FACTOR if len(set(lengths.values())) == 1 else {}
    return Mistake(f"used EI/L^{power} for EI/L^3", changes=changes, true=true)


@method
def not_transformed(s: Situation) -> Mistake:
    s.needs("frame" in s.model.types)
    e = s.pick(e for e in s.model.elements if s.steps["cosines", e][1])
    return Mistake(f"assembled member {e} in its local axes", changes={("cosines", e): lambda _: np.array([1.0, 0.0])})


@method
def polar_for_second_moment(s: Situation) -> Mistake:
    s.needs(s.model.having("diameter") and s.model.having("I"))
    return Mistake("took πd⁴/32 for I", data_changed("I", lambda I: 2 * I), true=_ONE_FACTOR)


@method
def convection_matrix_omitted(s: Situation) -> Mistake:
    return _step(s, "convection matrix", 0, "left hA out of K", {"assembly": "a term is missing from the matrix"})


@method
def convection_load_omitted(s: Situation) -> Mistake:
    return _step(s, "convection load", 0, "left hA·T∞ out of the loads", {"wrong-datum": "T∞ was taken as zero"})


@method
def source_omitted(s: Situation) -> Mistake:
    return _datum(s, "source", 0, "left the source out")


@method
def plane_stress_strain(s: Situation) -> Mistake:
    s.needs(s.model.having("plane"))
    return Mistake("used the other D", data_changed("plane", {"stress": "strain", "strain": "stress"}.get))


@method
def area_factor(s: Situation) -> Mistake:
    name, words = s.pick([("gradients", "divided by A for 2A in B"), ("area", "took 2A for the area")])
    return _step(s, name, 2, words, _ONE_FACTOR)


@method
def thickness_omitted(s: Situation) -> Mistake:
    s.needs(s.model.having("thickness"))
    one = s.exercise.system.units["thickness"][1]
    return Mistake("left the thickness out", data_changed("thickness", lambda _: one), true=_ONE_FACTOR)

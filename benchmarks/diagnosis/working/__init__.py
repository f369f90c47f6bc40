"""The students' own solver, and their ways of working."""

from random import Random

from benchmarks.diagnosis.exercises.model import REACTIONS, Exercise, Model, quantity
from benchmarks.diagnosis.working.statics import beam_by_statics, by_joints
from benchmarks.diagnosis.working.steps import Answers, Way, Working
from benchmarks.diagnosis.working.stiffness import by_stiffness

_METHODS = {"stiffness": by_stiffness, "joints": by_joints, "sections": by_joints, "statics": beam_by_statics}


def methods(exercise: Exercise) -> list[str]:
    """Those that can answer the exercise. Statics is listed twice, since most students take it where they can."""
    model, asked = exercise.model, set(map(quantity, exercise.asked))
    if model.types == {"beam"} and len(model.held) == 2 and asked <= {"shear", "moment", *REACTIONS.values()}:
        return ["stiffness", "statics", "statics"]
    determinate = model.types <= {"bar", "spring"} and len(model.elements) == len(model.free)
    if not determinate or model.slopes or model.having("q") or any("stiffness" in a or "vector" in a for a in asked):
        return ["stiffness"]
    has_sections = len(model.axes) == 2 and len(model.nodes) > 3
    return ["stiffness", "joints", "joints"] + ["sections"] * has_sections


def random_way(exercise: Exercise, rng: Random) -> Way:
    return Way(
        rng.choice(methods(exercise)),
        start=rng.choice(["left", "right", "both ends", "anywhere"]),
        reactions_first=rng.random() < 0.7,
        moments_twice=rng.random() < 0.3,
        back_substitutes=rng.random() < 0.4,
        reactions_from_elements=rng.random() < 0.35,
        seed=rng.randrange(1000),
    )


def work(exercise: Exercise, way: Way, working: Working, model: Model | None = None) -> Answers:
    """The answers, in the units asked. `model` is the exercise's model as the student misread it."""
    results = _METHODS[way.method](model or exercise.model, way, working) | {"stable()": "yes"}
    answers = {}
    for ask in exercise.asked:
        along, _, x = ask.removesuffix(")").partition(", ")
        value = results[f"{along})"](float(x)) if x else results[ask]
        answers[ask] = value if isinstance(value, str) else value / exercise.unit(ask)[1]
    return answers

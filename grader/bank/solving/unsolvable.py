"""Why a question may have no answer at some values of the parameters."""

import math
from typing import Any

import numpy as np

from grader.bank.structure import Unsound
from grader.mechanics import MechanismError
from grader.notation import Call, Node, walk

# What evaluating such a question raises.
UNSOLVABLE = (Unsound, MechanismError, np.linalg.LinAlgError)


def why_unsolvable(error: Exception) -> str:
    if isinstance(error, Unsound):
        return " ".join(message for _, message in error.faults)
    if isinstance(error, MechanismError):
        return f"{error}. Add a support or a member, or ask only for matrices, load vectors and stability."
    return "the stiffness matrix is singular to working precision. Bring the stiffnesses closer together."


def check_finite(tree: Node, value: Any) -> None:
    """Refuses an answer that is not finite. Only a limit may be unbounded."""
    if isinstance(value, float) and math.isfinite(value):
        return
    if np.isnan(value).any() or (np.isinf(value).any() and not has_limit(tree)):
        raise Unsound(((), "this gives no finite number. Look for a division by zero or a negative root."))


def has_limit(tree: Node) -> bool:
    return any(isinstance(node, Call) and node.function == "limit" for node in walk(tree))

"""Values as sums of terms, so that the distance between two nodes can be written as simply as their coordinates."""

import math
from collections import Counter

from grader.notation import Node

Product = frozenset[tuple[Node, int]]  # factors and their powers; empty for a plain number
Terms = dict[Product, float]  # coefficients in SI


def difference(first: Terms, second: Terms) -> Terms:
    pairs = {product: (first.get(product, 0.0), second.get(product, 0.0)) for product in first | second}
    return {product: a - b for product, (a, b) in pairs.items() if not math.isclose(a, b, rel_tol=1e-12)}


def negated(terms: Terms) -> Terms:
    return difference({}, terms)


def times(first: Product, second: Product) -> Product:
    powers = Counter(dict(first))
    powers.update(dict(second))
    return frozenset((factor, power) for factor, power in powers.items() if power)


def multiplied(first: Terms, second: Terms) -> Terms:
    total: Terms = {}
    for product, coefficient in first.items():
        total = difference(total, {times(product, other): -coefficient * by for other, by in second.items()})
    return total


def inverse(term: Terms) -> Terms:
    return {frozenset((factor, -power) for factor, power in product): 1 / by for product, by in term.items()}

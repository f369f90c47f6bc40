"""One answer from its cells: a value with its sign, factor and unit, or a grid."""

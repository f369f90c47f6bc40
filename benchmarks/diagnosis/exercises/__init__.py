"""Random exercises, none of them in the bank."""

from benchmarks.diagnosis.exercises import bending, continua, trusses

FAMILIES = {
    "bars": trusses.bars,
    "trusses": trusses.trusses,
    "beams": bending.beams,
    "frames": bending.frames,
    "heat": continua.heat,
    "triangles": continua.triangles,
}

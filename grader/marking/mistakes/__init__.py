"""The mistakes that can be named. A new one is one Mistake in the module of its subject, and a line here."""

from grader.marking.mistakes import assembly, geometry, loads, supports, thermal
from grader.marking.mistakes.mistake import Change, Misstep, Mistake
from grader.marking.mistakes.slips import SLIPS

# Those with missteps. Of two that explain the answers equally well, the earlier is the likelier.
METHODS = (
    thermal.thermal_omitted,
    thermal.thermal_sign,
    thermal.thermal_not_subtracted,
    loads.reaction_load_omitted,
    loads.distributed_omitted,
    loads.distributed_lumped,
    geometry.sin_cos_swap,
    geometry.degrees_as_radians,
    geometry.same_length,
    loads.load_sign,
    supports.settlement_omitted,
    supports.roller_as_pin,
    supports.roller_level,
    loads.load_omitted,
    assembly.member_omitted,
    thermal.misfit_omitted,
    thermal.misfit_sign,
    geometry.feet_inches,
    geometry.diameter_for_area,
)
MISTAKES = (*SLIPS, *METHODS, assembly.assembly, assembly.mechanism_missed, assembly.mechanism_claimed)
BY_CODE = {mistake.code: mistake for mistake in MISTAKES}
TITLES = {mistake.code: mistake.title for mistake in MISTAKES}

__all__ = ["BY_CODE", "METHODS", "MISTAKES", "TITLES", "Change", "Misstep", "Mistake"]

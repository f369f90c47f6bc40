"""The mistakes that can be named. A new one is one Mistake in the module of its subject, and a line here."""

from grader.marking.mistakes import assembly, bending, geometry, heat, loads, plane, sections, supports, thermal
from grader.marking.mistakes.fitted import FITTED
from grader.marking.mistakes.mistake import Change, Misstep, Mistake
from grader.marking.mistakes.slips import SLIPS

# Those with missteps. Of two that explain the answers equally well, the earlier is the likelier.
METHODS = (
    thermal.thermal_omitted,
    thermal.thermal_sign,
    thermal.thermal_not_subtracted,
    loads.reaction_load_omitted,
    bending.fixed_end_forces_not_subtracted,
    bending.fixed_end_moments_omitted,
    bending.fixed_end_moments_sign,
    heat.convection_matrix_omitted,
    heat.convection_load_omitted,
    heat.source_omitted,
    plane.plane_stress_strain,
    plane.thickness_omitted,
    plane.area_factor,
    loads.distributed_omitted,
    loads.distributed_lumped,
    geometry.sin_cos_swap,
    geometry.degrees_as_radians,
    geometry.same_length,
    loads.load_sign,
    supports.settlement_omitted,
    supports.roller_as_pin,
    supports.roller_level,
    bending.fixed_as_pin,
    bending.pin_as_fixed,
    bending.hinge_ignored,
    bending.length_power,
    bending.not_transformed,
    sections.polar_for_second_moment,
    sections.taper_ignored,
    loads.load_not_shared,
    loads.load_omitted,
    assembly.member_omitted,
    thermal.misfit_omitted,
    thermal.misfit_sign,
    geometry.feet_inches,
    geometry.diameter_for_area,
    bending.fixed_end_forces_added,
    bending.load_not_resolved,
    sections.diameter_for_radius,
    sections.section_turned,
    heat.convection_omitted,
    heat.convection_lumped,
    geometry.angle_sign,
    geometry.same_area,
    loads.load_misplaced,
    supports.support_misplaced,
)
MISTAKES = (*SLIPS, *METHODS, *FITTED, assembly.assembly, assembly.mechanism_missed, assembly.mechanism_claimed)
BY_CODE = {mistake.code: mistake for mistake in MISTAKES}
TITLES = {mistake.code: mistake.title for mistake in MISTAKES}

__all__ = ["BY_CODE", "METHODS", "MISTAKES", "SLIPS", "TITLES", "Change", "Misstep", "Mistake"]

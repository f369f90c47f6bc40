"""The mistakes that can be named. A new one is one Mistake in the module of its subject, and a line here."""

from grader.marking.mistakes import (
    beams_and_frames,
    conduction,
    geometry,
    initial_strain,
    loads,
    member_omitted,
    plane_elements,
    sections,
    supports,
)
from grader.marking.mistakes.from_answers import OTHERS, SLIPS
from grader.marking.mistakes.mistake import Misstep

# Those with missteps. Of two that explain the answers equally well, the earlier is the likelier.
METHODS = (
    initial_strain.thermal_omitted,
    initial_strain.thermal_sign,
    initial_strain.thermal_not_subtracted,
    loads.reaction_load_omitted,
    beams_and_frames.fixed_end_forces_not_subtracted,
    beams_and_frames.fixed_end_moments_omitted,
    beams_and_frames.fixed_end_moments_sign,
    conduction.convection_matrix_omitted,
    conduction.convection_load_omitted,
    conduction.source_omitted,
    plane_elements.plane_stress_strain,
    plane_elements.thickness_omitted,
    plane_elements.area_factor,
    loads.distributed_omitted,
    loads.distributed_lumped,
    geometry.sin_cos_swap,
    geometry.degrees_as_radians,
    geometry.same_length,
    loads.load_sign,
    supports.settlement_omitted,
    supports.roller_as_pin,
    supports.roller_level,
    beams_and_frames.fixed_as_pin,
    beams_and_frames.pin_as_fixed,
    beams_and_frames.hinge_ignored,
    beams_and_frames.length_power,
    beams_and_frames.not_transformed,
    sections.polar_for_second_moment,
    sections.taper_ignored,
    loads.load_not_shared,
    loads.load_omitted,
    member_omitted.member_omitted,
    initial_strain.misfit_omitted,
    initial_strain.misfit_sign,
    geometry.feet_inches,
    geometry.diameter_for_area,
    beams_and_frames.fixed_end_forces_added,
    beams_and_frames.load_not_resolved,
    sections.diameter_for_radius,
    sections.section_turned,
    conduction.convection_omitted,
    conduction.convection_lumped,
    geometry.angle_sign,
    geometry.same_area,
    loads.load_misplaced,
    supports.support_misplaced,
)
MISTAKES = (*SLIPS, *METHODS, *OTHERS)
BY_CODE = {mistake.code: mistake for mistake in MISTAKES}
TITLES = {mistake.code: mistake.title for mistake in MISTAKES}

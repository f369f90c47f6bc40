"""The students' pages."""

from grader.web.student import handing_in, overview, problems

BLUEPRINTS = (overview.blueprint, problems.blueprint, handing_in.blueprint)

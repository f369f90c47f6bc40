"""The way in from an LMS, and the instructor's pages about it."""

from grader.web.lti import gradebooks, launching, settings

BLUEPRINTS = (launching.blueprint, settings.blueprint, gradebooks.blueprint)

from contextlib import closing

import pytest

import grader
from grader.course.workers import JobFailed, JobTooSlow, Workers
from tests.course import troubled_jobs as jobs


def test_a_job_that_goes_wrong_costs_only_itself():
    assignment = grader.load("stability")
    with closing(Workers(1, 60)) as workers:
        for job, error in ((jobs.refuse, grader.GraderError), (jobs.crash, JobFailed), (jobs.die, JobFailed)):
            with pytest.raises(error):
                workers.run(job, assignment)
            assert workers.run(jobs.title, assignment) == "Stable or not"
        workers.seconds = 0.1
        with pytest.raises(JobTooSlow):
            workers.run(jobs.hang, assignment)
        workers.seconds = 60
        assert workers.run(jobs.title, assignment) == "Stable or not"

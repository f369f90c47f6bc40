import random
from contextlib import closing
from dataclasses import replace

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


def test_each_job_gets_its_own_assignment_among_more_than_a_worker_keeps():
    first = grader.load("heated-bar")
    asked = random.Random(0).choices([replace(first, title=str(number)) for number in range(12)], k=60)
    with closing(Workers(1, 60)) as workers:
        assert [workers.run(jobs.title, each) for each in asked] == [each.title for each in asked]

"""The course at a glance."""

import time

from flask import Blueprint, render_template

from grader.course.terms import terms_of
from grader.web.access import course, for_page, visitor
from grader.web.instructor.forms import this_page

blueprint = Blueprint("instructor", __name__, url_prefix="/instructor")
blueprint.add_app_template_global(this_page)


@blueprint.get("")
@for_page("instructor")
def home() -> str:
    here = course()
    rows = [
        (
            each,
            terms_of(each),
            len(here.hand_ins.latest(each)),
            sum(batch.files for batch in here.brought_in.batches(each)),
            here.marks.released(each),
        )
        for each in here.assignments(visitor())
    ]
    students = sum(each.standing != "removed" for each in here.accounts.all("student"))
    return render_template(
        "instructor/home.html",
        rows=rows,
        students=students,
        now=time.time(),
        faults=here.folder.faults,
        files=here.files.all(),
    )

"""The course at a glance."""

from flask import Blueprint, Response, render_template

from grader.course.links import links_csv
from grader.course.terms import terms_of
from grader.web.access import course, for_page, visitor
from grader.web.addresses import assignment_named, go_to
from grader.web.uploads import download

blueprint = Blueprint("instructor", __name__, url_prefix="/instructor")


@blueprint.get("")
@for_page("instructor")
def home() -> str:
    rows = [
        (each, terms_of(each), len(course().hand_ins.latest(each)), course().marks.released(each))
        for each in course().assignments(visitor())
    ]
    students = [each for each in course().accounts.all("student") if each.standing != "removed"]
    return render_template("instructor/home.html", rows=rows, students=students, faults=course().folder.faults)


@blueprint.get("/links.csv")
@for_page("instructor")
def links() -> Response:
    students = [link for link in course().links() if link.role == "student"]
    return download("links.csv", links_csv(students).encode("utf-8-sig"), "text/csv")


@blueprint.post("/assignments/<id:name>/release")
@for_page("instructor")
def release(name: str) -> Response:
    course().marks.release(assignment_named(name))
    return go_to(".home")

"""The roster, and the students' private links."""

from flask import Blueprint, Response, render_template, request, url_for

from grader.core.phrases import describe
from grader.core.records import Person
from grader.course.authoring.course_files import version_of
from grader.course.authoring.roster_upload import load_roster
from grader.course.folder import ROSTER_NAME
from grader.course.links import Link, links_csv
from grader.course.refusals import Unconfirmed, Unknown
from grader.web.access import course, for_page
from grader.web.instructor.forms import done, field, found, is_confirmed, one_file, page_of
from grader.web.uploads import download

blueprint = Blueprint("people", __name__, url_prefix="/instructor")


@blueprint.get("/students")
@for_page("instructor")
def students() -> str:
    links = _student_links()
    return render_template(
        "instructor/people.html",
        count=len(links),
        page=page_of(found(links, lambda link: Person(link.id, link.name, email=link.email))),
        unlisted={each.person.id for each in course().accounts.all("student") if each.standing == "added"},
        version=version_of(course().path / ROSTER_NAME),
    )


@blueprint.post("/roster")
@for_page("instructor")
def roster() -> Response:
    load_roster(course(), one_file(), field("version"), is_confirmed())
    return done(url_for(".students", said="roster"))


@blueprint.get("/links.csv")
@for_page("instructor")
def links() -> Response:
    return download("links.csv", links_csv(_student_links()).encode("utf-8-sig"), "text/csv")


@blueprint.post("/links/renew")
@for_page("instructor")
def renew() -> Response:
    for account in course().accounts.all("student"):
        if account.person.id == request.form.get("student"):
            if not is_confirmed():
                raise Unconfirmed(f"The link that {describe(account.person)} has now would stop working.")
            course().accounts.renew(account)
            return done(url_for(".students", find=account.person.id, said="renewed"))
    raise Unknown("There is no such student in this course.")


def _student_links() -> list[Link]:
    return [link for link in course().links() if link.role == "student"]

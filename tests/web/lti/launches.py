"""What the LTI tests do again and again."""

import html
import re
from urllib.parse import parse_qsl, urlsplit

from tests.courses import ADA, BO
from tests.lms.lti.mock_lms import User

ADA_THERE = User("11", "Ada Example", ADA, "ada@example.edu")
BO_THERE = User("12", "Bo Placeholder", BO, "bo@example.edu")
TEACHER = User("3", "Tess Teacher", "T-1", "tess@example.edu", "Instructor")


def log_in(client, lms, **more):
    """What the tool asks of the LMS."""
    response = client.post("/lti/login", data=lms.login(**more))
    assert response.status_code == 302, words(response)
    return dict(parse_qsl(urlsplit(response.location).query))


def launch_form(client, lms, claims, key=None):
    asked = log_in(client, lms)
    return {"state": asked["state"], "id_token": lms.sign(claims, asked["nonce"], key)}


def launch(client, lms, claims, key=None, **options):
    return client.post("/lti/launch", data=launch_form(client, lms, claims, key), follow_redirects=True, **options)


def words(response):
    """A page as it reads."""
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", response.text)).split())


def field(response, name):
    return html.unescape(re.search(f'name="{name}" value="([^"]*)"', response.text)[1])


def is_signed_in(client):
    return client.get("/").status_code != 401

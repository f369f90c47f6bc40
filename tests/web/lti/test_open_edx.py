"""Against a platform that we did not write: the classes with which Open edX launches a tool."""

import json
from urllib.parse import parse_qsl, urlsplit

import django
import pytest
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from django.conf import settings
from werkzeug import Response

from tests.courses import ADA, bracket
from tests.lms.lti.mock_lms import private_key
from tests.web.lti.launches import ADA_THERE, field, words

pytestmark = pytest.mark.filterwarnings("ignore")  # Its own dependencies have many.


@pytest.fixture
def edx(lms, course, folder):
    """The mock only carries its keys and tokens over HTTP, and stands in for its gradebook, which needs a database."""
    if not settings.configured:
        settings.configure(PLATFORM_NAME="Open edX")
        django.setup()
    from lti_consumer.lti_1p3.consumer import LtiAdvantageConsumer

    tool, pem = course.lti.tool, private_key("edx").private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
    ids = lms.issuer, tool.login_url, tool.launch_url, lms.client_id, lms.deployment
    edx = LtiAdvantageConsumer(*ids, pem.decode(), "edx", [tool.launch_url], course.lti.key.public_pem())
    edx.set_context_claim(lms.course, context_title="FEM101")
    edx.set_resource_link_claim("block-v1:Example+FEM101+2026+type@lti_consumer+block@1")
    edx.set_custom_parameters({"assignment": "hw1"})
    edx.enable_ags(f"{lms.url}/lineitems", lms.column_url())
    edx.enable_nrps(f"{lms.url}/members")
    edx.enable_deep_linking(tool.launch_url, f"{lms.url}/picked")

    def answer(request):
        if request.path == "/token":
            granted = edx.access_token(request.form.to_dict())
            lms.tokens[granted["access_token"]] = granted["scope"].split()
            return Response(json.dumps(granted))
        return request.path == "/jwks" and Response(json.dumps(edx.get_public_keyset()))

    lms.interfere = answer
    (folder / "roster.csv").write_text(f"student_id,name,email\n{ADA},Ada Example,ada@example.edu\n", "utf-8")
    return edx


def launch(client, edx, role, message_type="LtiResourceLinkRequest"):
    from lti_consumer.data import Lti1p3LaunchData

    data = Lti1p3LaunchData(ADA_THERE.sub, role, "config", "link", message_type=message_type)
    edx.set_user_data(ADA_THERE.sub, role, "A. Example", "ada@example.edu")
    login = client.get(f"/lti/login?{urlsplit(edx.prepare_preflight_url(data)).query}")
    form = edx.generate_launch_request(dict(parse_qsl(urlsplit(login.location).query)))
    return client.post("/lti/launch", data=form, follow_redirects=True)


@pytest.mark.parametrize(
    ("role", "lands"),
    [
        ("student", "/assignments/hw1"),
        ("Community TA", "/assignments/hw1"),
        ("staff", "/instructor"),
        ("instructor", "/instructor"),
    ],
)
def test_its_launches_are_let_in_by_role(client, edx, role, lands):
    page = launch(client, edx, role)
    assert (page.status_code, page.request.path) == (200, lands)


def test_it_accepts_our_deep_link(client, edx):
    ticket = field(launch(client, edx, "instructor", "LtiDeepLinkingRequest"), "ticket")
    reply = client.post("/lti/pick", data={"ticket": ticket, "assignment": "hw1"})
    [link] = edx.check_and_decode_deep_linking_token(field(reply, "JWT"))
    assert (link["type"], link["custom"]) == ("ltiResourceLink", {"assignment": "hw1"})


def test_it_gives_us_the_token_with_which_a_mark_is_sent(client, edx, lms, ada, send):
    assert "Ada Example" in words(launch(client, edx, "student"))
    lms.users[ADA_THERE.sub] = ADA_THERE
    ada.api("/hw1/hand-in", json=bracket())
    send()
    assert lms.grade(ADA_THERE).shown == 30 and all(map(edx.check_token, lms.tokens))

"""The instructor's pages, used as a browser uses them: a form is sent with what its page put into it."""

import io
from html.parser import HTMLParser

HW1 = "/instructor/assignments/hw1"
WHY = "  why: {prompt: Why is the tie in tension?, manual: true, points: 2, expect: It alone can hold the load up.}\n"
_CHOSEN = ("checkbox", "radio", "file")


class Forms(HTMLParser):
    """Each form's address and fields."""

    def __init__(self, html):
        super().__init__()
        self.found, self._open = [], None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "form":
            self.found.append((given.get("action", ""), {}))
        elif tag in ("select", "textarea") and self.found:
            self._open = self.found[-1][1].setdefault(given["name"], [])
            self._open.append("")
        elif tag == "option" and "selected" in given:
            self._open[-1] = given.get("value", "")
        elif tag == "input" and "name" in given and (given.get("type") not in _CHOSEN or "checked" in given):
            self.found[-1][1].setdefault(given["name"], []).append(given.get("value", ""))

    def handle_data(self, data):
        if self.lasttag == "textarea" and self._open:
            self._open[-1], self._open = data.removeprefix("\n"), None


class Instructor:
    def __init__(self, client):
        self.client = client

    def page(self, address):
        response = self.client.get(address if address.startswith("/instructor") else HW1 + address)
        assert response.status_code == 200, response.text
        return response.text

    def form(self, page, action, **having):
        """Opens the page now, and gives a function that sends the form later, with changes."""
        address, fields = next(
            (address, fields)
            for address, fields in Forms(self.page(page)).found
            if address.endswith(action) and all(fields.get(name) == [value] for name, value in having.items())
        )

        def send(status=200, **changes):
            data = fields | {name: as_field(value) for name, value in changes.items()}
            response = self.client.post(address, data=data, headers={"Accept": "application/json"})
            assert response.status_code == status, response.text
            return response.json.get("error") or response.json

        send.fields = fields
        return send

    def bring(self, files, **options):
        return self.form("/files", "/files")(files=list(files.items()), **options)

    def results(self):
        return self.client.api("/hw1/results").json

    def totals(self):
        return {each["id"]: each["score"] for each in self.results()["students"]}


def as_field(value):
    if isinstance(value, list):
        return list(map(as_field, value))
    return (io.BytesIO(value[1]), value[0]) if isinstance(value, tuple) else value

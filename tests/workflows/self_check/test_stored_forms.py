import json
from dataclasses import MISSING, fields

from grader.bank import Form
from grader.notation import FORCE, MOMENT, Unit
from grader.workflows.self_check.stored_forms import form_of, form_record

KN, KN_M = Unit("kN", 1e3, FORCE), Unit("kN*m", 1e3, MOMENT)


def test_every_field_of_a_form_is_stored():
    form = Form(
        *("f", "Loads", 2, "matrix", KN, (2,), ("P",), "y", True, {"a": "A"}),
        subject=("element", "1"),
        headings=("load",),
        entry_units=(KN, KN_M),
        freedoms=(("1", "y"), ("1", "rz")),
    )
    read = form_of(json.loads(json.dumps(form_record(form))))
    for field in fields(Form):
        assert field.default is MISSING or getattr(form, field.name) != field.default, f"set and store {field.name}"
        assert getattr(read, field.name) == getattr(form, field.name)

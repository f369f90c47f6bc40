"""How a handout with no model stores each question's form.

Students keep their handouts, so the stored names never change, whatever the classes come to be called. A new field is
optional when it is read.
"""

from typing import Any

from grader.bank import Form
from grader.notation import Dimension, Unit

Record = dict[str, Any]

_BASE_DIMENSIONS = ("length", "force", "temperature", "time")  # in the order of Dimension.exponents


def form_record(form: Form) -> Record:
    return {
        "id": form.id,
        "prompt": form.prompt,
        "points": form.points,
        "kind": form.kind,
        "unit": _unit_record(form.unit),
        "shape": form.shape,
        "symbols": form.symbols,
        "role": form.role,
        "us_units": form.us_units,
        "options": dict(form.options),
        "subject": form.subject,
        "headings": form.headings,
        "entry_units": list(map(_unit_record, form.entry_units)),
        "freedoms": list(map(list, form.freedoms)),
    }


def form_of(record: Record) -> Form:
    return Form(
        id=record["id"],
        prompt=record["prompt"],
        points=record["points"],
        kind=record["kind"],
        unit=_unit_of(record["unit"]),
        shape=tuple(record["shape"]),
        symbols=tuple(record["symbols"]),
        role=record["role"],
        us_units=record["us_units"],
        options=record["options"],
        subject=tuple(record.get("subject", ())),
        headings=tuple(record.get("headings", ())),
        entry_units=tuple(map(_unit_of, record.get("entry_units", ()))),
        freedoms=tuple((node, freedom) for node, freedom in record.get("freedoms", ())),
    )


def _unit_record(unit: Unit) -> Record:
    exponents = dict(zip(_BASE_DIMENSIONS, unit.dimension.exponents, strict=True))
    return {"text": unit.text, "factor": unit.factor, "dimension": exponents}


def _unit_of(record: Record) -> Unit:
    dimension = Dimension(*(record["dimension"][name] for name in _BASE_DIMENSIONS))
    return Unit(record["text"], float(record["factor"]), dimension)

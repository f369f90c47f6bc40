"""The table of units, held against Pint."""

import pytest

from grader.notation import FORCE, LENGTH, Dimension, NotationError, describe, parse_unit
from grader.notation.units import is_unit, spellings

# Where Pint's name differs, or means something else: its pound is a mass and its degree Celsius has an offset.
PINT_NAMES = {
    "lb": "lbf",
    "lbm": "pound",
    "tf": "force_metric_ton",
    "mil": "thou",
    "μin": "microinch",
    "Msi": "megapsi",
    "psf": "lbf/ft**2",
    "ksf": "kip/ft**2",
    "plf": "lbf/ft",
    "klf": "kip/ft",
    "pcf": "lbf/ft**3",
    "°": "degree",
    "°C": "delta_degC",
    "°F": "delta_degF",
    "%": "percent",
    "‰": "millipercent * 100",
    "με": "ppm",
    "h": "hour",
    "°R": "rankine",
    "pci": "lbf/inch**3",
    "Btu": "Btu_it",
    "kBtu": "1000 * Btu_it",
    "Btuh": "Btu_it/hour",
    "kcal": "1000 * cal_it",
    "rev": "turn",
}


@pytest.fixture(scope="module")
def registry():
    return pytest.importorskip("pint").UnitRegistry()


def assert_same(unit, quantity, registry):
    base = registry.Quantity(1)
    for name, power in zip(("m", "N", "K", "s"), unit.dimension.exponents, strict=True):
        base = base * registry(name) ** power
    assert (quantity / base).to("dimensionless").magnitude == pytest.approx(unit.factor, rel=1e-12), unit.text


def test_every_unit_has_the_size_and_kind_that_pint_gives_it(registry):
    for unit in set(spellings().values()):
        assert_same(unit, registry(PINT_NAMES.get(unit.text, unit.text)), registry)


@pytest.mark.parametrize(
    ("text", "in_pint"),
    [
        ("N/mm2", "N/mm**2"),
        ("(kN/cm)^3", "(kN/cm)**3"),
        ("kip-ft", "kip*ft"),
        ("kNm", "kN*m"),
        ("1/degF", "1/delta_degF"),
        ("/K", "1/K"),
        ("lbs/in²", "psi"),
        ("kg m^-3", "kg/m**3"),
    ],
)
def test_compound_units(text, in_pint, registry):
    assert_same(parse_unit(text), registry(in_pint), registry)


@pytest.mark.parametrize(("text", "message"), [("mn", "MN or mN"), ("metrs", "Did you mean"), ("5 kN", "unit alone")])
def test_an_author_is_told_of_a_doubtful_unit(text, message):
    with pytest.raises(NotationError, match=message):
        parse_unit(text)


def test_kinds_in_words():
    assert describe(FORCE / LENGTH**2) == "a stress"
    assert describe(Dimension(force=2, length=-1)) == "a quantity of force^2/length"


def test_what_is_plainly_a_unit():
    assert all(map(is_unit, ["kN", "[N/mm²]", "in.", "lb per sq in", "W/(m·K)", "kip-ft", "°C", "1/degC", "mm4"]))
    assert not any(map(is_unit, ["", "C", "T", "F2", "bar", "5 kN", "kN (C) ok", "N1", "-", "k", "2"]))

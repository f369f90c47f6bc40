"""The units of a problem's bare numbers, and how a value is printed with its unit."""

import re
from dataclasses import dataclass, replace
from functools import cache

from grader.bank.documents.document import Document
from grader.notation import (
    FORCE,
    LENGTH,
    POWER,
    TEMPERATURE,
    Dimension,
    NotationError,
    Unit,
    describe,
    format_number,
    is_unit,
    parse_unit,
)

_BASES = {"length": (LENGTH, "m"), "force": (FORCE, "N"), "temperature": (TEMPERATURE, "degC"), "power": (POWER, "W")}
_USUAL = {"N/m^2": "Pa", "kN/m^2": "kPa", "N/mm^2": "MPa", "lb/in^2": "psi", "kip/in^2": "ksi"}


@dataclass(frozen=True, slots=True)
class UnitSystem:
    length: str = "m"
    force: str = "N"
    temperature: str = "degC"
    power: str = ""  # of flows of heat; without one, a power is force times length per second

    def unit(self, dimension: Dimension) -> Unit:
        if self.power and (dimension.force, dimension.time) == (POWER.force, POWER.time):
            return _per(self.power, self.length, self.temperature, dimension / POWER)
        return _compose((self.force, self.length, self.temperature, "s"), dimension)

    def like(self, unit: Unit) -> "UnitSystem":
        """This system with the force and the length that a unit is made of, such as kN and mm for kN/mm."""
        parts = (parse_unit(word) for word in re.findall(r"[^\W\d]+", unit.text) if is_unit(word))
        named = {part.dimension: part.text for part in parts}
        return replace(self, force=named.get(FORCE, self.force), length=named.get(LENGTH, self.length))


def read_unit_system(document: Document, temperature: str, has_heat: bool) -> UnitSystem:
    names, given = {}, {"temperature": temperature, **document.data.get("units", {})}
    for base, (dimension, default) in _BASES.items():
        if dimension == POWER and base not in given and not has_heat:
            continue
        try:
            unit = parse_unit(given.get(base, default))
        except NotationError as error:
            document.fault(("units", base), str(error))
            continue
        if unit.dimension != dimension:
            document.fault(
                ("units", base), f"'{unit.text}' is no unit of {describe(dimension)}. Use one like {default}."
            )
        names[base] = unit.text
    document.raise_faults()
    return UnitSystem(**names)


def is_us_customary(unit: Unit) -> bool:
    """Whether the unit is no power of ten of SI, among those of length and force."""
    mantissa = f"{unit.factor:.6e}".partition("e")[0]
    return bool(unit.dimension.length or unit.dimension.force) and mantissa != "1.000000" and "gf" not in unit.text


@cache
def _per(power: str, length: str, temperature: str, rest: Dimension) -> Unit:
    """A power per lengths and degrees, as W/(m·°C)."""
    text = power
    for name, exponent in ((length, rest.length), (temperature, rest.temperature)):
        if exponent:
            text += f"{'*' if exponent > 0 else '/'}{name}" + (f"^{abs(exponent):g}" if abs(exponent) != 1 else "")
    return parse_unit(text)


@cache
def _compose(names: tuple[str, ...], dimension: Dimension) -> Unit:
    powers = (dimension.force, dimension.length, dimension.temperature, dimension.time)
    factor, above, below = 1.0, list[str](), list[str]()
    for name, power in zip(names, powers, strict=True):
        if power:
            factor *= parse_unit(name).factor ** power
            (above if power > 0 else below).append(name if abs(power) == 1 else f"{name}^{abs(power):g}")
    text = "/".join(["*".join(above) or ("1" if below else ""), *below])
    return Unit(_USUAL.get(text, text), factor, dimension)


def quantity_text(value: float, unit: Unit, zero: float = 0.0) -> str:
    """A given value, in SI, as a statement shows it. `zero` is that of a temperature's scale."""
    number = format_number((round(value - zero, 9) if zero else value) / unit.factor, 6)
    words = unit_text(unit)
    return f"{number}°" if words in ("deg", "°") else f"{number} {words.removeprefix('1')}".strip()


def unit_text(unit: Unit) -> str:
    """A unit as it is printed: kN·m, mm⁴, °C."""
    text = unit.text.replace("degC", "°C").replace("degF", "°F").replace("*", "·")
    return re.sub(r"\^([234])(?![\d.])", lambda power: "²³⁴"[int(power[1]) - 2], text)

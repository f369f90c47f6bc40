"""Physical dimensions, on the engineer's base of length, force, temperature and time."""

from dataclasses import dataclass
from functools import lru_cache


@dataclass(frozen=True, slots=True)
class Dimension:
    """Exponents of the base dimensions. An angle has none."""

    length: float = 0
    force: float = 0
    temperature: float = 0
    time: float = 0

    def __mul__(self, other: "Dimension") -> "Dimension":
        return _product(self.exponents, other.exponents, 1)

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return _product(self.exponents, other.exponents, -1)

    def __pow__(self, power: float) -> "Dimension":
        return _product((0, 0, 0, 0), self.exponents, power)

    @property
    def exponents(self) -> tuple[float, float, float, float]:
        return self.length, self.force, self.temperature, self.time


@lru_cache(maxsize=1024)
def _product(first: tuple[float, ...], second: tuple[float, ...], power: float) -> Dimension:
    """The first dimension times a power of the second."""
    return Dimension(*(round(a + b * power, 9) for a, b in zip(first, second, strict=True)))


NUMBER = Dimension()
LENGTH = Dimension(length=1)
FORCE = Dimension(force=1)
TEMPERATURE = Dimension(temperature=1)
AREA = LENGTH**2
STRESS = FORCE / AREA
STIFFNESS = FORCE / LENGTH
TIME = Dimension(time=1)
MASS = FORCE * TIME**2 / LENGTH
VOLUME = LENGTH**3
SECOND_MOMENT = LENGTH**4
MOMENT = FORCE * LENGTH
BODY_FORCE = FORCE / VOLUME
POWER = MOMENT / TIME
HEAT_FLUX = POWER / AREA
HEAT_SOURCE = POWER / VOLUME
CONDUCTANCE = POWER / TEMPERATURE
CONDUCTIVITY = CONDUCTANCE / LENGTH
CONVECTION = CONDUCTANCE / AREA

_KINDS = {
    NUMBER: "a plain number",
    LENGTH: "a length",
    AREA: "an area",
    VOLUME: "a volume",
    SECOND_MOMENT: "a second moment of area",
    FORCE: "a force",
    STRESS: "a stress",
    STIFFNESS: "a force per length",
    FORCE**-1 * LENGTH: "a length per force",
    MOMENT: "a moment or an energy",
    MOMENT * LENGTH: "a flexural or torsional rigidity",
    BODY_FORCE: "a weight per volume",
    TEMPERATURE: "a temperature",
    TEMPERATURE**-1: "a strain per degree",
    TIME: "a time",
    MASS: "a mass",
    MASS / LENGTH**3: "a density",
    LENGTH / TIME: "a speed",
    LENGTH / TIME**2: "an acceleration",
    POWER: "a power or a heat flow",
    POWER / LENGTH: "a heat flow per length",
    HEAT_FLUX: "a heat flux",
    HEAT_SOURCE: "a heat source per volume",
    CONDUCTANCE: "a thermal conductance",
    CONDUCTANCE**-1: "a thermal resistance",
    CONDUCTIVITY: "a thermal conductivity",
    CONVECTION: "a convection coefficient",
}


def describe(dimension: Dimension) -> str:
    """The kind of quantity in words, with its article: "a force"."""
    if dimension in _KINDS:
        return _KINDS[dimension]
    powers = [(name, getattr(dimension, name)) for name in ("force", "length", "temperature", "time")]
    above = [name if power == 1 else f"{name}^{power:g}" for name, power in powers if power > 0]
    below = [name if power == -1 else f"{name}^{-power:g}" for name, power in powers if power < 0]
    return "a quantity of " + "/".join(["·".join(above) or "1", *below])

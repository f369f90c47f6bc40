"""Physical dimensions, on the engineer's base of length, force, temperature and time."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Dimension:
    """Exponents of the base dimensions. An angle has none."""

    length: float = 0
    force: float = 0
    temperature: float = 0
    time: float = 0

    def __mul__(self, other: "Dimension") -> "Dimension":
        return Dimension(*(round(a + b, 9) for a, b in zip(self.exponents, other.exponents, strict=True)))

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return self * other**-1

    def __pow__(self, power: float) -> "Dimension":
        return Dimension(*(round(a * power, 9) for a in self.exponents))

    @property
    def exponents(self) -> tuple[float, float, float, float]:
        return self.length, self.force, self.temperature, self.time


NUMBER = Dimension()
LENGTH = Dimension(length=1)
FORCE = Dimension(force=1)
TEMPERATURE = Dimension(temperature=1)
AREA = LENGTH**2
STRESS = FORCE / AREA
STIFFNESS = FORCE / LENGTH
TIME = Dimension(time=1)
MASS = FORCE * TIME**2 / LENGTH

_KINDS = {
    NUMBER: "a plain number",
    LENGTH: "a length",
    AREA: "an area",
    LENGTH**3: "a volume",
    FORCE: "a force",
    STRESS: "a stress",
    STIFFNESS: "a force per length",
    FORCE**-1 * LENGTH: "a length per force",
    FORCE * LENGTH: "a moment or an energy",
    FORCE / LENGTH**3: "a weight per volume",
    TEMPERATURE: "a temperature change",
    TEMPERATURE**-1: "a strain per degree",
    TIME: "a time",
    MASS: "a mass",
    MASS / LENGTH**3: "a density",
    LENGTH / TIME: "a speed",
    LENGTH / TIME**2: "an acceleration",
    FORCE * LENGTH / TIME: "a power",
}


def describe(dimension: Dimension) -> str:
    """The kind of quantity in words, with its article: "a force"."""
    if dimension in _KINDS:
        return _KINDS[dimension]
    powers = [(name, getattr(dimension, name)) for name in ("force", "length", "temperature", "time")]
    above = [name if power == 1 else f"{name}^{power:g}" for name, power in powers if power > 0]
    below = [name if power == -1 else f"{name}^{-power:g}" for name, power in powers if power < 0]
    return "a quantity of " + "/".join(["·".join(above) or "1", *below])

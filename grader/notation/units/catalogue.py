"""The table of units, and what a typed word may mean."""

import math
from collections.abc import Iterator
from functools import cache, lru_cache, reduce

from grader.core.patterns import regex
from grader.notation.characters import clean
from grader.notation.units.abbreviations import plain_units
from grader.notation.units.compound import Unit, multiply
from grader.notation.units.dimensions import (
    BODY_FORCE,
    FORCE,
    LENGTH,
    MASS,
    MOMENT,
    NUMBER,
    POWER,
    STIFFNESS,
    STRESS,
    TEMPERATURE,
    TIME,
    Dimension,
)

ONE = Unit("", 1.0, NUMBER)

INCH = 0.0254
FOOT = 0.3048
GRAVITY = 9.80665
POUND = 0.45359237 * GRAVITY
BTU = 1055.05585262
PSI = POUND / INCH**2
DEGREE = Unit("°", math.pi / 180, NUMBER)
KIP = Unit("kip", 1000 * POUND, FORCE)

_PREFIXES = {
    "p": (1e-12, "pico"),
    "n": (1e-9, "nano"),
    "μ": (1e-6, "micro"),
    "m": (1e-3, "milli"),
    "c": (1e-2, "centi"),
    "d": (1e-1, "deci"),
    "da": (1e1, "deca"),
    "h": (1e2, "hecto"),
    "k": (1e3, "kilo"),
    "M": (1e6, "mega"),
    "G": (1e9, "giga"),
    "T": (1e12, "tera"),
}

# Symbol, size in SI, kind, the prefixes in real use, and names. No megametre: `Mm` is a phone's spelling of `mm`.
_PREFIXED = (
    ("m", 1.0, LENGTH, "p n μ m c d k", "metre meter"),
    ("N", 1.0, FORCE, "n μ m da k M G", "newton"),
    ("Pa", 1.0, STRESS, "m h k M G T", "pascal"),
    ("g", 1e-3, MASS, "m k M", "gram"),
    ("s", 1.0, TIME, "m", "second"),
    ("J", 1.0, MOMENT, "μ m k M", "joule"),
    ("W", 1.0, POWER, "m k M", "watt"),
    ("Hz", 1.0, TIME**-1, "k", "hertz"),
    ("rad", 1.0, NUMBER, "μ m", "radian"),
)

# Symbol, size in SI, kind, and other spellings.
_OTHERS = (
    ("in", INCH, LENGTH, 'inch inches "'),
    ("ft", FOOT, LENGTH, "foot feet '"),
    ("yd", 3 * FOOT, LENGTH, "yard"),
    ("mil", INCH / 1e3, LENGTH, "thou"),
    ("μin", INCH / 1e6, LENGTH, "uin microinch microinches"),
    ("lb", POUND, FORCE, "lbf pound poundforce poundsforce #"),
    ("kip", KIP.factor, FORCE, "klb klbf kipf kilopound"),
    ("kgf", GRAVITY, FORCE, "kilogramforce kilogramsforce"),
    ("tf", 1e3 * GRAVITY, FORCE, "tonnef tonneforce"),
    ("psi", PSI, STRESS, ""),
    ("ksi", 1e3 * PSI, STRESS, "kpsi"),
    ("Msi", 1e6 * PSI, STRESS, "Mpsi"),
    ("psf", POUND / FOOT**2, STRESS, ""),
    ("ksf", 1e3 * POUND / FOOT**2, STRESS, ""),
    ("bar", 1e5, STRESS, ""),
    ("atm", 101325.0, STRESS, ""),
    ("plf", POUND / FOOT, STIFFNESS, ""),
    ("klf", 1e3 * POUND / FOOT, STIFFNESS, ""),
    ("pcf", POUND / FOOT**3, BODY_FORCE, ""),
    ("pci", POUND / INCH**3, BODY_FORCE, ""),
    ("Btu", BTU, MOMENT, "BTU"),
    ("kBtu", 1e3 * BTU, MOMENT, ""),
    ("Btuh", BTU / 3600, POWER, ""),
    ("kcal", 4186.8, MOMENT, "kilocalorie"),
    ("hp", 550 * POUND * FOOT, POWER, "horsepower"),
    ("rpm", math.tau / 60, TIME**-1, ""),
    ("rev", math.tau, NUMBER, "revolution"),
    ("°", DEGREE.factor, NUMBER, "deg degree"),
    ("°C", 1.0, TEMPERATURE, "degC celsius celcius centigrade C"),
    ("°F", 5 / 9, TEMPERATURE, "degF fahrenheit F"),
    ("°R", 5 / 9, TEMPERATURE, "degR rankine"),
    ("K", 1.0, TEMPERATURE, "kelvin degK °K"),
    ("%", 1e-2, NUMBER, "percent"),
    ("‰", 1e-3, NUMBER, "millistrain mε"),
    ("με", 1e-6, NUMBER, "microstrain ustrain μstrain ue μe ppm"),
    ("t", 1e3, MASS, "tonne"),
    ("lbm", POUND / GRAVITY, MASS, ""),
    ("slug", POUND / FOOT, MASS, ""),
    ("h", 3600.0, TIME, "hr hour"),
)

_MORE_SPELLINGS = {
    "μm": "micron мкм 微米",
    "mm": "мм 毫米",
    "cm": "см 厘米",
    "m": "м 米 mtr",
    "N": "Н 牛 牛顿 Nt",
    "kN": "кН 千牛 千牛顿 knewton",
    "Pa": "Па 帕",
    "kPa": "кПа 千帕",
    "MPa": "МПа 兆帕",
    "GPa": "ГПа 吉帕",
    "°": "度",
    "s": "sec",
    "h": "hrs",
}
_LONGEST_UNIT = 40
_BETWEEN_UNITS = regex(r"^1/|\^-?\d|(?<=[^\W\d])[234]|[/*() ]|(?<=\w)(?=°)")
_ALSO_A_NAME = regex(r"""(?i)[cfghjkstw#%"']|bars?|se[cs]\w*|hours?|hrs?|tf|ue|[mk]s|m[cfk]|rev|nt|percent""")
_US = regex(r"\b(?:μ?in|ft|yd|mil|lb|kip|[pkM]s[if]|[pk]lf|pc[fi]|k?Btuh?|hp)\b|°[FR]")
_ZEROS = {"K": -273.15, "°R": -273.15, "°F": -160 / 9}
_RUN_TOGETHER = {(FORCE, LENGTH), (LENGTH, FORCE), (POWER, LENGTH), (LENGTH, TEMPERATURE), (MASS, TEMPERATURE)}


def _entries() -> Iterator[tuple[Unit, list[str]]]:
    for symbol, factor, dimension, prefixes, names in _PREFIXED:
        yield Unit(symbol, factor, dimension), names.split()
        for prefix in prefixes.split():
            scale, word = _PREFIXES[prefix]
            spellings = [word + name for name in names.split()] + [prefix.replace("μ", "u") + symbol]
            yield Unit(prefix + symbol, scale * factor, dimension), spellings
    for symbol, factor, dimension, names in _OTHERS:
        yield Unit(symbol, factor, dimension), names.split()


@cache
def spellings() -> dict[str, Unit]:
    """Every unit by each of its exact spellings."""
    return {
        spelling: unit
        for unit, names in _entries()
        for spelling in (unit.text, *names, *_MORE_SPELLINGS.get(unit.text, "").split())
    }


@cache
def _any_case() -> dict[str, list[Unit]]:
    """Larger units first: `mn` is likelier a meganewton than a millinewton."""
    table: dict[str, list[Unit]] = {}
    for spelling, unit in sorted(spellings().items(), key=lambda entry: -entry[1].factor):
        # Nobody who leaves out the capitals of MPa means millipascals.
        if spelling != "mPa" and unit not in table.setdefault(spelling.lower(), []):
            table[spelling.lower()].append(unit)
    return table


def _exact(word: str) -> list[Unit]:
    return [spellings()[word]] if word in spellings() else []


def _loose(word: str) -> list[Unit]:
    word = word.lower().replace("_", "")
    plural = len(word) > 2 and word.endswith("s")
    return _any_case().get(word) or (_any_case().get(word[:-1], []) if plural else [])


@lru_cache(maxsize=4096)
def meanings(word: str) -> tuple[tuple[Unit, ...], ...]:
    """What a word may mean, likeliest first; each meaning is one unit, or two run together as in `kNm` and `mK`.

    A spelling in the right case shuts out the others of its kind, so `mN` is never a meganewton.
    """
    found: list[tuple[Unit, ...]] = []
    for lookup in (_exact, _loose):
        singles = [(unit,) for unit in lookup(word)]
        pairs = [
            (first, second)
            for cut in range(1, min(len(word), 8))
            for first in lookup(word[:cut])
            for second in lookup(word[cut:])
            if _run_together(first, second)
        ]
        for tier in (singles, pairs):
            taken = {_kind(meaning) for meaning in found}
            found += [meaning for meaning in tier if _kind(meaning) not in taken]
    return tuple(found)


def _run_together(first: Unit, second: Unit) -> bool:
    """Whether two units may be typed as one word, as in kNm. `mN` has a prefix, and `inf` and `ink` are words."""
    is_word = first.text in ("in", "mil", "t", "g") if second.dimension == TEMPERATURE else first.text == "m"
    return (first.dimension, second.dimension) in _RUN_TOGETHER and not is_word


def _kind(meaning: tuple[Unit, ...]) -> Dimension:
    return reduce(multiply, meaning).dimension


def temperature_zero(unit: Unit) -> float:
    """The zero of a temperature scale, in °C."""
    return _ZEROS.get(unit.text, 0.0)


def is_unit(text: str) -> bool:
    """Whether the text is plainly a unit and nothing else: `kN`, `[N/mm²]`, `W/(m·K)`, but not `C`, `F2` or `bar`."""
    plain = plain_units(clean(text)).strip(" ()[].") if len(text) <= _LONGEST_UNIT else ""
    words = [word for word in _BETWEEN_UNITS.split(plain) if word]
    return all(map(meanings, words)) and not all(map(_ALSO_A_NAME.fullmatch, words))


def is_us(unit: Unit) -> bool:
    return bool(_US.search(unit.text))

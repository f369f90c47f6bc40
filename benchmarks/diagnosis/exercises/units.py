"""The two systems of units: how data are written, what answers are asked in, and the round numbers of each."""

from dataclasses import dataclass

Unit = tuple[str, float]  # its name, and its size in the system's own length and force


@dataclass(frozen=True)
class System:
    length: str
    force: str
    moduli: tuple[float, ...]
    alpha: float
    steps: dict[str, float]  # random data are whole multiples of these
    units: dict[str, Unit]  # by the name of a datum or of a quantity

    def written(self, name: str, value: object) -> object:
        """A datum as a problem file gives it."""
        if isinstance(value, list):
            return [self.written(name, each) for each in value]
        if isinstance(value, dict):
            return {key: self.written(key, each) for key, each in value.items()}
        if isinstance(value, int | float) and name in self.units:
            unit, size = self.units[name]
            return f"{value / size:.10g} {unit}"
        return value


_STRESSES = "stress stress_x stress_y stress_xy principal_1 principal_2 von_mises D"
_FORCES = "x y z force shear Rx Ry Rz"


def _by_name(units: dict[str, Unit]) -> dict[str, Unit]:
    return {name: unit for names, unit in units.items() for name in names.split()}


METRIC = System(
    "m",
    "kN",
    (70e6, 110e6, 200e6, 210e6),
    1.2e-5,
    {"span": 1, "load": 1, "A": 1e-5, "I": 1e-6, "k": 1e3, "line load": 1, "small": 1e-4, "diameter": 1e-3},
    _by_name(
        {
            "coordinate at": ("m", 1),
            "u v w elongation misfit diameter thickness": ("mm", 1e-3),
            _FORCES: ("kN", 1),
            _STRESSES: ("MPa", 1e3),
            "E": ("GPa", 1e6),
            "A": ("mm^2", 1e-6),
            "I": ("mm^4", 1e-12),
            "k stiffness reduced_stiffness": ("kN/mm", 1e3),
            "line_load": ("kN/m", 1),
            "rz Mz moment": ("kN*m", 1),
            "rotation": ("rad", 1),
            "dT": ("degC", 1),
            "alpha": ("/degC", 1),
        }
    ),
)
US = System(
    "in",
    "kip",
    (10e3, 15e3, 29e3, 30e3),
    6.5e-6,
    {"span": 60, "load": 0.2, "A": 0.05, "I": 5, "k": 5, "line load": 0.1 / 12, "small": 0.005, "diameter": 0.05},
    _by_name(
        {
            "coordinate at": ("ft", 12),
            "u v w elongation misfit diameter thickness": ("in", 1),
            _FORCES: ("kip", 1),
            f"{_STRESSES} E": ("ksi", 1),
            "A": ("in^2", 1),
            "I": ("in^4", 1),
            "k stiffness reduced_stiffness": ("kip/in", 1),
            "line_load": ("kip/ft", 1 / 12),
            "rz Mz moment": ("kip*ft", 12),
            "rotation": ("rad", 1),
            "dT": ("degF", 1),
            "alpha": ("/degF", 1),
        }
    ),
)
THERMAL = System(
    "m",
    "N",
    (),
    0,
    {},
    _by_name(
        {
            "coordinate perimeter thickness": ("m", 1),
            "A": ("m^2", 1),
            "temperature ambient": ("degC", 1),
            "T heat": ("W", 1),
            "flux": ("W/m^2", 1),
            "source": ("W/m^3", 1),
            "conductivity": ("W/(m*K)", 1),
            "h": ("W/(m^2*K)", 1),
            "stiffness reduced_stiffness": ("W/K", 1),
        }
    ),
)

"""How each kind of line looks. No two that must be told apart differ in colour alone."""

from typing import NamedTuple

INK, GREY, RED, BLUE, GREEN, ORANGE = "#1d2733", "#566373", "#b3261e", "#1f5a96", "#17663a", "#a8500a"
_STEEL, _DOTS, _DASHES = "#d5dde6", ' stroke-dasharray=".1 5"', ' stroke-dasharray="5 4"'


class Pen(NamedTuple):
    layer: int  # the higher is drawn over the lower
    colour: str
    width: float
    fill: str = "none"
    more: str = ""

    @property
    def attributes(self) -> str:
        return f'stroke="{self.colour}" stroke-width="{self.width:g}" fill="{self.fill}"{self.more}'


HALO = Pen(0, "#ffcf3f", 15, more=' stroke-opacity=".75" stroke-linecap="butt"')
FLOOR = Pen(0, "none", 0, "#eef1f5")
GUIDE = Pen(1, GREY, 0.7, more=' stroke-dasharray="4 3"')
THIN = Pen(1, GREY, 0.7)
MEASURE = Pen(1, GREY, 0.8, GREY)
AXIS = Pen(2, GREY, 0.9, GREY)
SPREAD = Pen(1, "#dfa9a5", 0.7, "#fbeeed")
PLATE = Pen(-1, "none", 0, "#e6ecf3")
WARM_PLATE = Pen(-1, "none", 0, "#fbe8d4")
PLATE_EDGE = Pen(2, INK, 1.4)
MOVED = Pen(2, GREEN, 1.1, more=_DASHES)
HATCH = Pen(2, INK, 0.8)
SUPPORT = Pen(2, INK, 1.3, _STEEL)
LINK = Pen(5, INK, 3)
CENTRE_LINE = Pen(4, GREY, 0.6, more=' stroke-dasharray="12 3 2 3"')
WARM = Pen(1, "#e9b27c", 0.7, "#fbdcbc")
COOL = Pen(1, "#9dbfe3", 0.7, "#d8e8f8")
LAYERS = [Pen(4, INK, 1.3, fill) for fill in (_STEEL, "#f3efe2", "#b4c0cd")]  # of a wall, by material
SOURCE = Pen(5, ORANGE, 2, more=' stroke-dasharray=".1 9"')
HELD_TEMPERATURE = Pen(5, ORANGE, 4.5, more=' stroke-linecap="butt"')
HELD_NODE = Pen(6, ORANGE, 1.2, "#fbdcbc")
FLUID = Pen(6, BLUE, 1.2)
DIAGRAM = Pen(1, "none", 0, "#dce9f7")
CURVE = Pen(5, BLUE, 2)
ISOTHERM = Pen(2, BLUE, 1)
OUTLINE = Pen(2, GREY, 1.4)
KEY_VALUE = Pen(7, BLUE, 1, BLUE)
OWN_VALUE = Pen(7, ORANGE, 1.8, "#fff")
MISS = Pen(6, ORANGE, 1.2, more=' stroke-dasharray="2 3"')
MOVED_JOINT = Pen(5, GREEN, 1.2, "#fff")
SPREAD_ARROW = Pen(6, RED, 1.1, RED)
LOAD = Pen(6, RED, 2, RED)
SETTLEMENT = Pen(6, BLUE, 1.3, "#fff")
JOINT = Pen(7, INK, 1.5, "#fff")
NODE = Pen(7, INK, 1, INK)
BADGE = Pen(7, INK, 0.9, "#fff")
RING = Pen(8, ORANGE, 2.6)

MEMBER_LAYERS = (3, 4)
# By the shape that stands for a member, then by its state. Tension is solid, compression hollow, and zero dotted.
MEMBER: dict[str, dict[str, tuple[Pen, ...]]] = {
    "rod": {
        "": (Pen(3, "#3d4c5e", 3.4),),
        "tension": (Pen(3, BLUE, 4),),
        "compression": (Pen(3, RED, 5.6), Pen(4, "#fff", 3)),
        "zero": (Pen(3, GREY, 2.6, more=_DOTS),),
    },
    "beam": {"": (Pen(3, "#3d4c5e", 5.5, more=' stroke-linecap="butt"'),)},
    "wire": {
        "": (Pen(3, INK, 1.5),),
        "tension": (Pen(3, BLUE, 2),),
        "compression": (Pen(3, RED, 3.4), Pen(4, "#fff", 1.4)),
        "zero": (Pen(3, GREY, 1.6, more=' stroke-dasharray=".1 3"'),),
    },
    "block": {
        "": (Pen(3, INK, 1.3, _STEEL),),
        "tension": (Pen(3, INK, 1.3, "#6f9fd0"),),
        "compression": (Pen(3, RED, 1.6, "#fff"),),
        "zero": (Pen(3, GREY, 2, more=_DOTS),),
    },
}
MEMBER["coil"] = MEMBER["wire"]

"""What a figure holds. Points are complex numbers with y upward."""

import re


def labels(svg):
    return ["".join(text.itertext()) for text in svg.findall(".//{*}text")]


def parts(svg, kind):
    return {shape.get(f"data-{kind}"): shape for shape in svg.findall(f".//*[@data-{kind}]")}


def points(path):
    numbers = [float(number) for number in re.findall(r"-?[\d.]+", path.get("d"))]
    return [complex(x, -y) for x, y in zip(numbers[::2], numbers[1::2], strict=True)]


def heading(arrow):
    tail, head = points(arrow)[:2]
    return (head - tail) / abs(head - tail)


def turning(arc):
    """1 where it runs anticlockwise, and −1 where clockwise."""
    first, second, third = points(arc)[::3][:3]
    return 1 if ((third - second) / (second - first)).imag > 0 else -1

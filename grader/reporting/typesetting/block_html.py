"""Tables and matrices as HTML."""

from grader.notation import to_mathml
from grader.reporting.typesetting.blocks import Block, Cell, Symbol, Table
from grader.reporting.typesetting.prose import quantity_html


def cell_html(cell: Cell) -> str:
    if isinstance(cell, str):
        return quantity_html(cell)
    if not isinstance(cell, Symbol):
        return to_mathml(cell).replace(' xmlns="http://www.w3.org/1998/Math/MathML"', "")
    subscript = f"<sub>{quantity_html(cell.subscript)}</sub>" if cell.subscript else ""
    unit = f" ({quantity_html(cell.unit)})" if cell.unit else ""
    return f"<var>{quantity_html(cell.letter)}</var>{subscript}{unit}"


def block_html(block: Block) -> str:
    if isinstance(block, str):
        return f"<p>{quantity_html(block)}</p>"
    if isinstance(block, Table):
        header = "".join(f"<th>{cell_html(cell)}" for cell in block.header)
        rows = "".join("<tr>" + "".join(f"<td>{cell_html(cell)}" for cell in row) for row in block.rows)
        return f'<div class="scroll data"><table><thead><tr>{header}<tbody>{rows}</table></div>'
    labels = [f"<th>{cell_html(label)}" for label in block.labels] or [""] * len(block.entries)
    rows = "".join(
        "<tr>" + "".join(f"<td>{quantity_html(entry)}" for entry in row) + label
        for row, label in zip(block.entries, labels, strict=True)
    )
    unit = f" <span class=muted>({quantity_html(block.unit)})</span>" if block.unit else ""
    lead = f"{cell_html(block.name)}{unit} = " if block.name else ""
    factor = quantity_html(block.factor)
    tail = f"<span>{quantity_html(block.unit)}</span>" if not block.name else ""
    return f'<div class="matrix"><span>{lead}{factor}</span><div class="scroll"><table>{rows}</table></div>{tail}</div>'

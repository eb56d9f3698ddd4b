"""The tables that the docs quote."""

from collections.abc import Iterable, Sequence

from ..io.printable import width


def table(header: Sequence[str], rows: Iterable[Sequence[object]], *, labels: int = 1, aligned: bool = False) -> str:
    """The first `labels` columns are text, and the rest figures. An `aligned` table also reads well in a terminal."""
    rule = ["---"] * labels + ["---:"] * (len(header) - labels)
    lines = [[_cell(value) for value in row] for row in (header, rule, *rows)]
    for column in range(len(header)) if aligned else ():
        widest = max(width(line[column]) for line in lines)
        for number, line in enumerate(lines):
            gap = ("-" if number == 1 else " ") * (widest - width(line[column]))
            line[column] = line[column] + gap if column < labels else gap + line[column]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.2f}"
    return f"{value:,}" if isinstance(value, int) else str(value)

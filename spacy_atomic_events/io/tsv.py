"""The CSV format's rows, with tabs between the cells."""

from functools import partial

from . import cells, csv

HEADER = cells.header(csv.COLUMNS, "\t")
FOOTER = ""

render = partial(csv.render, separator="\t")

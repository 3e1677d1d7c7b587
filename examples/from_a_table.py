"""A spreadsheet export with a title, semicolons and decimal commas. The reader says what it decided."""

from pathlib import Path

import pogoviz as pv
from pogoviz import plots

solution = pv.solve(pv.read_problem(Path(__file__).with_name("towns.csv")))

print(solution)
plots.save(solution, "from_a_table.html")

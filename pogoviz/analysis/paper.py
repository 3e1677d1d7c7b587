"""The paper's Tables 1 to 3, recomputed beside the published figures."""

from collections.abc import Iterable

from ..solvers import GRID_METHODS, solve
from .cases import CASES, RESOLUTIONS, paper_case, published
from .convergence import Study, order_in_words

_TABLES = (
    ("Table 1: largest error in u on the grid", "potential", (1, 2)),
    ("Table 2: largest error in u at the Diracs", "heights", (3, 5, 10)),
    ("Table 2: Newton steps", "steps", (3, 5, 10)),
    ("Table 3: largest error in a cell's area", "masses", (100,)),
    ("Table 3: ‖area errors‖₂ / K", "masses_l2", (100,)),
)


def plan(max_resolution: int) -> dict[int, tuple[list[int], tuple[str, ...]]]:
    """The grids and the methods to run for each case."""
    return {
        case: (
            [size for size in RESOLUTIONS if size <= max_resolution and (case < 100 or size >= 65)],
            GRID_METHODS if case in (1, 2, 100) else GRID_METHODS[:2],
        )
        for case in CASES
    }


def _markdown(header: list[str], rows: Iterable[list[str]]) -> str:
    return "\n".join("| " + " | ".join(row) + " |" for row in [header, ["---:"] * len(header), *rows])


def _figure(value: float, quantity: str) -> str:
    return f"{value:.0f}" if quantity == "steps" else f"{value:.2e}"


def _table(studies: dict[int, Study], quantity: str, cases: tuple[int, ...]) -> str:
    # Each column is a method, and whether its figures are the paper's.
    columns = [("mixed-polar", True), ("mixed-polar", False), ("mixed", False)]
    if published(cases[0], "viscosity", quantity):
        columns += [("viscosity", True), ("viscosity", False)]
    rows = []
    for case in cases:
        runs = {(run.method, run.resolution): run for run in studies[case].runs}
        for size in sorted({size for _, size in runs}):
            row = [str(case), str(size)]
            for method, printed in columns:
                run = runs[method, size]
                value = published(case, method, quantity)[size] if printed else getattr(run, quantity)
                row.append("failed" if run.failure and not printed else _figure(value, quantity))
            rows.append(row)
        if quantity != "steps":
            orders = ["" if printed else order_in_words(studies[case], m, quantity) for m, printed in columns]
            rows.append([str(case), "order", *orders])
    names = [f"paper's {m.removesuffix('-polar')}" if printed else f"`{m}`" for m, printed in columns]
    return _markdown(["Diracs", "N", *names], rows)


def _warm_start_table() -> str:
    rows = []
    for case in CASES[2:]:
        problem = paper_case(case)
        warm = solve(problem, start=solve(problem, "mixed", 65))
        cold = solve(problem)
        rows.append([str(value) for value in (case, cold.steps, warm.steps, cold.steps - warm.steps)])
    return _markdown(["Diracs", "cold", "from `mixed`", "saved"], rows)


def tables(studies: dict[int, Study]) -> str:
    """All tables as Markdown, from a study of each case in `plan`."""
    sections = [(title, _table(studies, quantity, cases)) for title, quantity, cases in _TABLES]
    sections.append(("Newton steps of `exact`, cold and from `mixed` at N = 65", _warm_start_table()))
    return "\n\n".join(f"### {title}\n\n{table}" for title, table in sections) + "\n"

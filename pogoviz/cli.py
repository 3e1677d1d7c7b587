"""The command line: serve, solve and paper. Imports wait until a command needs them."""

import argparse
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from . import __version__
from .exceptions import ConvergenceError, ProblemError

if TYPE_CHECKING:
    from .io.scene import Scene
    from .io.tables import Reading


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see --help)\n")


def _add_column_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("columns of a table, by name or by number from 1")
    for name in ("x", "y", "weight", "label"):
        group.add_argument(f"--{name}", metavar="C")
    group.add_argument("--decimal", choices=[".", ","], metavar="MARK", help="'.' or ',', if both would fit")
    group.add_argument("--encoding", help="of a text file, if it is guessed wrongly")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="pogoviz", description="See, teach and explore semi-discrete optimal transport.")
    parser.add_argument("--version", action="version", version=f"pogoviz {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    serve = commands.add_parser("serve", help="run the dashboard")
    serve.add_argument("file", nargs="?", metavar="FILE", help="a table of points or a scene to open on")
    serve.add_argument("--port", type=int, default=5006)
    serve.add_argument("--show", action="store_true", help="open a browser")
    serve.add_argument(
        "--classroom",
        nargs="?",
        const="",
        metavar="HOST",
        help="let other machines in, with no login, and print their link; HOST is this machine's name",
    )
    serve.add_argument("--address", help="listen here (default: localhost, or everywhere for a classroom)")
    serve.add_argument("--processes", type=int, default=1, help="server processes (not on Windows)")
    serve.add_argument("--lessons", type=Path, metavar="FOLDER", help="your own lessons, shown first")
    _add_column_options(serve)
    serve.set_defaults(run=_serve)

    solve = commands.add_parser("solve", help="solve a table of points or a scene")
    solve.add_argument("file", metavar="FILE", help="CSV, TSV, text, xlsx or a scene")
    solve.add_argument(
        "--method",
        metavar="M",
        help="exact, mixed, mixed-polar, viscosity or pogorelov (exact, or a scene's)",
    )
    solve.add_argument("--resolution", type=int, metavar="N", help="of a grid method (65, or a scene's)")
    solve.add_argument(
        "-o", "--output", metavar="OUT", help=".csv, .geojson, .npz, .svg, .pdf, .png or .html"
    )
    _add_column_options(solve)
    solve.set_defaults(run=_solve)

    paper = commands.add_parser("paper", help="recompute the tables and figures of Benamou and Froese")
    paper.add_argument("--max-resolution", type=int, choices=[65, 129, 257, 513], default=129)
    paper.add_argument("-o", "--output", type=Path, default=Path("paper-results"), metavar="FOLDER")
    paper.set_defaults(run=_paper)
    return parser


def _say(text: str) -> None:
    print(text, file=sys.stderr)


def _read_table(data: bytes, options: argparse.Namespace) -> "Reading":
    from .io.tables import load_table, read_points

    table = load_table(data, encoding=options.encoding)
    choice = table.choose(options.x, options.y, options.weight, options.label)
    reading = read_points(table, choice, options.decimal)
    _say("\n".join([reading.columns_used, *reading.notices]))
    return reading


def _read_scene(data: bytes, options: argparse.Namespace) -> "Scene":
    from .io.scene_files import scene_from_json

    for name in ("x", "y", "weight", "label", "decimal", "encoding"):
        if getattr(options, name) is not None:
            raise ProblemError(f"--{name} is for a table, and this file is a scene. Leave it out.")
    return scene_from_json(data)


def _serve(options: argparse.Namespace) -> None:
    from .io.scene import Scene
    from .io.scene_files import looks_like_scene
    from .io.tables import read_file

    scene = None
    if options.file is not None:
        data = read_file(options.file)
        if looks_like_scene(options.file, data):
            scene = _read_scene(data, options)
        else:
            reading = _read_table(data, options)
            scene = Scene().with_points(reading.points, reading.weights, reading.labels).checked()

    from .dashboard.server import serve

    serve(
        scene,
        options.lessons,
        port=options.port,
        address=options.address,
        classroom=options.classroom,
        processes=options.processes,
        show=options.show,
    )


def _solve(options: argparse.Namespace) -> None:
    from tqdm import tqdm

    from .io.results import to_csv
    from .io.scene_files import looks_like_scene
    from .io.tables import read_file
    from .plots.export import format_of, save
    from .solvers import GRID_METHODS, solve

    data = read_file(options.file)
    if options.output is not None:
        format_of(options.output)
        if Path(options.output).exists() and Path(options.output).samefile(options.file):
            raise ProblemError("The output would overwrite the input. Choose another name.")
    if looks_like_scene(options.file, data):
        scene = _read_scene(data, options)
        problem, method, resolution = scene.problem, scene.view.method, scene.view.resolution
        if problem.background and method not in GRID_METHODS and options.method is None:
            _say(f"{method} cannot take a background, so this is mixed.")
            method = "mixed"
    else:
        problem, method, resolution = _read_table(data, options).problem(), "exact", 65
    resolution = resolution if options.resolution is None else options.resolution
    with tqdm(unit=" steps", leave=False, disable=None) as bar:
        solution = solve(problem, options.method or method, resolution, on_iteration=lambda _: bar.update())
    _say("; ".join(f"{name}: {value}" for name, value in solution._summary().items()))
    if options.resolution is not None and solution.resolution is None:
        _say(f"{solution.method} has no grid, so --resolution had no effect. Add --method mixed to use one.")
    if solution.moved.any():
        _say(f"The Diracs moved to grid nodes, by {solution.moved.max():.3g} at most; x and y are the nodes.")
    if options.output is None:
        sys.stdout.buffer.write(to_csv(solution).encode())
        sys.stdout.flush()
    else:
        save(solution, options.output)


def _paper(options: argparse.Namespace) -> None:
    from tqdm import tqdm

    from .analysis.cases import paper_case
    from .analysis.convergence import convergence_study
    from .analysis.paper import plan, tables
    from .plots.publication import paper_figures

    options.output.mkdir(parents=True, exist_ok=True)
    cases = plan(options.max_resolution)
    nodes = sum(size**2 * len(methods) for sizes, methods in cases.values() for size in sizes)
    with tqdm(total=nodes, bar_format="{l_bar}{bar}| {elapsed}<{remaining}") as bar:
        studies = {
            case: convergence_study(paper_case(case), *runs, on_run=lambda run: bar.update(run.resolution**2))
            for case, runs in cases.items()
        }
    text = tables(studies).encode()
    sys.stdout.buffer.write(text)
    (options.output / "tables.md").write_bytes(text)
    for number, figure in enumerate(paper_figures(studies), start=1):
        figure.savefig(options.output / f"figure-{number}.png", dpi=110)
    _say(f"Wrote tables.md and three figures to {options.output}.")


def _restart_on_system_allocator() -> None:
    """Python's own allocator keeps a third of a class's memory after it has left, and glibc's does not."""
    if sys.platform == "linux" and "PYTHONMALLOC" not in os.environ:
        os.execve(
            sys.executable, [sys.executable, *sys.orig_argv[1:]], {**os.environ, "PYTHONMALLOC": "malloc"}
        )


def main(arguments: list[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    if arguments is None and getattr(options, "classroom", None) is not None:
        _restart_on_system_allocator()
    try:
        options.run(options)
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (ProblemError, ConvergenceError, OSError) as error:
        _say(f"pogoviz: {error}")
        return 1
    except KeyboardInterrupt:
        return 130
    return 0

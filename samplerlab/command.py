"""The `samplerlab` command."""

import argparse
import os
from collections.abc import Callable, Sequence
from pathlib import Path

from samplerlab.catalog import SITE
from samplerlab.server import workers

_TIME_FOR_A_SLIDER = 60.0  # seconds


def _port(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 65535):
        raise ValueError(f"must be a whole number from 1 to 65535, not {text!r}")
    return int(text)


def _explained(read: Callable[[str], float]) -> Callable[[str], float]:
    def explained(text: str) -> float:
        try:
            return read(text)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return explained


def _add_export(parser: argparse.ArgumentParser) -> None:
    commands = parser.add_subparsers(
        dest="command", title="commands", description="With none, the app is started."
    )
    export = commands.add_parser(
        "export",
        help="write a page or a lesson as static files",
        description="Write a page or a whole lesson as files that need no server.",
        epilog="Exit codes: 2 for a bad link, 3 for a set-up that does not run, 4 for a folder "
        "that holds other files or cannot be written.",
    )
    export.add_argument(
        "link",
        metavar="LINK",
        help="in quotes: an address from the app, its end ('accept_reject?example=beta24-box'), "
        "or a lesson's id or code ('rejection')",
    )
    export.add_argument(
        "-o",
        "--output",
        type=Path,
        required=True,
        metavar="FOLDER",
        help="a new or empty folder, or one that holds an earlier export",
    )
    export.add_argument(
        "--time-limit",
        type=_explained(workers.seconds),
        default=argparse.SUPPRESS,
        metavar="SECONDS",
        help=f"a slider gets no more values after this long; default: {_TIME_FOR_A_SLIDER:g}",
    )


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="samplerlab", description="Show Monte Carlo samplers at work, in the browser."
    )
    add = parser.add_argument
    add("--port", type=_explained(_port), help="default: 8501, or the next one that is free")
    add("--host", help="default: localhost; 0.0.0.0 opens the app to the network")
    add(
        "--time-limit",
        type=_explained(workers.seconds),
        metavar="SECONDS",
        help=f"a run is stopped after this long; default: {workers.USUAL_TIME_LIMIT:g}",
    )
    add(
        "--workers",
        type=_explained(workers.worker_count),
        metavar="N",
        help="processes that make the runs; default: one more than the cores, and at most 5",
    )
    _add_export(parser)
    options = parser.parse_args(arguments)
    if options.command == "export":
        from samplerlab.course.publishing import publish  # It loads NumPy, as a server must not.

        seconds = options.time_limit or _TIME_FOR_A_SLIDER
        raise SystemExit(publish(options.link, options.output, seconds))
    for name, value in (
        (workers.TIME_LIMIT, options.time_limit),
        (workers.WORKERS, options.workers),
    ):
        if value is not None:
            os.environ[name] = str(value)
    workers.pool()  # The first worker loads its libraries while this process loads Streamlit.

    from streamlit.web import cli

    flags = {"--server.port": options.port, "--server.address": options.host}
    given = [f"{flag}={value}" for flag, value in flags.items() if value is not None]
    try:
        cli.main(["run", str(SITE / "app.py"), *given], prog_name="streamlit")
    finally:
        workers.pool().close()


if __name__ == "__main__":
    main()

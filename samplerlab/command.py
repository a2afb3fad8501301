"""The `samplerlab` command."""

import argparse
from collections.abc import Sequence
from pathlib import Path


def app_script() -> Path:
    """app.py: inside the package when that came from a wheel, beside it in a clone."""
    package = Path(__file__).resolve().parent
    packaged = package / "site" / "app.py"
    return packaged if packaged.exists() else package.parent / "app.py"


def _port(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"must be a whole number from 1 to 65535, not {text!r}")
    return int(text)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        prog="samplerlab", description="Show Monte Carlo samplers at work, in the browser."
    )
    parser.add_argument("--port", type=_port, help="default: 8501, or the next one that is free")
    parser.add_argument("--host", help="default: localhost; 0.0.0.0 opens the app to the network")
    options = parser.parse_args(arguments)
    flags = {"--server.port": options.port, "--server.address": options.host}

    from streamlit.web import cli  # slow to import, and not needed for --help

    given = [f"{flag}={value}" for flag, value in flags.items() if value is not None]
    cli.main(["run", str(app_script()), *given], prog_name="streamlit")


if __name__ == "__main__":
    main()

"""Serve the desk on stdio: `python -m tests.blind [--fault SET/NAME]`."""

import argparse
import sys

from .catalog import find
from .server import serve
from .system import System


def main() -> None:
    parser = argparse.ArgumentParser(prog="blind", description="A trading desk that speaks JSON-RPC on stdio.")
    parser.add_argument("--fault", metavar="SET/NAME", help="run with this one seeded fault")
    name = parser.parse_args().fault
    try:
        system = System() if name is None else System(find(name).desk)
    except KeyError:
        parser.error(f"no fault is named {name!r}")
    serve(system, sys.stdin.buffer, sys.stdout.buffer)


if __name__ == "__main__":
    main()

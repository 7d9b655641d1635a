"""Serve one fault of the catalogue on stdio, or the right exchange when none is named."""

import argparse
import json

from clausecheck.protocol.server import serve_stdio

from .catalogue import FAULTS
from .systems import exchange


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tests.faults", description=__doc__)
    parser.add_argument("--fault", metavar="NAME", help="serve this fault from catalogue.py")
    name = parser.parse_args().fault
    if name is not None and name not in FAULTS:
        parser.error(f"no fault is named {name!r}")
    system = exchange() if name is None else FAULTS[name].system()
    serve_stdio(lambda method, params: system(method, json.loads(bytes(params))))


if __name__ == "__main__":
    main()

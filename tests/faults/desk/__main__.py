"""Serve the desk on stdio."""

import argparse
import sys
import time

from .catalogue import FAULTS
from .server import DEFAULT_READINGS, READINGS, Desk, Settings
from .wire import as_month


def reading(text):
    name, _, value = text.partition("=")
    if value not in READINGS.get(name, ()):
        raise ValueError(text)
    return name, value


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.faults.desk", description=__doc__)
    add = parser.add_argument
    add("--fault", metavar="NAME", choices=FAULTS, help="switch on one fault from catalogue.py")
    add("--reading", metavar="NAME=VALUE", type=reading, action="append", default=[], help="hold an open reading")
    add("--core-only", action="store_true", help="offer only the core methods and options")
    add("--months", metavar=("FIRST", "LAST"), nargs=2, type=as_month, default=Settings().months)
    add("--disputed", choices=("open", "closed"), help="take every disputed day one way")
    add("--generous", action="store_true", help="add more aluminum and crude strikes than the minimum")
    add("--numbers", action="store_true", help="answer prices as JSON numbers and instants in UTC")
    add("--delay", metavar="SECONDS", type=float, default=0, help="wait before each reply")
    args = vars(parser.parse_args())
    delay, readings = args.pop("delay"), DEFAULT_READINGS | dict(args.pop("reading"))
    desk = Desk(Settings(readings=readings, **args))
    for line in sys.stdin.buffer:
        if line.strip() and (reply := desk.reply(line)):
            if delay:
                time.sleep(delay)
            sys.stdout.write(reply + "\n")
            sys.stdout.flush()


if __name__ == "__main__":
    main()

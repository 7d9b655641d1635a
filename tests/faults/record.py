"""Find the check that catches each fault, and write `caught_by.toml`. Run it after changing a fault or a check."""

import argparse
import tomllib
from multiprocessing import Pool
from pathlib import Path

import tomli_w

from .catalogue import FAULTS
from .in_process import first_catch, report_of

RECORD = Path(__file__).with_name("caught_by.toml")
HEADER = """\
# The least run that catches each fault, and the most general check that does. `python -m tests.faults.record`
# writes it. `thorough` is --strict --thorough. A fault under `missed` is a known gap, or is no longer asked about.

"""
WHOLE_RUN = "whole run"  # no one check fails it, as when a system mixes two readings


def recorded():
    """Return the run and the check of each fault that is caught, and the names of the rest."""
    record = tomllib.loads(RECORD.read_text(encoding="utf-8"))
    missed = record.pop("missed")
    return {name: (run, check) for run, faults in record.items() for name, check in faults.items()}, missed


def is_caught(fault, run, check):
    if check != WHOLE_RUN:
        return first_catch(fault, run, only=check) == check
    clauses = report_of(fault.system, fault.product, run).clauses
    return any(clause.id == fault.clause and clause.status == "failed" for clause in clauses)


def search(name):
    fault = FAULTS[name]
    for run in ("default", "strict", "thorough"):
        if check := first_catch(fault, run):
            return name, run, check
        if run == "default" and is_caught(fault, run, WHOLE_RUN):
            return name, run, WHOLE_RUN
    return name, None, None


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.faults.record", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="FAULT", help="search again for these alone")
    names = parser.parse_args().names
    found = recorded()[0] if names else {}
    with Pool() as pool:
        in_order = sorted(names or FAULTS, key=lambda name: (FAULTS[name].product, FAULTS[name].clause))
        found |= {name: (run, check) for name, run, check in pool.imap_unordered(search, in_order, chunksize=4)}
    record = {"missed": [], "default": {}, "strict": {}, "thorough": {}}
    for name in sorted(FAULTS):
        run, check = found.get(name, (None, None))
        if run:
            record[run][name] = check
        else:
            record["missed"].append(name)
    RECORD.write_text(HEADER + tomli_w.dumps(record), encoding="utf-8")


if __name__ == "__main__":
    main()

"""Serves the example back office on stdio, with a fault if one is named: python -m tests.faults.lifecycle [FAULT]"""

import argparse
from datetime import date

import msgspec

from clausecheck.protocol.server import serve_stdio
from tests.faults.lifecycle.offices import BOOK_FAULTS
from tests.faults.lifecycle.systems import START, BackOffice, adapter_for

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("fault", nargs="?", choices=BOOK_FAULTS)
parser.add_argument("--date", type=date.fromisoformat, default=START)
parser.add_argument("--without", nargs="+", default=[])
flags = parser.parse_args()
office = BOOK_FAULTS[flags.fault].office(flags.date) if flags.fault else BackOffice(":memory:", flags.date)
call = adapter_for(office, flags.without).call
serve_stdio(lambda method, params: call(method, msgspec.json.decode(params)))

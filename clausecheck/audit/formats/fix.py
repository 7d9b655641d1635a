"""This module reads FIX messages, as in CME's secdef file or a session's log. Each type of message is a table."""

import re
from itertools import groupby
from operator import itemgetter

from clausecheck.audit.formats.lines import line_blocks
from clausecheck.audit.formats.records import Record, Records
from clausecheck.audit.formats.sources import Source

MESSAGE = re.compile(r"(?:^|[\x01|]|\^A)35=\w{1,2}(?:[\x01|]|\^A)", re.MULTILINE)

_TYPES = {"d": "security definitions", "8": "execution reports", "AE": "trade capture reports"}
_SESSION = frozenset("012345A")  # heartbeats and the like, which say nothing of any contract
_NAMES = {
    "15": "Currency",
    "31": "LastPx",
    "32": "LastQty",
    "39": "OrdStatus",
    "44": "Price",
    "55": "Symbol",
    "60": "TransactTime",
    "75": "TradeDate",
    "107": "SecurityDesc",
    "132": "BidPx",
    "133": "OfferPx",
    "150": "ExecType",
    "167": "SecurityType",
    "200": "MaturityMonthYear",
    "201": "PutOrCall",
    "202": "StrikePrice",
    "205": "MaturityDay",
    "231": "ContractMultiplier",
    "270": "MDEntryPx",
    "311": "UnderlyingSymbol",
    "313": "UnderlyingMaturityMonthYear",
    "442": "MultiLegReportingType",
    "461": "CFICode",
    "541": "MaturityDate",
    "555": "NoLegs",
    "730": "SettlPrice",
    "969": "MinPriceIncrement",
    "1146": "MinPriceIncrementAmount",
    "1147": "UnitOfMeasureQty",
    "1150": "TradingReferencePrice",
    "1194": "ExerciseStyle",
    "6937": "Asset",
    "9787": "DisplayFactor",
}
_HEADERS = {tag: f"{name} ({tag})" for tag, name in _NAMES.items()}
_FIELD = re.compile(rf"\x01(35|{'|'.join(_NAMES)})=([^\x01]*)")
_LAST_TRADE = re.compile(r"\x01865=7(?:\x01866=([^\x01]*))?(?:\x011145=([^\x01]*))?(?=\x01|$)")
_EVENT = re.compile(r"\x01866=([^\x01]*)")
_ENVELOPE = re.compile(  # a drop copy sends each message between another's header and checksum
    r"\x0135=n(?:\x01[^\x01]{0,100}){0,30}?\x01213=(?:<\w+>)?(?=8=FIX)"
    r"|(?<=\x0110=[0-9]{3}\x01)(?:</\w+>)?\x01?10=[0-9]{3}\x01?"
)
_NEXT_MESSAGE = re.compile(r"(?<=\x0110=[0-9]{3}\x01)(?=.)")


def read_fix(source: Source, records: Records) -> None:
    name = ""
    for numbers, lines in line_blocks(source):
        found = [(*_message(text), n) for n, line in zip(numbers, lines, strict=True) for text in _split(line)]
        for kind, group in groupby(found, itemgetter(0)):
            _, messages, places = zip(*group, strict=True)
            if not kind:
                for place in places:
                    records.add_broken(name, place, lines[numbers.index(place)], "a FIX message")
            elif kind not in _SESSION:
                name = _TYPES.get(kind, f"messages of type {kind[:10]}")
                records.add(name, places, list(messages))


def _split(line: str) -> list[str]:
    text = "\x01" + (line if "\x01" in line else line.replace("|", "\x01").replace("^A", "\x01")).strip()
    return _NEXT_MESSAGE.split(_ENVELOPE.sub("", text)) if text.count("\x0135=") > 1 else [text]


def _message(text: str) -> tuple[str, Record]:
    tags = dict(_FIELD.findall(text))
    kind = tags.pop("35", "")
    if tags.get("442") == "2":  # a leg's fill repeats the limit of its spread
        tags.pop("44", None)
    record = dict(zip(map(_HEADERS.__getitem__, tags), tags.values(), strict=True))
    if event := _LAST_TRADE.search(text):
        # Older files split the instant into a date and a time of day in milliseconds, without leading zeros.
        day, clock = event.groups("")
        split = day and clock.isdecimal() and len(clock) <= 9
        record["Last trading day (865=7)"] = day + clock.zfill(9) if split else clock if len(clock) > 12 else day
    elif event := _EVENT.search(text):  # other senders number their events otherwise
        record["EventDate (866)"] = event[1]
    return kind, record

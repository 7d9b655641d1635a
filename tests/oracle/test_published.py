import csv

import oracle
from clausecheck.reference.answers import Oracle
from oracle import Month, exchange_calendar
from tests.support import RULEBOOK, SHARED, needs_shared


@needs_shared
def test_the_oracle_agrees_with_every_undisputed_published_date():
    with (SHARED / "published" / "dates.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if not row["differs_because"]]

    def computed(row):
        chapter = getattr(oracle, row["product"])
        rule = chapter.expiry if row["kind"] == "option" else chapter.futures_last_trade
        return str(rule(Month.parse(row["month"]), exchange_calendar(row["product"])))

    assert len(rows) == 687
    assert [row for row in rows if computed(row) != row["date"]] == []


@needs_shared
def test_the_oracle_agrees_with_every_date_for_each_product_by_its_own_code():
    products = {code: name for name, chapter in RULEBOOK.chapters.items() for code in chapter.codes.option}
    products |= {"6M": "eurusd", "6N": "eurusd"}  # evidence for the FX rule only
    with (SHARED / "published" / "more_dates.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    with (SHARED / "published" / "dates.csv").open(encoding="utf-8") as file:
        sisters = [row for row in csv.DictReader(file) if row["code"] in ("OG", "SO") and row["grade"] == "exchange"]

    def agrees(row):
        about = {"product": products[row["code"]], "month": row["month"]}
        future = Oracle(RULEBOOK).call("underlying", about).month
        return str(Oracle(RULEBOOK).call("expiry", about).date) == row["date"] and row.get("underlying_month") in (
            None,
            "",
            future,
        )

    assert (len(rows), len(sisters) > 15) == (279, True)
    assert [row for row in rows + sisters if not agrees(row)] == []

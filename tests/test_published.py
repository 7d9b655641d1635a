import csv

import oracle
from oracle import Month, exchange_calendar
from tests.support import SHARED, needs_shared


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

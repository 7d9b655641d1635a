"""The blind sets count only while each fault is wrong by its worked example, and the system behind them is right."""

import pytest

from tests.blind.catalog import SETS, faults_of, find
from tests.blind.check import shown_wrong
from tests.blind.system import System
from tests.certify.test_generated import failures


def test_every_blind_fault_is_shown_wrong_by_its_example():
    names = {name for each in SETS for name in faults_of(each)}
    assert len(names) == 1152
    assert [name for name in names if not shown_wrong(name)] == []


# One of each kind that several writers thought of, and that a quick run's generated requests seldom meet.
RECURRING = [
    "ninth/aluminum-lower-trigger-uses-increment-above",
    "ninth/crude-negative-tie-rounded-toward-zero",
    "ninth/crude-freeze-counts-holidays-as-days",
    "ninth/crude-unused-daily-cap-carried-over",
    "ninth/crude-backlog-drains-through-freeze",
    "ninth/copper-moved-expiry-lingers-for-notices",
    "tenth/crude-dollar-price-taken-for-cabinet",
    "tenth/audjpy-supplied-fourth-of-july-observed",
    "eleventh/aluminum-buyer-pays-on-bank-days",
    "eleventh/audjpy-date-keys-without-padding",
    "eleventh/crude-gap-measured-by-seconds-field",
    "twelfth/aluminum-freeze-kept-inside-expiry-month",
    "twelfth/gsci-calendar-known-by-size-and-ends",
    "twelfth/crude-tie-tipped-by-reciprocal",
    "twelfth/crude-usual-looking-override-dropped",
    "twelfth/copper-cancellation-removes-one-copy",
    "twelfth/audjpy-future-left-out-gets-stored-date",
    "twelfth/audjpy-at-the-money-by-relative-tolerance",
    "fourteenth/crude-position-key-without-separator",
    "fourteenth/gsci-drawn-page-by-page",
    "fourteenth/copper-changes-run-together-in-cache-key",
    "fifteenth/crude-later-batch-replaces-the-total",
    "sixteenth/gsci-member-and-strike-run-together",
    "fifteenth/audjpy-last-contract-never-spared",
    "fifteenth/audjpy-last-full-block-unmarked",
    "fifteenth/aluminum-shared-resumption-counts-once",
    "fifteenth/aluminum-early-notice-meets-both-calendars",
    "sixteenth/aluminum-outcome-knows-one-years-holidays",
    "sixteenth/audjpy-holder-decides-at-the-money",
    "sixteenth/audjpy-names-share-a-ticket",
    "seventeenth/crude-moved-future-keeps-old-years-holidays",
    "eighteenth/aluminum-bare-strike-is-cents",
]


@pytest.mark.parametrize("name", RECURRING)
def test_a_quick_run_finds_a_recurring_kind_of_fault(name):
    fault = find(name)
    found = failures(System(fault.desk).answer, [fault.clause], quick=True)
    assert fault.clause in {failure.clause for failure in found}

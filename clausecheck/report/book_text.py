"""These are the words for what a system that keeps a book did wrong, and for how far its history went."""

from clausecheck.base.text import counted
from clausecheck.report.model import BookRun

OFFERED = "The system keeps a book, and nothing was booked. On a test instance, --lifecycle tests that too."

BOOK_SYMPTOMS = {
    "next-date": "An end of day does not move to the next business day",
    "month-stays": "A month is delisted before its expiry",
    "month-goes": "A month is still listed after its expiry",
    "strikes-match": "Puts and calls have different strikes",
    "strikes-on-grid": "A strike is listed off the grid",
    "strikes-stay": "A strike is removed",
    "strikes-required": "A strike that the chapter calls for is not listed",
    "strikes-required-refused": "A trade is refused in a strike that the chapter calls for",
    "strikes-nearest": "A later month lists strikes that belong to the nearest month",
    "strikes-frozen": "A strike is added in a month's last days",
    "trade-price": "A trade is booked at an invalid price",
    "trade-price-refused": "A trade at a valid price is refused",
    "trade-strike": "A trade is booked in a strike that is not listed",
    "trade-month": "A trade is booked in a month that has expired or is not listed",
    "last-day": "A trade is booked after trading has ended on expiry day",
    "last-day-refused": "A trade is refused while the month still trades on expiry day",
    "netting": "Positions are not the net of the trades",
    "premium": "The premium is wrong, or late",
    "notice-time": "A notice of exercise is taken at a time that the chapter forbids",
    "notice-time-refused": "A valid notice of exercise is refused",
    "notice-size": "A notice is taken for more contracts than the account is long",
    "notice-expired": "A notice of exercise is taken after expiry",
    "exercise": "An exercise does not take the options from their holder",
    "assignment": "An exercise is not assigned in full, with one future for each side at the strike",
    "underlying": "An exercise books futures of the wrong month",
    "expiry-clears": "Options are still held after their expiry",
    "expiry-outcome": "An option is wrongly exercised or abandoned at expiry",
    "instruction": "A contrary instruction has the wrong effect",
    "instruction-refused": "A timely contrary instruction is refused",
    "stated": "The book is not as a scenario states",
}


def book_note(run: BookRun) -> str:
    history = f"from {run.first_day} to {run.last_day}" if run.first_day else "that did not begin"
    lacking = f" Not declared, and so not tested: {', '.join(run.lacking)}." if run.lacking else ""
    products, calls = ", ".join(run.products), counted(run.calls, "call")
    return f"Lifecycle: a history of {products} {history}, and {calls} in all.{lacking}"

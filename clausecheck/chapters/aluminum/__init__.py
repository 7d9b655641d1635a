"""This module declares COMEX aluminum options, a proposal whose rules are numbered XX."""

from datetime import datetime
from decimal import Decimal

from clausecheck.chapters.aluminum.strikes import STRIKES, require_one_grid
from clausecheck.parts import Assignment, Chapter, Codes, Expiry, MarketRange, Notice, Tick, Underlying
from clausecheck.parts.dates import counted_back
from clausecheck.parts.prices import NoLimit
from clausecheck.parts.rule import Case, Rule
from clausecheck.protocol import further_messages as wire
from clausecheck.protocol.values import Json
from oracle import aluminum
from oracle.calendar import NEW_YORK


def may_trade(case: Case) -> object:
    return case.call(aluminum.may_trade, instant=case.request.at, futures_halts=case.request.futures_halts or ())


def outside_futures_hours(at: datetime, futures_hours: list[wire.Interval]) -> str:
    return "" if any(each.start <= at < each.end for each in futures_hours) else "XX.04 sets no hours of trading"


def premium_due(case: Case, price: Decimal, contracts: int) -> wire.PremiumDue:
    if (premium := case.call(aluminum.premium)) is None:
        raise ValueError(f"{price} is not a price at which aluminum options trade")
    return wire.PremiumDue(
        buyer_pays=premium * contracts,
        pay_by=case.call(aluminum.premium_due, clock=case.request.payment_time),
        writer_receives=premium * contracts,
        receive_by=case.call(aluminum.premium_due, clock=case.request.close_of_business),
    )


def allocation(case: Case) -> wire.Allocation:
    day = case.request.exercised_on
    notified = case.call(aluminum.members_notified_on, allocated_on=day)
    return wire.Allocation(allocated_on=day, members_notified_on=notified)


def grantor_notice(case: Case) -> wire.GrantorNotice:
    before = case.call(aluminum.notify_grantor_before)
    return wire.GrantorNotice(notify=before is not None, before=before)


def _form(case: Case) -> Json:
    form: aluminum.Form = case.call(aluminum.form)
    return form._asdict() | {"delivery_month": str(form.delivery_month)}


def option_form(case: Case) -> wire.OptionForm:
    return wire.OptionForm(**_form(case), exercisable_until=case.call(aluminum.exercisable_until))


CHAPTER = Chapter(
    "aluminum",
    zone=NEW_YORK,
    rules=aluminum,
    codes=Codes(option=("OA",), names=("aluminium",)),
    strikes=("0.80", "0.38", "1.25"),
    market=MarketRange("0.04", "200"),  # it has traded from about 0.40 to 2 dollars a pound
    limits={
        **dict.fromkeys(("low_increment", "middle_increment", "high_increment"), (Decimal("0.001"), None)),
        "strikes_a_side": (0, 100),
        "expiry_days": (1, 60),  # it counts back from the 1st, which may be closed
    },
    check_terms=require_one_grid,
    parts=[
        STRIKES,
        Tick("XX.03", aluminum.premium, cabinet=True),
        NoLimit("XX.04", aluminum.within_limits),
        Rule("XX.04", may_trade, method="may_trade", options=("futures_halts",), unjudged=outside_futures_hours),
        Rule("XX.05(A)", premium_due, method="premium_due", also=("XX.05(B)",)),
        Expiry("XX.06(A)", aluminum.expiry, explain=counted_back, days_after=8, fewest_days=4),
        Rule("XX.06(B)", aluminum.exercised, method="expiry_outcome"),
        Notice(
            "XX.07(A)",
            aluminum.notice_effective,
            options=("account",),
            deadline=lambda terms, on_expiry_day: terms.expiry_day_deadline if on_expiry_day else terms.notice_deadline,
        ),
        Rule("XX.07(C)", allocation, method="allocation"),
        Rule("XX.07(D)", grantor_notice, method="grantor_notice"),
        Rule("XX.07(E)", lambda case: wire.NoticeForm(**_form(case)), method="notice_form", also=("XX.07(F)",)),
        Rule("XX.07(G)", aluminum.notice_transferable, method="transfer_notice"),
        Underlying("XX.07(G)", aluminum.underlying),
        Assignment("XX.07(G)"),
        Rule("XX.08", option_form, method="option_form"),
    ],
)

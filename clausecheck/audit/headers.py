"""This module works out from a column's header what the column holds."""

import re
from collections.abc import Sequence
from functools import lru_cache

# Any one of these can tell a row's product.
IDENTIFYING = ("product", "symbol", "description")
NAMING = (*IDENTIFYING, "month", "year", "kind", "right", "cfi")
# These are the same in every row of a contract.
OF_THE_CONTRACT = ("expiry", "underlying", "underlying_expiry", "style", "multiplier", "tick", "tick_value", "currency")
# Every column that holds one of these is judged, however many there are.
TERMS = (*OF_THE_CONTRACT, "strike", "price", "average_price", "quote")
# It looks like a term, but no check can judge it.
UNJUDGED = "unjudged"
# It may say that a row is a weekly option, or no trade.
REMARK = "remark"
OTHER = "other"
BENEATH = r"underl\w*|undl\w*|deliverable"  # in a header that may name the future

_SETTLEMENT = "settlement settlementprice settle settleprice futuressettlement underlyingsettlement finalsettlement"

# The headers known for each role, the most telling first, without case, spaces or punctuation.
NAMES = {
    "product": "tradingclass product productcode productsymbol optionroot root rootsymbol asset commodity "
    "commoditycode productname code",
    "symbol": "rawsymbol localsymbol symbol globexsymbol optionsymbol contractsymbol contractcode ticker contract "
    "instrument globexcode security",
    "description": "",
    "month": "month contractmonth optionmonth maturitymonthyear monthyear mmy contractperiod maturitymonth "
    "deliverymonth expirymonth expirationmonth period",
    "year": "year contractyear maturityyear",
    "kind": "kind instrumentclass securitytype sectype instrumenttype contracttype producttype assetcategory type",
    "right": "right putcall callput putorcall callorput optiontype optionright cp pc",
    "cfi": "cfi cficode",
    "strike": "strike strikeprice exerciseprice strikepx",
    "expiry": "optionexpiry optionexpiration expiry expirydate expiration expirationdate lasttradedate lasttradingday "
    "lasttradingdate lasttradeday expdate expires lasttrade ltd maturitydate",
    "expiry_time": "",
    "time_zone": "timezone timezoneid tz zone",
    "underlying": "underlying underlyingmonth underlyingsymbol underlyingcontract underlyingfuture "
    "underlyingfutures futuresmonth futuremonth exercisesinto deliversinto",
    "underlying_code": "",
    "underlying_expiry": "",
    "style": "style exercisestyle optionstyle exercisetype",
    "multiplier": "multiplier mult contractmultiplier contractsize contractunit pointvalue",
    "tick": "tick ticksize mintick minimumtick priceincrement minpriceincrement",
    "tick_factor": "",
    "tick_value": "tickvalue tickamount",
    "currency": "currency ccy tradecurrency quotecurrency",
    "price": "price tradeprice fillprice executionprice execprice optionprice lastpx px fill",
    "average_price": "averageprice avgprice avgpx",
    "quote": "bid ask last",
    "both_liquidate": "bothliquidate bothliquidating liquidating liquidation liquidate",
    "quantity": "quantity qty lots contracts lastqty fillqty filledqty execqty tradeqty size",
    "premium": "premiumpercontract premium premiumamount",
    "total_premium": "totalpremium premiumtotal grosspremium",
    "exercised": "exercised outcome autoexercised exercisestatus exercise",
    "settlement": f"fixing fixingprice {_SETTLEMENT} underlyingprice futuresprice",
    "contrary_at": "contraryat contraryinstructionat contraryinstruction contrary",
    "aud_usd": "audusd",
    "jpy_usd": "jpyusd",
    "date": "date tradedate asof asofdate businessdate tradetime datetime timestamp tsevent tsrecv transacttime",
}
_BY_NAME = {name: (role, rank) for role, names in NAMES.items() for rank, name in enumerate(names.split())}

_EXPIRY = r"exp|expy|expir\w*|matur\w*|mat|ltd|lt date|termination|(last|final) (trad\w*|trd)|stops trading"
_CONTRACT = "contract|contr|cntr|ctr|delivery|option|opt"
_TRADE_WORDS = r"trade|traded|trd|t|exec\w*|fill\w*|transact\w*|deal|activity"
_PRICE = "prices?|px|prc|pr"
_CONVERTED = "eur|gbp|chf|cad|sgd|hkd|cny|inr|sek|nok|dkk|base"  # no chapter quotes in these
_ANOTHER = "underl\\w*|undl\\w*|und|ul|legs?|futures?|fut"
_NAMING_WORDS = "symbol|sym|ticker|contract|month|mmy|futures?|security|name|period( code)?"
_NO_VALUE = (
    "type|typ|id|ids|conid|flag|indicator|status|method|meth|source|src|code|unit|uom|precision|decimals|format|count|rule|"
    "exch|exchange|days|to|until|is|has|factor|ratio|size|sz|ct|qty|volume|change|chg|pct|percent|iv|vol|volatility"
)

# A header's words have the first role whose pattern they hold, unless they also hold one of its exceptions.
_WORDS = [
    (OTHER, r"comm\w*sions?|comm|fees?|tax\w*|pnl|p l|margin|balance|delta|gamma|theta|vega|interest|oi", ""),
    (
        OTHER,
        "brokerage|(fx|exchange) rate|value date|entered|modified|rho|moneyness|intrinsic|extrinsic|market value",
        _PRICE,
    ),
    (OTHER, r"(account|base|cash|report\w*|settl\w*|strike|home|local|functional).* (currency|ccy|crncy)", ""),
    (UNJUDGED, rf"dte|tte|days (left|remaining)|(days|time|years) (.* )?({_EXPIRY})|({_EXPIRY}) (in )?days", ""),
    ("underlying_expiry", rf"({_ANOTHER}) (.* )?({_EXPIRY})", f"{_NO_VALUE}|{_PRICE}|legs?|time"),
    (UNJUDGED, rf"({_ANOTHER}) (.* )?({_EXPIRY}|{_PRICE}|settle\w*|last|close|mult\w*|strike|tick)", _NO_VALUE),
    ("underlying", rf"({_ANOTHER})( ?({_NAMING_WORDS}))*$", "legs?"),
    (OTHER, r"underl\w*|undl\w*|legs?", ""),
    ("currency", "currency|ccy|crncy|curr", "rate|fx|amount|amt|value|qty"),
    ("style", r"exer\w* (style|typ\w*)", ""),
    (REMARK, rf"({_EXPIRY}) (type|cycle|style|frequency|week)|week\w*", ""),
    ("expiry", _EXPIRY, f"{_NO_VALUE}|{_PRICE}|year|expired|order|gtd|in"),
    (
        UNJUDGED,
        r"(strike|strk|stk) (interval|increment|step)|tick (value|val|amount|amt)|increment amount|per tick",
        "",
    ),
    ("strike", r"strike|strikes|strk|stk|(exercise|exer) (price|px)", f"{_NO_VALUE}|mult\\w*"),
    ("multiplier", r"mult|multiplier|(contract|cont) (size|sz|unit)|point value", "unit$|price|strike"),
    ("tick", r"tick|(price|px) (increment|incr|step)", "direction|rule|type|id|count"),
    ("tick", r"min\w* (price |px )?(move|fluctuation|variation|change)", ""),
    ("right", r"put (or )?call|call (or )?put|(option|opt) (kind|type|right)", "ratio"),
    ("average_price", rf"(avg|average|vwap) (\w+ )*({_PRICE})|({_PRICE}) (avg|average)|vwap", _NO_VALUE),
    ("average_price", rf"^(open|opening|entry|purchase) ({_PRICE})$", ""),  # of a position
    (UNJUDGED, "(avg|average|unit) cost|cost per|break ?even|adj(usted)? close", ""),
    (OTHER, r"^(net )?pos(ition)?s?$|(post|book)(ing|ed)? (date|dt|on)", ""),
    (
        UNJUDGED,
        rf"^spot$|mark|mid|midpoint|theo\w*|(cost|net|fair|model|market|mkt|high limit|low limit) ({_PRICE})",
        _NO_VALUE,
    ),
    ("price", rf"(trade|trd|t|fill\w*|exec\w*|deal|done) ({_PRICE})", _NO_VALUE),
    ("price", rf"^unit ({_PRICE})$|^({_PRICE}) per (unit|bbl|barrel|lb|pound)$", ""),
    ("premium", "prem(ium)? (amt|amount|value|total|paid)|(total|gross) prem(ium)?", "net|base|local|id"),
    (
        "quote",
        rf"{_PRICE}|bid|ask|offer|settle|prem|premium",
        rf"{_NO_VALUE}|date|dt|time|total|net|gross|amount|mult\w*",
    ),
    ("quote", r"^((prev\w*|prior|day|daily|calls?|puts?) )?(open|high|low|close|last|latest|settlement)$", ""),
    ("date", rf"({_TRADE_WORDS}) (date|dt|time|at|on|ts|timestamp)|^time$|^executed", "first|orig\\w*"),
    ("symbol", "symbol|sym|ticker|ric", "type|id"),
    ("month", rf"({_CONTRACT}) (month|mth|mon|mo)", ""),
    ("year", rf"({_CONTRACT}) (year|yr)", ""),
    (REMARK, r"class|group|root|series|cycle|frequency|type|kind|desc\w*|name|product|codes?|notes?|remarks?", ""),
    (REMARK, "action|event|activity|status|comments?|memo|category|side|buy sell|contract|instrument|security", ""),
    (
        OTHER,
        rf"{_NO_VALUE}|mult\w*|account|first|activation|list\w*|deliv\w*|settl\w*|notice|position|holding|report\w*|creat\w*|updat\w*",
        "",
    ),
]

# A vague header takes another role beside a telling one: an order's limit, a position's mark, and an order's last day.
_BESIDE = [
    ("^price$", rf"(fill\w*|exec\w*) ({_PRICE})", "", "quote"),
    (
        "^price$",
        r"^(net |open )?positions?$|prior mtm|unreali[sz]ed",
        f"side|buy sell|action|^({_TRADE_WORDS})",
        "average_price",
    ),
    ("^expire (date|time)", "tif|time in force", "", UNJUDGED),
]

_PUNCTUATION = re.compile(r"[\W_]")
_REMARK = re.compile(r"\s*[(\[][^()\[\]]{0,40}[)\]]\s*$")
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[^\W\d_]+")
# As in EXPDT and UNDLYEXCH.
_RUN_ON = re.compile(r"(?<=\w)(?<!up)(?=(?:date|dt|price|prc|px|close)\b)|(?:(?<=\bundly)|(?<=\bunderlying))(?=\w\w)")
_CENTS = re.compile(r"¢|\bc ?/|\bUS[Xcd]\b")
_PER_UNIT = re.compile(r"(?:/|per) ?(?:lb|pound|bbl|barrel|oz|ounce|unit)", re.IGNORECASE)
_SCALED = re.compile(r"000s?\b|thousands|millions|[$( ](?:k|m|mm|mn)\)", re.IGNORECASE)
_WRAPPED = ("value", "amount", "date", "raw")  # as in price.amount
_GUESSED = 1_000
_MAX_CHARACTERS = 300


def plain(header: str) -> str:
    return header.casefold() if header.isalnum() or not header else _PUNCTUATION.sub("", header.casefold())


def spellings(header: str) -> list[str]:
    """Return a header whole, without a remark such as "(USD)", and without each parent of a nested field."""
    parts = _REMARK.sub("", header := header[-_MAX_CHARACTERS:]).split(".")
    return list(dict.fromkeys([plain(header), *(plain("".join(parts[start:])) for start in range(len(parts)))]))


def words(header: str) -> str:
    return _RUN_ON.sub(" ", " ".join(_WORD.findall(header[-_MAX_CHARACTERS:])).lower())


def holds(pattern: str, header: str) -> bool:
    return bool(re.search(rf"\b(?:{pattern})\b", words(header)))


def says_cents(header: str) -> bool:
    return holds("cents?|cts", header) or bool(_CENTS.search(header))


def is_of_another(name: str) -> bool:
    """Return whether a name is about the underlying or a leg, and not the row's own contract."""
    return holds(_ANOTHER, name)


@lru_cache(maxsize=8192)
def role_of(header: str) -> tuple[str, int]:
    """Return a header's role, or "" if it is unknown, with a rank that is lowest for the most reliable name."""
    parent, _, own = header.rpartition(".") if re.search(r"[\w\]]{2}\.[^\W\d]", header) else ("", "", header)
    if plain(own) in _WRAPPED and parent and (outer := role_of(parent))[0] in TERMS:
        return outer
    if plain(own) in ("year", "month", "day", "time") and plain(parent).startswith("expir"):
        return "expiry", _GUESSED  # or a part of one
    if plain(header) in _BY_NAME:  # R writes a space as a dot
        parent, own = "", header
    if is_of_another(parent := parent.rpartition(".")[2]):
        own = f"{'leg' if holds('legs?', parent) else 'underlying'} {own}"
    elif parent and holds("currency|ccy", own) and role_of(f"{parent} currency")[0] != "currency":  # as that of a fee
        return OTHER, _GUESSED
    if holds(f"{_PRICE}|prem|premium", own) and (holds(_CONVERTED, own) or _SCALED.search(own)):
        return UNJUDGED, _GUESSED
    unremarked = plain(_REMARK.sub("", own[-_MAX_CHARACTERS:]))
    if unremarked == "premium" and _PER_UNIT.search(own):
        return "price", _GUESSED - 1
    for name in (plain(own), unremarked):
        if name in _BY_NAME:
            return _BY_NAME[name][0], _BY_NAME[name][1] + 100 * bool(parent)
    fitting = (role for role, pattern, unless in _WORDS if holds(pattern, own) and not (unless and holds(unless, own)))
    return next(fitting, ""), _GUESSED


def role_among(header: str, others: Sequence[str]) -> str:
    def has(pattern: str) -> bool:
        return bool(pattern) and any(holds(pattern, other) for other in others)

    beside = (role for own, other, unless, role in _BESIDE if holds(own, header) and has(other) and not has(unless))
    return next(beside, role_of(header)[0])


def is_guess(rank: int) -> bool:
    return rank >= _GUESSED


def names_a_term(header: str) -> bool:
    """Return whether a header names a contract or one of its terms."""
    return role_of(header)[0] in ("product", "symbol", "month", "right", *TERMS) or plain(header) in ("call", "put")


def base(role: str) -> str:
    """Return a role without its number. A second expiry column has the role "expiry 2"."""
    return role.partition(" ")[0]

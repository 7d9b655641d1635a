"""The example back office and its adapter, joined in this process without HTTP."""

from datetime import date
from functools import partial

from adapter import PRODUCTS, Adapter
from office import BackOffice
from server import respond

from clausecheck.lifecycle.player import BookResults, Player
from clausecheck.lifecycle.script import DEFAULT_DAYS, play_history
from clausecheck.lifecycle.system import BookSystem
from clausecheck.parts.rule import FIRST_MONTH, LAST_MONTH
from clausecheck.protocol.transport.connection import Connection
from clausecheck.protocol.transport.target import Target
from clausecheck.reference.answers import Oracle
from clausecheck.reference.book_rules import BookRules
from clausecheck.reference.rulebook import built_in_rulebook

START = date(2027, 1, 4)


def adapter_for(office=None, without=()):
    return Adapter(partial(respond, office or BackOffice(":memory:", START)), without)


def connect(call):
    """Return a connection to a function that takes a method and its parameters."""
    return Connection(Target(), oracle=call)


def play(call, products=PRODUCTS, days=DEFAULT_DAYS, last_month=LAST_MONTH):
    """Play a history from the system's own date, and return its results."""
    system, oracle = BookSystem(connect(call)), Oracle(built_in_rulebook())
    player = Player(system, [BookRules(oracle, name) for name in products], (FIRST_MONTH, last_month), BookResults())
    play_history(player, system.ask("book_date").date, seed=1, days=days)
    return player.results

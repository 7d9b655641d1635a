"""The example back office and its adapter, joined in this process without HTTP."""

from datetime import date
from functools import partial

from adapter import Adapter
from office import BackOffice
from server import respond

from clausecheck.protocol.transport.connection import Connection
from clausecheck.protocol.transport.target import Target

START = date(2027, 1, 4)


def adapter_for(office=None, without=()):
    return Adapter(partial(respond, office or BackOffice(":memory:", START)), without)


def connect(call):
    """Return a connection to a function that takes a method and its parameters."""
    return Connection(Target(), oracle=call)

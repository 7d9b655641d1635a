"""These errors reach a user as a message, never as a traceback."""


class UserError(Exception):
    """The check could not be made. The message names the cause and the place; the exit status is 2."""


class Unsupported(Exception):
    """The request is outside what the system supports (JSON-RPC error -32001)."""


class InvalidParams(Exception):
    """The request makes no sense (JSON-RPC error -32602)."""


class UnknownMethod(Exception):
    """The system does not offer the method (JSON-RPC error -32601)."""

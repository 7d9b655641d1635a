"""clausecheck schema"""


def schema() -> None:
    """Print the adapter protocol as an OpenRPC document."""
    from clausecheck.protocol.openrpc import openrpc_text

    print(openrpc_text(), end="")

"""Inspects the types of a message's fields, as msgspec describes them."""

from msgspec import inspect as types


def bare(kind: types.Type) -> types.Type:
    """Return the type without its metadata, and for a union its first member."""
    if isinstance(kind, types.Metadata | types.UnionType):
        return bare(kind.type if isinstance(kind, types.Metadata) else kind.types[0])
    return kind

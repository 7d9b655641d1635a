"""This module has the template environment behind every HTML page. Whatever a template prints stays text."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from clausecheck.base.text import counted, one_line, printable


def _as_text(value: object) -> object:
    return value if isinstance(value, Markup) else printable(str(value))


@cache
def environment() -> Environment:
    pages = Environment(
        loader=PackageLoader("clausecheck.report"),
        autoescape=True,
        finalize=_as_text,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    pages.filters.update(counted=counted, one_line=one_line, thousands="{:,}".format)
    return pages

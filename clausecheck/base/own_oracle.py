"""Keeps our package `oracle` apart from a user's module of that name."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path

_OURS = Path(__file__).resolve().parents[2] / "oracle" / "__init__.py"


def _take_out() -> dict[str, object]:
    return {name: sys.modules.pop(name) for name in list(sys.modules) if name.partition(".")[0] == "oracle"}


@contextmanager
def own_oracle() -> Iterator[None]:
    """Make `import oracle` give our package inside the block, and what it gave before afterwards."""
    found, spec = find_spec("oracle"), spec_from_file_location("oracle", _OURS)
    if not (spec and spec.loader) or (found and found.origin and Path(found.origin).resolve() == _OURS):
        yield
        return
    theirs = _take_out()
    sys.modules["oracle"] = module_from_spec(spec)
    try:
        spec.loader.exec_module(sys.modules["oracle"])
        yield
    finally:
        _take_out()
        sys.modules.update(theirs)  # type: ignore[arg-type]

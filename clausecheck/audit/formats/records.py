"""This module makes sheets of records that name their own fields.

Writers leave out empty fields and mix kinds of record, so the columns are only known at the end. The file is parsed
once, and its records wait by column in a temporary file that has no name.
"""

import marshal
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import chain, groupby, repeat, zip_longest
from operator import itemgetter
from typing import IO, Any

from clausecheck.audit.formats.column import Column
from clausecheck.audit.formats.sheet import (
    BULK_ROWS,
    MAX_COLUMNS,
    MAX_TABLES,
    MIN_BULK_BYTES,
    Batch,
    BrokenRow,
    ColumnarRows,
    InputSheet,
    Row,
    refuse_over,
    text_of,
)

MAX_CELLS = 200_000_000

Record = dict[str, Any]

_HELD_CELLS = 10_000
_BULK_BYTES = 2**23
_BROKEN = "\0"  # the key of what is no record


@dataclass
class _Kind:
    keys: dict[str, None] = field(default_factory=dict)
    stored: list[tuple[int, int, bool]] = field(default_factory=list)  # offset, size, and whether any row is broken
    numbers: list[int] = field(default_factory=list)
    held: list[Record] = field(default_factory=list)
    count: int = 0


class Records:
    def __init__(self, store: IO[bytes]) -> None:
        self._store, self._cells, self._held = store, 0, 0
        self._kinds = defaultdict[str, _Kind](_Kind)

    def add(self, name: str, numbers: Sequence[int] | None, records: list[Record]) -> None:
        """Add records. Without `numbers`, the records of each name are counted from 1."""
        kind = self._kinds[name]
        kind.numbers += numbers or range(kind.count + 1, kind.count + 1 + len(records))
        kind.held += records
        kind.count += len(records)
        self._held += len(records) + sum(map(len, records))
        if self._held > _HELD_CELLS:
            self.flush()

    def add_broken(self, name: str, number: int, text: str, expected: str) -> None:
        self.add(name, [number], [{_BROKEN: (text[:500], expected)}])

    def flush(self) -> None:
        refuse_over(len(self._kinds), MAX_TABLES, "kinds of record")
        for kind in self._kinds.values():
            if kind.held:
                columns = {key: _packed(column) for key, column in self._by_key(kind)}
                size = self._store.write(marshal.dumps((kind.numbers, columns)))
                kind.stored.append((self._store.tell() - size, size, _BROKEN in columns))
                kind.numbers, kind.held = [], []
        self._held = 0

    def _by_key(self, kind: _Kind) -> Iterator[tuple[str, Any]]:
        records = kind.held
        keys, alike = dict.fromkeys(records[0]), None
        if len(keys) > 1 and set(map(len, records)) == {len(keys)}:
            try:
                alike = zip(*map(itemgetter(*keys), records), strict=True)
            except KeyError:
                alike = None
        if alike is None:
            keys = dict.fromkeys(chain.from_iterable(records))
        kind.keys |= keys
        self._cells += len(keys) * len(records)
        refuse_over(len(kind.keys), MAX_COLUMNS, "different keys")
        refuse_over(self._cells, MAX_CELLS, "cells; split it")
        return zip(keys, alike or (list(map(dict.get, records, repeat(key))) for key in keys), strict=True)

    def sheets(self, format: str) -> Iterator[InputSheet]:
        self.flush()
        for name, kind in self._kinds.items():
            keys = [key for key in kind.keys if key != _BROKEN]
            yield InputSheet(format, partial(self._batches, kind, keys), name, keys=keys)

    def _batches(self, kind: _Kind, keys: Row) -> Iterator[Batch]:
        in_bulk, done = sum(size for _, size, _ in kind.stored) > MIN_BULK_BYTES, 0
        for run in _runs(kind.stored, _BULK_BYTES if in_bulk else 0):
            parts = [self._load(offset, size) for offset, size, _ in run]
            numbers = list(chain.from_iterable(numbers for numbers, _ in parts))
            rows: Sequence[Row] = ColumnarRows(range(len(numbers)), len(keys), _fetcher(parts, keys, bool(run[1:])))
            if broken := parts[0][1].get(_BROKEN):
                rows = [BrokenRow(*why) if why else row for why, row in zip_longest(marshal.loads(broken), rows)]
            yield from Batch(numbers, rows, (done := done + len(run)) / len(kind.stored)).parts(BULK_ROWS)

    def _load(self, offset: int, size: int) -> Any:
        self._store.seek(offset)
        return marshal.loads(self._store.read(size))


def _packed(values: Sequence[Any]) -> str | bytes:
    """Pack a column. Texts are quickest joined, and other values become text only if their column is asked for."""
    with suppress(TypeError):
        if (text := "\0".join(values)).count("\0") < len(values):
            return text
    return marshal.dumps(tuple(values))


def _joined(packed: str | bytes) -> str:
    if isinstance(packed, str):
        return packed
    values = marshal.loads(packed)
    texts = list(map(str if set(map(type, values)) == {int} else text_of, values))
    return text if isinstance(text := _packed(texts), str) else "\0".join(it.replace("\0", "\ufffd") for it in texts)


def _runs(stored: list[tuple[int, int, bool]], most_bytes: int) -> Iterator[list[tuple[int, int, bool]]]:
    """Yield groups of stored batches. The first stands alone, to be sampled, and so does any with a broken row."""
    yield stored[:1]
    for broken, group in groupby(stored[1:], itemgetter(2)):
        batches = list(group)
        step = 1 if broken else max(1, most_bytes // max(size for _, size, _ in batches))
        yield from (batches[start : start + step] for start in range(0, len(batches), step))


def _fetcher(parts: list[Any], keys: Row, in_bulk: bool) -> Callable[[int, slice], Column[str]]:
    @cache
    def whole(key: str) -> Callable[[slice], Column[str]]:
        text = "\0".join(_joined(columns.get(key, "\0" * (len(numbers) - 1))) for numbers, columns in parts)
        if in_bulk:
            from clausecheck.audit.formats.vector import parted

            return parted(text)
        cells = text.split("\0")
        return lambda rows: Column(cells[rows])

    return lambda index, rows: whole(keys[index])(rows)

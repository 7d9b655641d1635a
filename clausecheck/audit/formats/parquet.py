"""This module reads Parquet. Texts stay in Arrow's buffers, and each other distinct value becomes text once."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from clausecheck.audit.formats.binary import MAX_METADATA_BYTES, extra, reading
from clausecheck.audit.formats.column import Column
from clausecheck.audit.formats.records import MAX_CELLS
from clausecheck.audit.formats.sheet import (
    BULK_ROWS,
    MAX_COLUMNS,
    Batch,
    ColumnarRows,
    InputSheet,
    refuse_over,
    text_of,
)
from clausecheck.audit.formats.sources import MAX_UNPACKED_BYTES, Source
from clausecheck.audit.formats.vector import PADDING, Array, coded, texts
from clausecheck.base.errors import UserError
from clausecheck.base.text import one_line

MAX_CHUNK_BYTES = 128 * 2**20

_BATCH_CELLS = 2**20
_TEXTS = ("string", "large_string")
_DAMAGED = "the Parquet data is damaged"


def parquet(source: Source) -> InputSheet:
    library, file = extra("pyarrow.parquet", "Parquet"), source.open()
    file.seek(source.size - 8)
    footer = file.read(8)
    if not footer.endswith(b"PAR1"):
        raise UserError("the Parquet data is cut short")
    refuse_over(int.from_bytes(footer[:4], "little"), MAX_METADATA_BYTES, "bytes of metadata")
    with reading(_DAMAGED):
        about = library.read_metadata(file)
        refuse_over(about.num_columns, MAX_COLUMNS, "columns")
        refuse_over(about.num_rows * about.num_columns, MAX_CELLS, "cells; split it")
        groups = map(about.row_group, range(about.num_row_groups))
        chunks = [group.column(n) for group in groups for n in range(about.num_columns)]
        sizes = [chunk.total_uncompressed_size for chunk in chunks]
        refuse_over(sum(sizes), MAX_UNPACKED_BYTES, "bytes unpacked; split it")
        refuse_over(max(sizes, default=0), MAX_CHUNK_BYTES, "bytes in one column of a row group")
        # Read as a dictionary, a text that many rows repeat is held once. One of unique texts would only grow.
        unique = {it.path_in_schema for it in chunks if it.total_uncompressed_size > 8 * it.num_values > 2**15}
        if listed := [each.path for each in about.schema if each.max_repetition_level]:
            raise UserError(f"has lists in its column {one_line(listed[0])}; save it with one value a cell")
        keys = [each.path for each in about.schema]
    return InputSheet("Parquet", partial(_batches, library, source, keys, unique), keys=keys)


def _batches(library: Any, source: Source, keys: list[str], unique: set[str]) -> Iterator[Batch]:
    first = 1
    with reading(_DAMAGED):
        repeating = [key for key in keys if key not in unique]
        file = library.ParquetFile(source.open(), read_dictionary=repeating, pre_buffer=False, buffer_size=2**16)
        for batch in file.iter_batches(min(BULK_ROWS, _BATCH_CELLS // (len(keys) or 1)), use_threads=False):
            arrays = [leaf for column in batch.columns for leaf in _leaves(column)]
            rows = ColumnarRows(range(len(batch)), len(keys), partial(_column, arrays))
            yield Batch(range(first, first + len(batch)), rows, first / file.metadata.num_rows)
            first += len(batch)


def _leaves(array: Any) -> list[Any]:
    return [leaf for child in array.flatten() for leaf in _leaves(child)] if array.type.num_fields else [array]


def _column(arrays: list[Any], index: int, rows: slice) -> Column[str]:
    with reading(_DAMAGED):
        array = arrays[index][rows]
        array = array.cast("string") if str(array.type).startswith("time") else array  # which Python would shorten
        if array.type in _TEXTS:
            values, places = array, np.arange(len(array))
        else:
            array = array if hasattr(array, "indices") else array.dictionary_encode()
            used = array.indices.dictionary_encode(null_encoding="encode")
            values, places = array.dictionary.take(used.dictionary), _numbers(used.indices, 0, "i4")
            values = values.cast("string") if values.type == "float" else values  # which Python would lengthen
        if values.type in _TEXTS:
            bounds = _numbers(values, 1, "i4" if values.type == "string" else "i8").astype(np.intp)
            if b"\0" not in (data := bytes((values.buffers()[2] or b"")[bounds[0] : bounds[-1]])):
                return texts(data + PADDING, bounds[places] - bounds[0], bounds[places + 1] - bounds[0])
        return coded(list(map(text_of, values.to_pylist())), places)


def _numbers(array: Any, more: int, kind: str) -> Array:
    """Return an array's integers, or the bounds of its texts. Its own `to_numpy` would import pandas."""
    return np.frombuffer(array.buffers()[1], kind, array.offset + len(array) + more)[array.offset :]

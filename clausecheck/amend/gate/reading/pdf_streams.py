"""This module checks a PDF's compressed streams, because PDFium silently shows what it can of a damaged one."""

import re
import zlib
from base64 import a85decode
from pathlib import Path

from clausecheck.base.errors import UserError

MAX_STREAM_BYTES, MAX_UNPACKED_BYTES = 16 * 2**20, 128 * 2**20

_STREAM = re.compile(rb">>\s*stream(?:\r\n|\n|\r)")
_FLATE = re.compile(rb"/Filter\s*\[?\s*(/ASCII85Decode\s*)?/FlateDecode")
_PICTURE_OR_FONT = re.compile(rb"/Subtype\s*/Image|/Length1")


def check_streams(path: Path, data: bytes) -> None:
    total = end = 0
    while stream := _STREAM.search(data, end):
        head = data[end : stream.start()].rpartition(b"obj")[2]
        if (end := data.find(b"endstream", stream.end())) < 0:
            raise _damaged(path, stream.end())
        packed = data[stream.end() : end]
        if not (filters := _FLATE.search(head)) or _PICTURE_OR_FONT.search(head) or not packed.strip():
            continue
        inflater = zlib.decompressobj()
        try:
            packed = a85decode(packed.strip(), adobe=True) if filters[1] else packed
            size = len(inflater.decompress(packed, MAX_STREAM_BYTES + 1))
        except (zlib.error, ValueError):
            raise _damaged(path, stream.end()) from None
        if size > MAX_STREAM_BYTES or (total := total + size) > MAX_UNPACKED_BYTES:
            raise UserError(
                f"{path} unpacks to more than the limit of {MAX_STREAM_BYTES >> 20} MB a page, "
                f"or {MAX_UNPACKED_BYTES >> 20} MB in all"
            )
        if not inflater.eof:
            raise _damaged(path, stream.end())


def _damaged(path: Path, at: int) -> UserError:
    return UserError(f"{path} cannot be read as a PDF: it is damaged near byte {at:,}")

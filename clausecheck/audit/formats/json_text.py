"""This module reads JSON, as one document or as one object a line. A number keeps its digits."""

import re
from contextlib import suppress
from decimal import Decimal
from typing import Any

import msgspec

from clausecheck.audit.formats.lines import document_blocks, line_blocks
from clausecheck.audit.formats.records import Record, Records
from clausecheck.audit.formats.sources import Source
from clausecheck.audit.formats.tree import MAX_DEPTH, Node, Tree, too_deep
from clausecheck.audit.headers import names_a_term
from clausecheck.base.errors import UserError
from clausecheck.base.text import one_line

_DECODER = msgspec.json.Decoder(dict[str, Any], float_hook=str)
_LIST_DECODER = msgspec.json.Decoder(list[dict[str, Any]], float_hook=str)
_NOT_PLAIN = (msgspec.DecodeError, ValueError, RecursionError)
_PLAIN_DEPTH = 5
_BETWEEN_OBJECTS = re.compile(r'\}\s{0,99},\s{0,99}\{\s{0,99}"\w*')
_IS_DATA = re.compile("[0-9]").search  # a key such as a symbol or a date, under which an object is one of a list
_ROW = "row of an array"  # an array within an array
_HEADERS = ("columns", "column_names", "columnNames", "headers", "fields")  # lists that name the cells of such rows
_NOT_A_NUMBER = re.compile(r"(?<=[:,\[])\s*(?:NaN|-?Infinity)(?=\s*[,}\]])")  # as Python writes a missing value


def read_json_lines(source: Source, records: Records) -> None:
    """Read one object a line. A line that cannot be read spoils no other."""
    tree = Tree(records)
    for numbers, lines in line_blocks(source):
        with suppress(*_NOT_PLAIN):
            records.add("", numbers, _flat("".join(lines), list(map(_DECODER.decode, lines))))
            continue
        for number, line in zip(numbers, lines, strict=True):
            try:
                tree.write(_node("", _DECODER.decode(_without_nan(line)), number, 1), {})
            except (msgspec.DecodeError, RecursionError):
                if not line.lstrip().startswith(("//", "#")):
                    records.add_broken("", number, line, "one JSON object")


def _flat(text: str, objects: list[Record]) -> list[Record]:
    """Flatten objects that hold no list, which need no tree. `text` is what they were read from."""
    return objects if text.count("{") == len(objects) and "[" not in text else list(map(_flattened, objects))


def _flattened(value: Record, depth: int = 1) -> Record:
    for key in [key for key, item in value.items() if type(item) in (dict, list)]:
        if not (item := value.pop(key)):
            continue
        if type(item) is list or depth > _PLAIN_DEPTH or _IS_DATA(key) or next(iter(item)).isdecimal():
            raise ValueError(key)
        for name, inner in _flattened(item, depth + 1).items():
            value[f"{key}.{name}"] = inner
    return value


def _node(name: str, value: dict[str, Any], line: int, depth: int, listed: bool = False) -> Node:
    if depth > MAX_DEPTH:
        raise too_deep()
    node = Node(name, {}, [], listed, line)
    for key, item in value.items():
        if isinstance(item, dict):
            node.children.append(_node(key, item, line, depth + 1))
        elif isinstance(item, list):
            items = (each if isinstance(each, dict) else {key: each} for each in item)
            node.children += [_node(key, each, line, depth + 1, listed=True) for each in items]
        else:
            node.fields[key] = item
    return node


def read_json(source: Source, records: Records) -> None:
    import ijson

    tree, events = Tree(records), ijson.sendable_list()
    parser, builder = ijson.basic_parse_coro(events, multiple_values=True, allow_comments=True), _Builder(tree)

    def parse(text: str) -> bool:
        if text:
            parser.send(text.encode())
        builder.take(events)
        progressed = bool(events)
        events.clear()
        return progressed

    try:
        rest = ""
        for block in document_blocks(source):
            text = rest + block
            cut = max(text.rfind(",", -100), 0) or len(text)  # so that no NaN is cut in two
            text, rest = _without_nan(text[: cut + 1]), text[cut + 1 :]
            # Between two objects of a list, those that follow are decoded at once, which is several times as quick.
            progressed = False
            if gap := _BETWEEN_OBJECTS.search(text):
                first, last = gap.start() + 1, text.rfind(gap[0]) + 1
                progressed = parse(text[: first - 1])
                closed = parse("}")  # and so it was in no string
                text = text[last if closed and builder.take_objects(text[first:last]) else first :]
                progressed |= closed
            tree.advance(block, parse(text) or progressed or block.isspace())
        parse(_without_nan(rest + " "))
        parser.close()
        parse("")
    except (ijson.JSONError, ValueError, ArithmeticError) as error:
        raise UserError(f"the JSON is damaged or cut short: {one_line(str(error), 150)}") from None
    tree.finish()


def _without_nan(text: str) -> str:
    return _NOT_A_NUMBER.sub("null", text) if "NaN" in text or "Infinity" in text else text


def _zipped(node: Node) -> Node:
    """Turn equally long lists of plain values, or objects with the same numbers for keys, into a table's rows."""
    columns: dict[str, list[Any]] = {}
    for child in () if node.long else node.children:
        if child.listed and child.fields.keys() == {child.name}:
            columns.setdefault(child.name, []).append(child.fields[child.name])
        elif not child.children and all(map(str.isdecimal, child.fields)):
            columns[child.name] = list(child.fields.values())
        else:
            return node
    if len(columns) > 1 and len(set(map(len, columns.values()))) == 1:
        rows = zip(*columns.values(), strict=True)
        node.children = [Node("rows", dict(zip(columns, row, strict=True)), [], True) for row in rows]
    return node


class _Builder:
    def __init__(self, tree: Tree) -> None:
        self._tree = tree
        self._key = ""
        self._header: list[str] = []  # of the list of rows that is open or comes next
        self._within: list[str | None] = [""]  # the name of each open array, and None for an object

    def take_objects(self, text: str) -> bool:
        """Take the text if it is whole, plain objects of the open list, each after a comma. Return whether it was."""
        if (name := self._within[-1]) in (None, _ROW) or len(self._within) == 1:
            return False
        try:
            objects = _flat(text, _LIST_DECODER.decode(f"[{{}}{text}]")[1:])
        except _NOT_PLAIN:
            return False
        self._tree.open[-1].children += [Node(str(name), fields, [], True) for fields in objects]
        return True

    def _named(self, row: Node, first: bool) -> list[Node]:
        """Give a row's cells the names of the header before it, which may be the first row itself."""
        cells = list(row.fields.values())
        if first and sum(map(names_a_term, cells)) > 1 and not any(map(_IS_DATA, cells)):
            self._header = cells
            return []
        if len(set(self._header)) == len(self._header) == len(cells):
            row.fields = dict(zip(self._header, cells, strict=True))
        return [row]

    def take(self, events: list[tuple[str, Any]]) -> None:
        tree, within, key = self._tree, self._within, self._key
        node, array = tree.open[-1], within[-1]
        for event, value in events:
            if event == "map_key":
                key = value
            elif event == "string" and array is None:
                node.fields[key] = value
            elif event == "start_map":
                if array is None and _IS_DATA(key):
                    node = Node(node.name, {"key": key}, [], True)
                else:
                    node = Node(key if array is None else array, {}, [], array is not None)
                tree.push(node)
                within.append(array := None)
            elif event == "end_map":
                within.pop()
                closed, node, array = tree.open.pop(), tree.open[-1], within[-1]
                node.children.append(_zipped(closed) if closed.children else closed)
            elif event == "start_array" and array is not None and len(within) > 1 and array is not _ROW:
                tree.push(node := Node(array, {}, [], True))
                within.append(_ROW)
                array = _ROW
            elif event == "start_array":
                within.append(array := key if array is None else array)
                if len(within) > MAX_DEPTH + 1:
                    raise too_deep()
            elif event == "end_array":
                if (ended := within.pop()) is _ROW and within[-1] is not _ROW:
                    closed, node = tree.open.pop(), tree.open[-1]
                    node.children += self._named(closed, first=not (node.long or node.children))
                elif ended in _HEADERS:
                    self._header = [str(it.fields[ended]) for it in node.children if it.fields.keys() == {ended}]
                elif node.children and len(node.children[-1].fields) > 1:
                    self._header = []  # its rows have ended
                array = within[-1]
            elif array is _ROW:
                node.fields[f"column {len(node.fields) + 1}"] = str(value)
            elif array is None:
                node.fields[key] = str(value) if type(value) is Decimal else value
            else:
                node.children.append(Node(array, {array: str(value)}, [], True))
        self._key = key

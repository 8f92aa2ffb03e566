"""Reading rows straight from the pages of a damaged SQLite file (https://www.sqlite.org/fileformat.html).

SQLite reaches a row only through the pages above it, so one bad page can hide a whole table from it.
"""

import struct
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO

PAGE = 4096  # bytes; SQLite's default, which every project has
_TABLE_LEAF = 13
_INTEGER_SIZES = {1: 1, 2: 2, 3: 3, 4: 4, 5: 6, 6: 8}
_CONSTANTS = {0: None, 8: 0, 9: 1}
_FLOAT = 7
_MOST_ON_PAGE, _LEAST_ON_PAGE = PAGE - 35, (PAGE - 12) * 32 // 255 - 23


def _varint(data: bytes, at: int) -> tuple[int, int]:
    """Its value, and where the next thing starts."""
    value = 0
    for place in range(at, at + 8):
        value = value << 7 | data[place] & 0x7F
        if data[place] < 0x80:
            return value, place + 1
    raise ValueError("no row or value of ours is that large")


def _payload(file: BinaryIO, page: bytes, at: int, size: int) -> bytes:
    if size <= _MOST_ON_PAGE:
        return page[at : at + size]
    local = _LEAST_ON_PAGE + (size - _LEAST_ON_PAGE) % (PAGE - 4)
    local = local if local <= _MOST_ON_PAGE else _LEAST_ON_PAGE
    content, seen = bytearray(page[at : at + local]), {0}
    following = int.from_bytes(page[at + local : at + local + 4])
    while len(content) < size and following not in seen:
        seen.add(following)
        file.seek((following - 1) * PAGE)
        following = int.from_bytes(file.read(4))
        content += file.read(PAGE - 4)
    return bytes(content[:size])


def _values(payload: bytes) -> list[Any]:
    body, at = _varint(payload, 0)
    header_end, values = body, list[Any]()
    while at < header_end:
        kind, at = _varint(payload, at)
        size = 8 if kind == _FLOAT else _INTEGER_SIZES.get(kind, max(0, kind - 12) // 2)
        data, body = payload[body : body + size], body + size
        if kind in _CONSTANTS:
            values.append(_CONSTANTS[kind])
        elif kind in _INTEGER_SIZES:
            values.append(int.from_bytes(data, signed=True))
        elif kind == _FLOAT:
            values.append(struct.unpack(">d", data)[0])
        else:
            values.append(data.decode() if kind % 2 else data)
    if body != len(payload):
        raise ValueError("the row is cut short")
    return values


def rows(path: Path) -> Iterator[tuple[int, list[Any]]]:
    """The id and values of every row that can be read, of whatever table."""
    with path.open("rb") as file:
        for number in range(1, path.stat().st_size // PAGE):  # the first holds only the schema
            file.seek(number * PAGE)
            page = file.read(PAGE)
            for cell in range(int.from_bytes(page[3:5]) if page[0] == _TABLE_LEAF else 0):
                with suppress(ValueError, IndexError, struct.error):
                    size, at = _varint(page, int.from_bytes(page[8 + 2 * cell : 10 + 2 * cell]))
                    row, at = _varint(page, at)
                    yield row, _values(_payload(file, page, at, size))

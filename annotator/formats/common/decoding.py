"""Reading a file's lines, whatever its encoding, line ends and compression."""

import codecs
import gzip
import io
import re
import unicodedata
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, cast

from annotator.base.errors import AnnotatorError
from annotator.base.i18n import _

MAX_LINE = 8_000_000  # characters
MAX_UNPACKED = 4_000_000_000  # bytes of a gzipped file
MAX_PACKING = 300  # times smaller than its content, past a size at which that matters; text packs some 5 times
_SAMPLE = 1 << 20
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_LEGACY = ("cp950", "big5hkscs", "gb18030", "utf-16-le", "utf-16-be")
_UNDECODED = re.compile("[\ud800-\udfff]")
# Text read in the right encoding is full of these; read in a wrong one, it has next to none.
_COMMON = frozenset(
    "，。、！？：「」的一是不了在人有我他你伊這个個們中來上大為和國地到以說時要就出會可也對生能而子那得於著下自之年過發後作裡用道行所然家種事"
    "成方多經麼去法學如都同現當沒動面起看定天分還進好小部其些主樣理心她本前開但因只從想實日無毋咧欲食佇真誠足講阮咱共予甲攏嘛閣矣仔飯吃很台臺華語"
    "客文字係佢水今花車手工这们来为国说时会对过发后里没还吗华语饭"
)

codecs.register_error("annotator-mark", lambda error: ("\udcff", cast(UnicodeDecodeError, error).end))


def check_decoded(text: str) -> None:
    if _UNDECODED.search(text):
        raise AnnotatorError(_("The row has bytes that are not in the file's encoding (see --encoding)"))


def plain_name(path: Path) -> Path:
    return path.with_suffix("") if path.suffix.lower() == ".gz" else path


@contextmanager
def opened(path: Path) -> Iterator[IO[bytes]]:
    try:
        with path.open("rb") as file:
            yield cast(IO[bytes], gzip.GzipFile(fileobj=file)) if file.peek(2)[:2] == b"\x1f\x8b" else file
    except (OSError, EOFError, zlib.error) as error:
        raise AnnotatorError(
            _("{file} cannot be read: {cause}").format(file=path, cause=getattr(error, "strerror", None) or error)
        ) from error


def check_unpacked(path: Path, size: int, packed: int, limit: int = MAX_UNPACKED) -> None:
    if size > limit or size > max(100_000_000, MAX_PACKING * packed):
        raise AnnotatorError(
            _("{file} unpacks to more than the limit of {limit:,} bytes").format(
                file=path.name, limit=min(limit, max(100_000_000, MAX_PACKING * packed))
            )
        )


def _plausibility(text: str) -> float:
    """From below 0 for gibberish to about 1 for Chinese prose."""
    wide = [character for character in text if not character.isascii() or character < "\t"]
    odd = sum(unicodedata.category(c) in ("Co", "Cs", "Cn", "Cc") for c in wide)
    everyday = sum(
        (len(c.encode("big5", "ignore")) == 2 and c.encode("big5") < b"\xc6\x7f")
        or (b"\xb0" <= c.encode("gb2312", "ignore") < b"\xd8")
        for c in wide
    )
    return (2 * sum(c in _COMMON for c in wide) + 0.4 * everyday - 3 * odd) / max(len(wide), 1)


def detect_encoding(path: Path) -> str:
    with opened(path) as file:
        sample = file.read(_SAMPLE)
        if marked := next((name for mark, name in _MARKS.items() if sample.startswith(mark)), None):
            return marked
        for _more in range(200):  # a long run of ASCII says nothing
            if not sample.isascii() or b"\0" in sample or not (more := file.read(_SAMPLE)):
                break
            sample = more
    sample = sample[(next((found.start() for found in re.finditer(b"[\x80-\xff\0]", sample)), 0) // 2) * 2 :][:60_000]

    def decoded(encoding: str) -> str:
        return codecs.getincrementaldecoder(encoding)("annotator-mark").decode(sample, final=len(sample) < 50_000)

    as_utf8 = decoded("utf-8")
    wide = sum(not character.isascii() for character in as_utf8)
    if as_utf8.count("\0") <= 0.004 * len(as_utf8) and len(_UNDECODED.findall(as_utf8)) <= 0.15 * wide:
        return "utf-8"
    texts = {encoding: decoded(encoding) for encoding in _LEGACY}
    scores = {encoding: _plausibility(text) for encoding, text in texts.items()}
    for encoding in ("utf-16-le", "utf-16-be"):  # in which every line end and Latin letter shows the byte order
        latin = sum(
            character.isascii() and (character.isprintable() or character in "\t\r\n") for character in texts[encoding]
        )
        scores[encoding] += min(1.0, 3 * latin / max(len(texts[encoding]), 1))
    best, *others = sorted(scores, key=lambda encoding: -scores[encoding])
    rival = next(
        (encoding for encoding in others if "950" not in encoding + best or "big5" not in encoding + best), best
    )
    if scores[best] < 0.3 or scores[best] - scores[rival] < 0.08:
        raise AnnotatorError(
            _(
                "{file} is not text, or its encoding cannot be told. Name it with --encoding, such as cp950, "
                "gb18030 or cp1252."
            ).format(file=path.name)
        )
    return best


def lines(path: Path, encoding: str = "", exact: bool = False) -> Iterator[str]:
    """Each line, ending in "\\n" if it ended at all. Undecodable bytes become surrogates, for `check_decoded`.

    With `exact`, line ends and byte-order marks inside the file stay as they are.
    """
    encoding = encoding or detect_encoding(path)
    try:
        "".encode(encoding)
        codecs.getincrementaldecoder(encoding)
    except (LookupError, ValueError) as error:
        raise AnnotatorError(_("“{encoding}” is not an encoding").format(encoding=encoding)) from error
    with opened(path) as file, io.TextIOWrapper(file, encoding, "annotator-mark", "" if exact else None) as text:
        size, packed, number = 0, path.stat().st_size, 0
        try:
            while line := text.readline(MAX_LINE + 1):
                number, size = number + 1, size + len(line)
                if len(line) > MAX_LINE:
                    raise AnnotatorError(
                        _("{file}, line {line} is longer than {limit:,} characters").format(
                            file=path.name, line=number, limit=MAX_LINE
                        )
                    )
                if size > packed:
                    check_unpacked(path, size, packed)
                yield line if exact and number > 1 else line.removeprefix("\ufeff")
        except UnicodeError as error:
            raise AnnotatorError(_("{file} cannot be read: {cause}").format(file=path, cause=error)) from error

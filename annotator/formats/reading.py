"""Working out what some files are, and reading them as pairs."""

import hashlib
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby, islice
from pathlib import Path

from annotator.base.errors import AnnotatorError
from annotator.base.i18n import _
from annotator.corpus.layers import WORDS, Side
from annotator.formats.common.decoding import lines, opened, plain_name
from annotator.formats.common.rows import Row, row_of
from annotator.formats.linguistic import conllu, langgeh, word_bars
from annotator.formats.tables import cells, columns
from annotator.formats.tables.columns import Identify, Layout
from annotator.formats.texts import docx, jsonl, nmtl, parallel, tmx

FORMATS = (
    "table",
    "csv",
    "tsv",
    "xlsx",
    "xls",
    "ods",
    "docx",
    "text",
    "jsonl",
    "tmx",
    "conllu",
    "words",
    "nmtl",
    "langgeh",
)
_BY_SUFFIX = dict.fromkeys((".csv", ".tsv", ".tab", *cells.WORKBOOKS), "table") | {
    ".jsonl": "jsonl", ".ndjson": "jsonl", ".json": "jsonl", ".tmx": "tmx", ".conllu": "conllu",
}  # fmt: skip
_MIXED_SHARE = 0.25  # of a document, in its second language


@dataclass(frozen=True)
class Options:
    """Each overrides what would be detected."""

    format: str = ""
    encoding: str = ""
    columns: tuple[str, ...] = ()  # the role of each column of a table, or of each text file
    header: bool | None = None
    delimiter: str = ""
    sheet: str = ""


@dataclass
class Reading:
    """One table, document or set of line-parallel files. `notes` is complete once the rows have been read."""

    paths: Sequence[Path]
    format: str
    rows: Callable[[], Iterable[Row]]
    layout: Layout | None = None
    notes: list[str] = field(default_factory=list)

    @property
    def name(self) -> str:
        return " + ".join(path.name for path in self.paths)

    def digest(self, options: Options) -> str:
        return digest_of(self.paths, options.sheet)


def digest_of(paths: Iterable[Path], sheet: str = "") -> str:
    digest = hashlib.sha256(sheet.encode())
    for path in sorted(paths):
        with path.open("rb") as file:
            digest.update(hashlib.file_digest(file, "sha256").digest())
    return digest.hexdigest()


def text_lines(path: Path, encoding: str = "") -> Iterator[str]:
    return docx.paragraphs(path) if plain_name(path).suffix.lower() == ".docx" else lines(path, encoding)


def _sample(path: Path, options: Options) -> list[str]:
    return [line[:5000] for line in islice(filter(str.strip, text_lines(path, options.encoding)), 60)]


def detect_format(path: Path, options: Options) -> str:
    suffix = plain_name(path).suffix.lower()
    if options.format:
        named = columns.checked_roles([options.format], FORMATS)[0]
        if named != "docx":
            return "table" if named in ("csv", "tsv", "xlsx", "xls", "ods") else named
    if suffix in _BY_SUFFIX:
        return _BY_SUFFIX[suffix]
    if suffix == ".docx":
        return "table" if any(len(row) > 1 for _line, row in islice(docx.table_rows(path), 20)) else "text"
    with opened(path) as file:
        if (start := file.read(16)).startswith((b"PK\3\4", b"%PDF", b"SQLite", b"\xd0\xcf\x11\xe0", b"{\\rtf")):
            raise AnnotatorError(
                _("{file} is in no format that can be imported. The formats are: {known}").format(
                    file=path.name, known=", ".join(FORMATS)
                )
            )
    sample = _sample(path, options)

    def mostly(test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(line)) for line in sample) > len(sample)

    tests = {
        "tmx": any("<tmx" in line for line in sample[:5]) and b"<" in start,
        "nmtl": nmtl.recognises(sample),
        "langgeh": langgeh.recognises(sample[:5]),
        "jsonl": mostly(lambda line: line.lstrip().startswith('{"')),
        "conllu": any(line.count("\t") == 9 and line.startswith("1\t") for line in sample)
        and mostly(lambda line: re.match(r"#|[\d.-]+\t", line)),
        "words": mostly(
            lambda line: (
                2 * line.count(word_bars.BAR) > len(line.split()) and re.search(f"{word_bars.BAR}[-0a-zA-Z]", line)
            )
        ),
        "table": bool(options.delimiter)
        or mostly(lambda line: "\t" in line.strip())
        or any(columns.is_header(re.split("[,;]", line)) for line in sample[:3]),
    }
    return next((name for name, fits in tests.items() if fits), "text")


def _table(path: Path, options: Options, identify: Identify) -> Reading:
    delimiter = {"tab": "\t", "\\t": "\t"}.get(options.delimiter, options.delimiter) or (
        "\t" if options.format == "tsv" else ""
    )
    if len(delimiter) > 1 or delimiter in ('"', "\n", "\r"):
        raise AnnotatorError(_("The delimiter must be one character, or “tab”"))
    notes: list[str] = []
    read_cells = partial(cells.cells_of, path, options.encoding, delimiter, options.sheet)
    head = [row for _line, row in islice(read_cells(notes), 60)]
    found = columns.layout(head, identify, options.columns, options.header) if head else None
    if found is None:
        return Reading([path], "table", list)
    if not found.skipped and not options.columns and not found.doubt:
        notes.append(
            _("There is no header, so the columns were taken for: {roles}").format(roles=", ".join(found.roles))
        )
    if found.skipped > 1:
        notes.append(
            _("Left out as a title: {text}").format(
                text=" ".join(" ".join(row).strip() for row in head[: found.skipped - 1])[:200]
            )
        )
    if plain_name(path).suffix.lower() == ".docx" and (left := docx.outside_tables(path)):
        notes.append(
            _(
                "{count} paragraphs outside the tables were left out. To read paragraphs instead, use --format text."
            ).format(count=left)
        )
    notes += filter(None, [columns.swapped(found, identify), columns.lopsided(found)])
    return Reading([path], "table", lambda: columns.table_rows(found, read_cells()), found, notes)


def _role_of(path: Path, options: Options, identify: Identify) -> str:
    sample = _sample(path, options)
    if side := parallel.SIDE_OF_SUFFIX.get(plain_name(path).suffix.lower()):
        return side.value
    if sample and all(parallel.PHARAOH.fullmatch(line) for line in sample):
        return columns.LINKS
    return columns.language_of(sample, identify)


def sorted_paragraphs(paragraphs: Iterable[str], identify: Identify) -> Iterator[tuple[int, str, str]]:
    """Each paragraph of a mixed document, with its line and its side."""
    for number, line in enumerate(paragraphs, start=1):
        if line.strip():
            role = columns.language_of([line.strip()], identify)
            yield number, role if role in list(Side) else Side.MANDARIN.value, line.strip()


def _is_mixed(sample: Sequence[str], identify: Identify) -> bool:
    """By the longer lines, whose language shows. Formal Taiwanese can pass for Mandarin, so the two must take turns."""
    roles = [role for _line, role, text in sorted_paragraphs(sample, identify) if len(text) > 3]
    runs = [len(list(run)) for _role, run in groupby(roles)]
    regular = (
        len(runs) >= 0.75 * len(roles) or (len(runs) == 2 and min(runs) > 2) or sum(map(len, sample)) > 40 * len(sample)
    )
    return regular and len(roles) > 3 and max(map(roles.count, roles)) <= (1 - _MIXED_SHARE) * len(roles)


def _mixed_rows(path: Path, options: Options, identify: Identify, notes: list[str]) -> Iterator[Row]:
    """Paragraphs that take turns are pairs. Any other mixture is only sorted."""
    found = list(sorted_paragraphs(text_lines(path, options.encoding), identify))
    for size in (2, 3):
        roles = [
            columns.language_of((text for _line, _role, text in found[at::size][:60]), identify) for at in range(size)
        ]
        agreeing = sum(role == roles[at % size] for at, (_line, role, _text) in enumerate(found))
        if (
            not len(found) % size
            and not columns.roles_doubt(roles)
            and set(roles) <= set(Side)
            and agreeing >= 0.75 * len(found)
        ):
            notes.append(_("The paragraphs take turns, and were paired as: {roles}").format(roles=", ".join(roles)))
            for at in range(0, len(found), size):
                texts = [text for _line, _role, text in found[at : at + size]]
                yield row_of(found[at][0], "\t".join(texts), dict(zip(roles, texts, strict=True)))
            return
    notes.append(_("The paragraphs were sorted by language but not paired. To pair their sentences, use --align."))
    yield from (row_of(line, text, {role: text}) for line, role, text in found)


def _texts(paths: Sequence[Path], roles: list[str], options: Options, identify: Identify) -> Reading:
    names, samples = [path.name for path in paths], [_sample(path, options) for path in paths]
    sample = [
        [lines[at].strip() if at < len(lines) else "" for lines in samples] for at in range(max(map(len, samples)))
    ]
    found = Layout(
        names,
        [role if role != "other" else columns.EXTRA for role in roles],
        sample,
        0,
        columns.roles_doubt(roles) if sample else "",
    )
    reading = Reading(
        paths,
        "text",
        partial(parallel.read, names, found.roles, [partial(text_lines, path, options.encoding) for path in paths]),
        found,
    )
    if len(paths) == 1 and not options.columns and _is_mixed(samples[0], identify):
        reading.rows, reading.layout = partial(_mixed_rows, paths[0], options, identify, reading.notes), None
    elif options.columns:
        reading.notes += filter(None, [columns.swapped(found, identify)])
    return reading


def _grouped(paths: Sequence[Path], options: Options, identify: Identify) -> Iterator[tuple[list[Path], list[str]]]:
    """Text files that belong together: all of them if their languages differ, else those with the same stem."""
    if options.columns:
        roles = columns.checked_roles(options.columns, (*columns.ROLES, columns.LINKS))
        if len(roles) not in (1, len(paths)):
            raise AnnotatorError(
                _("--columns names {given} roles for {needed} files").format(given=len(roles), needed=len(paths))
            )
        yield from [(list(paths), roles)] if len(roles) > 1 else (([path], roles) for path in paths)
        return
    role = {path: _role_of(path, options, identify) for path in paths}
    stems = {
        stem: list(group) for stem, group in groupby(sorted(paths), lambda path: (path.parent, path.name.split(".")[0]))
    }
    if len(set(role.values())) == 1 and (
        len(paths) != 2 or len({parallel.count_lines(text_lines(path, options.encoding)) for path in paths}) == 2
    ):
        groups = [[path] for path in paths]
    else:
        groups = (
            list(stems.values())
            if 1 < len(stems) < len(paths) and columns.roles_doubt(list(role.values()))
            else [list(paths)]
        )
    yield from ((group, [role[path] for path in group]) for group in groups)


def plan(paths: Sequence[Path], options: Options, identify: Identify) -> list[Reading]:
    formats = {path: detect_format(path, options) for path in paths}
    texts = [path for path in formats if formats[path] == "text"]
    readings = (
        [_texts(group, roles, options, identify) for group, roles in _grouped(texts, options, identify)]
        if texts
        else []
    )
    for path, name in formats.items():
        notes: list[str] = []
        source = partial(lines, path, options.encoding)
        readers: dict[str, Callable[[], Iterable[Row]]] = {
            "jsonl": partial(_through, jsonl.read, source),
            "words": partial(_through, word_bars.read, source),
            "langgeh": partial(_through, langgeh.read, source),
            "nmtl": partial(_through, partial(nmtl.read, path.name, notes=notes), source),
            "tmx": partial(tmx.read, path, options.encoding),
        }
        if name == "conllu":
            side = columns.checked_roles(options.columns[:1], list(WORDS)) or [
                conllu.guess_side(_sample(path, options), identify)
            ]
            readers[name] = partial(_through, partial(conllu.read, side=side[0]), source)
        if name != "text":
            readings.append(
                _table(path, options, identify)
                if name == "table"
                else Reading([path], name, readers[name], notes=notes)
            )
    return sorted(readings, key=lambda reading: list(paths).index(reading.paths[0]))


def _through(read: Callable[[Iterable[str]], Iterable[Row]], source: Callable[[], Iterable[str]]) -> Iterable[Row]:
    return read(source())

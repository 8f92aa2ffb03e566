"""Telling which column of a table holds what, and making pairs of its rows."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from statistics import fmean
from typing import Any, NamedTuple

from annotator.base.errors import AnnotatorError
from annotator.base.i18n import _
from annotator.corpus.layers import ACCENTS, Side
from annotator.corpus.pair import Pair
from annotator.corpus.record import FIELDS, from_record
from annotator.formats.common.rows import Row, attempt
from annotator.formats.tables.cells import BROKEN, Cells, header_key, is_own_header
from annotator.script.units import Kind, count_syllables, cut

Identify = Callable[[str], str]
EXTRA, IGNORE, LINKS = "extra", "ignore", "links"
ROLES = (*Side, "accent", EXTRA, IGNORE)
_NAMES = {
    Side.MANDARIN: "mandarin chinese zh zhtw cmn huagi hoagi hoabun "
    "華語 華文 中文 國語 漢語 普通話 華語翻譯 中文翻譯 國語翻譯 華語句 "
    "華語例句 中文句子 华语 国语 汉语 普通话 华语翻译",
    Side.TAIWANESE: "taiwanese taigi taibun hokkien minnan southernmin nan nantw hanlo "
    "台語 台文 台灣話 台灣台語 閩南語 台灣閩南語 漢羅 "
    "台語漢字 台語句 台語例句 台語翻譯 台语 闽南语",
    Side.ROMANIZATION: "romanization romanisation romanized romanised tailo tl poj kip tlpa lomaji "
    "羅馬字 台羅 台羅拼音 白話字 "
    "全羅 例句標音 台語羅馬字 罗马字 台罗",
    Side.HAKKA: "hakka hak 客語 客家語 客家話 客話 客語句 客語例句 客語句子 客语",
    "accent": "accent 腔調 腔",
}
_ROLE_OF = {name: str(role) for role, names in _NAMES.items() for name in names.split()}
# These say that a column holds sentences, but not in which language.
_VAGUE = frozenset("例句 翻譯 句子 原文 譯文 漢字 拼音 標音 音標 sentence text translation source target hanji".split())
_ACCENT_NAMES = dict(zip("四縣 海陸 大埔 饒平 詔安 南四縣".split(), ACCENTS, strict=True))
_GUARDED = re.compile("'+[=+\\-@\t\r]")
_OWN = {"confirmed", "decided"}  # a table with both is ours, though its text columns may have been renamed


class Layout(NamedTuple):
    names: list[str]
    roles: list[str]
    sample: list[list[str]]
    skipped: int  # rows above the data
    doubt: str = ""  # why the roles need to be given


def language_of(texts: Iterable[str], identify: Identify) -> str:
    """The role that some lines play. Taiwanese with no Han is a romanisation.

    They are judged several at a time, since one short line often shows no language at all.
    """
    chunks, votes = [""], Counter[str]()
    for text in filter(None, map(str.strip, texts)):
        if len(chunks[-1]) > 150:
            chunks.append("")
        chunks[-1] += text[:300] + (" " if text[-1] < "\u2e80" else "")
    for chunk in filter(None, chunks):
        language, han = identify(chunk), any(unit.kind is Kind.HAN for unit in cut(chunk))
        votes[Side.ROMANIZATION.value if language == Side.TAIWANESE and not han else language] += len(chunk)
    # Formal Taiwanese can pass for Mandarin, and a Han-lo text has stretches with no Han; the reverse is rare.
    weights = {Side.MANDARIN.value: 0.5, Side.ROMANIZATION.value: 0.3}
    return max(votes, key=lambda role: votes[role] * weights.get(role, 1), default="other")


def checked_roles(roles: Sequence[str], allowed: Sequence[str] = ROLES) -> list[str]:
    for role in roles:
        if role not in allowed:
            raise AnnotatorError(_("“{value}” is not one of {known}").format(value=role, known=", ".join(allowed)))
    return list(roles)


def roles_doubt(roles: Sequence[str]) -> str:
    texts = [role for role in roles if role in list(Side)]
    if not texts:
        return _("No column was recognised as Mandarin, Taiwanese or Hakka")
    twice = [role for role in texts if texts.count(role) > 1]
    return _("More than one column looks like “{role}”").format(role=twice[0]) if twice else ""


def is_header(cells: Iterable[str]) -> bool:
    return sum(header_key(cell) in _ROLE_OF for cell in cells) > 1


def layout(
    head: Sequence[list[str]], identify: Identify, given: Sequence[str] = (), header: bool | None = None
) -> Layout:
    """Work out a table from its first rows. Titles above the header are skipped."""
    if head and is_own_header(head[0]) and header is not False and not given:  # whatever its carried columns are called
        names = list(map(_unguarded, head[0]))
        roles = [name if name in (*Side, "accent") else EXTRA for name in names]
        return Layout(_distinct(names), roles, [row for row in head[1:] if row[0] != BROKEN], 1, roles_doubt(roles))
    usual = (
        Counter(max((at + 1 for at, cell in enumerate(row) if cell.strip()), default=0) for row in head).most_common(1)[
            0
        ][0]
        if head
        else 0
    )
    known = [sum(key in _ROLE_OF or key in _VAGUE for key in map(header_key, row)) for row in head[:10]]
    wide = [at for at, row in enumerate(head[:10]) if sum(bool(cell.strip()) for cell in row) >= min(2, usual)]
    found = next((at for at in wide if known[at]), None)
    if (
        found is None
        and header is None
        and len(head) > 1
        and wide
        and _is_unknown_header(head[wide[0]], head[wide[0] + 1 :], identify)
    ):
        found = wide[0]
    at = None if header is False else (wide or [0])[0] if header and found is None else found
    data = [row for row in head[0 if at is None else at + 1 :] if row[0] != BROKEN]
    widths = Counter(map(len, data))
    names = (
        [cell.strip() for cell in head[at]]
        if at is not None and head
        else [""] * max(widths, key=widths.__getitem__, default=0)
    )
    names += [""] * (len(given) - len(names))
    keys = list(map(header_key, names))
    roles = [_ROLE_OF.get(key, EXTRA) for key in keys]
    if given:
        roles = checked_roles(given) + [EXTRA] * (len(names) - len(given))
    elif "例句標音" in keys and "例句" in keys:
        roles[keys.index("例句")] = Side.TAIWANESE.value
    else:
        if {"例句", "翻譯"} <= set(keys):  # a vocabulary list, whose other columns are about the headword
            roles = [EXTRA if role in list(Side) else role for role in roles]
        unnamed = not set(roles) & set(Side)
        for column, key in enumerate(keys):
            if (key in _VAGUE and not set(names) >= _OWN) or (unnamed and not set(keys) & _VAGUE):
                role = language_of((row[column] for row in data if column < len(row)), identify)
                roles[column] = role if role in list(Side) and (unnamed or role not in roles) else EXTRA
    return Layout(_distinct(names), roles, data, 0 if at is None else at + 1, roles_doubt(roles))


def _distinct(names: Sequence[str]) -> list[str]:
    names = [name or _("column {number}").format(number=number) for number, name in enumerate(names, start=1)]
    return [name if name not in names[:number] else f"{name} ({number + 1})" for number, name in enumerate(names)]


def _is_unknown_header(first: Sequence[str], rest: Sequence[list[str]], identify: Identify) -> bool:
    """Short labels in no language of ours, above sentences; or a word above a column of numbers."""
    if all(len(cell) < 30 and identify(cell) == "other" for cell in first):
        return True
    columns = ([row[at] for row in rest if at < len(row)] for at in range(len(first)))
    return any(
        cell.isalpha() and len(column) > 1 and all(map(str.isdecimal, column))
        for cell, column in zip(first, columns, strict=True)
    )


def swapped(found: Layout, identify: Identify) -> str:
    """A warning if two columns each read like what the other is said to be."""
    seen = {
        role: language_of((row[at] for row in found.sample if at < len(row)), identify)
        for at, role in enumerate(found.roles)
        if role in list(Side)
    }
    for role, language in seen.items():
        if language != role and seen.get(language) == role:
            return _(
                "The “{first}” and “{second}” columns look swapped. If they are, undo the import and give --columns."
            ).format(first=role, second=language)
    return ""


def lopsided(found: Layout) -> str:
    """A warning if one text is far too short to translate another, as a headword beside an example's translation is."""
    sizes = {
        name: fmean(map(count_syllables, cells))
        for at, (name, role) in enumerate(zip(found.names, found.roles, strict=True))
        if role in list(Side) and (cells := [row[at] for row in found.sample if at < len(row) and row[at].strip()])
    }
    if len(found.sample) < 5 or not sizes or max(sizes.values()) <= 2.5 * min(sizes.values()):
        return ""
    short, *_rest, long = sorted(sizes, key=sizes.__getitem__)
    return _("“{first}” is much shorter than “{second}”. Check that they translate each other.").format(
        first=short, second=long
    )


def guarded(text: str) -> str:
    """Keep a spreadsheet from reading a cell as a formula. Import takes the apostrophe off again."""
    return "'" + text if _GUARDED.match("'" + text) else text


def _unguarded(cell: str) -> str:
    return cell[1:] if _GUARDED.match(cell) else cell


def _pair(found: Layout, cells: list[str]) -> Pair:
    if cells[0] == BROKEN:
        raise AnnotatorError(_("A quotation mark opens a cell and does not close it"))
    if any(map(str.strip, cells[len(found.names) :])):
        raise AnnotatorError(
            _("The row has {given} cells where the table has {needed} columns").format(
                given=len(cells), needed=len(found.names)
            )
        )
    own = set(found.names) >= _OWN
    record: dict[str, Any] = {"extra": {}}
    for name, role, cell in zip(found.names, found.roles, cells, strict=False):
        cell = _unguarded(cell) if own else cell
        if role == "accent":
            accent = _ACCENT_NAMES.get(cell.strip().removesuffix("腔"), cell.strip().lower())
            record |= {role: accent} if accent in ("", *ACCENTS) else {"extra": record["extra"] | {name: cell}}
        elif role in list(Side):
            record[role] = cell if own else cell.strip()
        elif own and name in FIELDS and not cell.strip():
            continue
        elif own and name in FIELDS:
            try:
                value = cell if name == "annotator" else json.loads(cell)
                record[name] = record[name] | value if name == "extra" else value
            except (ValueError, TypeError, RecursionError) as error:
                raise AnnotatorError(_("“{field}” has the wrong kind of value").format(field=name)) from error
        elif role == EXTRA and cell and not (own and name == "proposed"):
            record["extra"][name] = cell
    pair = from_record(record)
    if not pair.texts and not own:
        raise AnnotatorError(_("The pair has no text"))
    return pair


def table_rows(found: Layout, cells: Cells) -> Iterator[Row]:
    for line, row in islice(cells, found.skipped, None):
        text = row[1] if row[0] == BROKEN else "\t".join(row)
        if found.skipped and [cell.strip() for cell in row] == found.names:
            continue  # the header again, where tables were joined
        yield attempt(line, text, partial(_pair, found, row))

"""Regional forms of readings. Each follows a sound shift, which an author applies to all words of its kind or none."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache

from annotator.lexicon.lexicon import Lexicon
from annotator.lexicon.records import Entry, Source
from annotator.script.spelling import bare

TABLE = "accents"
_FINALS = (
    ("ue", "e"), ("e", "ue"), ("enn", "inn"), ("i", "u"), ("in", "un"), ("un", "in"), ("i", "ir"), ("u", "ir"),
    ("e", "er"), ("ue", "er"), ("e", "ere"), ("in", "irn"), ("iunn", "ionn"), ("ng", "uinn"), ("ing", "ainn"),
    ("iong", "iang"), ("iok", "iak"), ("uan", "un"), ("uainn", "uinn"), ("o", "io"), ("e", "i"),
)  # fmt: skip
_INITIALS = ("", "p", "ph", "b", "m", "t", "th", "n", "l", "k", "kh", "g", "ng", "h", "ts", "tsh", "s", "j")
_RARER = 3  # a form that is the first reading of many words is another reading, not an accent: 子 tsí and tsú
_UNLISTED = 0.06  # a regional form's least chance, as a share of its standard's


@lru_cache(maxsize=20_000)
def _shifted(reading: str) -> dict[str, str]:
    """What each sound shift would make of a syllable, with the shift's name."""
    found = {"l" + reading[1:]: "j>l"} if reading.startswith("j") else {}
    stem, end = (reading[:-2], reading[-2:]) if reading[-2:-1] == "h" else (reading[:-1], reading[-1:])
    for old, new in _FINALS:
        if stem.endswith(old) and (initial := stem.removesuffix(old)) in _INITIALS:
            name = f"{old}>{new}"
            found[initial + new + end] = name
            if initial == "j":
                found["l" + new + end] = name
    return found


def accent_table(
    entries: Iterable[Entry], regional: Iterable[tuple[str, str, str]] = ()
) -> dict[str, dict[str, list[str]]]:
    """For each character and standard reading, the forms that a dictionary lists beside it in the same word."""
    first: dict[str, set[tuple[str, ...]]] = defaultdict(set)
    others = []
    for word, source, _mandarin, _classes, _frequency in entries:
        if source is Source.MINISTRY or source is Source.STARTER:
            first[word.text].add(word.readings)
        elif source is Source.ALTERNATIVE:
            others.append(word)
    firsts = Counter(
        syllable for text, ways in first.items() for way in ways for syllable in zip(text, way, strict=False)
    )
    table: dict[str, dict[str, list[str]]] = defaultdict(dict)
    for hanji, old, new in regional:
        if new in _shifted(old):
            table[hanji][old] = [new]
    for word in filter(lambda each: each.all_han, others):
        for way in sorted(first.get(word.text, ())):
            for hanji, old, new in zip(word.hanji, map(bare, way), map(bare, word.readings), strict=False):
                if new in _shifted(old) and firsts[hanji, old] > _RARER * (firsts[hanji, new] - 1):
                    table[hanji][old] = sorted({*table[hanji].get(old, ()), new})
    return table


class Accents:
    def __init__(self, table: Mapping[str, Mapping[str, Iterable[str]]]) -> None:
        self._table = table
        self._standards: dict[str, dict[str, None]] = defaultdict(dict)
        self._forms: dict[tuple[str, str], dict[str, None]] = defaultdict(dict)
        self.shifts: dict[str, dict[str, str]] = defaultdict(dict)  # by character and regional form
        for hanji, readings in table.items():
            for standard, forms in readings.items():
                for form in forms:
                    self._standards[form][standard] = None
                    self.shifts[hanji][form] = _shifted(standard)[form]
                for form in (standard, *forms):
                    self._forms[hanji, form] |= dict.fromkeys((standard, *forms))

    def standards(self, reading: str) -> list[str]:
        """The readings of which this one may be a regional form."""
        return [reading.replace(bare(reading), each) for each in self._standards.get(bare(reading), ())]

    def may_be_said(self, hanji: str, standard: str, typed: str) -> bool:
        return typed == standard or typed in self._table.get(hanji, {}).get(standard, ())

    def forms(self, hanji: str, reading: str) -> Mapping[str, None]:
        """One reading in all accents; empty if they agree on it."""
        return self._forms.get((hanji, reading), {})

    def widened(self, hanji: str, chances: dict[str, float]) -> dict[str, float]:
        """With a chance for every regional form, though no dictionary has this word in that accent."""
        if not (readings := self._table.get(hanji)):
            return chances
        wider = dict(chances)
        for value, chance in chances.items():
            for form in readings.get(bare(value), ()):
                said = value.replace(bare(value), form)
                wider[said] = max(wider.get(said, 0.0), _UNLISTED * chance)
        total = sum(wider.values())
        return {value: chance / total for value, chance in wider.items()}


def accents_of(lexicon: Lexicon) -> Accents:
    if __name__ not in lexicon.cache:
        lexicon.cache[__name__] = Accents(lexicon.models.table(TABLE))
    accents: Accents = lexicon.cache[__name__]
    return accents

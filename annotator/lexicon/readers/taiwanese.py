"""The Ministry's Taiwanese dictionary, iCorpus, and the other Taiwanese word lists."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import chain
from pathlib import Path

from annotator.base.errors import AnnotatorError
from annotator.base.i18n import _
from annotator.lexicon.readers.common import columns
from annotator.lexicon.records import (
    Correction,
    Definition,
    Entry,
    Material,
    Parallel,
    Sentence,
    Source,
    Variant,
    Word,
    is_han,
    word_of,
    words_of,
)

_DIALECT_COLUMNS = ("鹿港", "三峽", "臺北", "宜蘭", "臺南", "高雄", "金門", "馬公", "新竹", "臺中")
_PROVERB, _LITERARY = "25", "1"
_LONGEST_GLOSS = 4


def _glosses(definition: str) -> Iterator[str]:
    """A definition often opens with its Mandarin equivalents: 逃學、翹課。"""
    for part in definition.partition("。")[0].split("、"):
        if 0 < len(part) <= _LONGEST_GLOSS and all(map(is_han, part)):
            yield part


def ministry(folder: Path, material: Material) -> None:
    private = {int(code, 16): real for code, real in columns(folder / "x-造字.csv", "造字碼", "對應字") if is_han(real)}
    class_names = {row[0]: row[1] for row in columns(folder / "uni/釋義.詞性對照.csv", "詞性代號", "正確")}
    examples = defaultdict(list)
    for sense, hanlo, romanised, mandarin in columns(
        folder / "uni/例句.csv", "釋義編號", "例句", "例句標音", "華語翻譯"
    ):
        hanlo = hanlo.translate(private)
        examples[sense].append(f"　{hanlo} {romanised} {mandarin}")
        material.sentences.append(Sentence(words_of(hanlo, romanised), Source.EXAMPLES))
        material.taiwanese_parallel.append(Parallel("everyday", mandarin, hanlo))
    classes: dict[str, list[str]] = defaultdict(list)
    glosses: dict[str, list[str]] = defaultdict(list)
    explained: dict[str, list[str]] = defaultdict(list)
    for sense, number, code, definition in columns(folder / "uni/釋義.csv", "釋義總序號", "主編碼", "詞性代號", "釋義"):
        explained[number] += [definition.translate(private), *examples[sense]]
        if len(class_names.get(code, "")) == 1:
            classes[number].append(class_names[code])
        glosses[number] += _glosses(definition)

    def add(number: str, hanji: str, readings: str, source: Source) -> None:
        for rank, reading in enumerate(readings.split("/")):
            if word := word_of(hanji, reading):
                kind = Source.ALTERNATIVE if rank else source
                material.entries.append(Entry(word, kind, tuple(glosses[number]), tuple(classes[number])))

    headwords = {}
    names = ("主編碼", "屬性", "詞目", "音讀", "文白屬性|")
    for number, kind, hanji, readings, style in columns(folder / "uni/詞目總檔.csv", *names):
        headwords[number] = hanji = hanji.translate(private)
        material.definitions.append(Definition("moe-taiwanese", hanji, readings, "\n".join(explained[number])))
        if kind == _PROVERB:
            material.sentences.append(Sentence(words_of(hanji, readings.partition("/")[0]), Source.EXAMPLES))
        else:
            add(number, hanji, readings, Source.MINISTRY)
        if style == _LITERARY and len(hanji) == 1 and (word := word_of(hanji, readings.partition("/")[0])):
            material.literary.append(word)
    for number, readings in columns(folder / "uni/又音.csv", "主編碼", "又音"):
        add(number, headwords.get(number, ""), readings, Source.ALTERNATIVE)
    for number, variants in json.loads((folder / "x-異用字.json").read_bytes()).items():
        if number in headwords:
            for variant in variants:
                material.variants.append(Variant(variant.translate(private), headwords[number], Source.MINISTRY))
    for mandarin, *places in columns(folder / "uni/詞彙方言差.csv", "詞目", *_DIALECT_COLUMNS):
        for form in dict.fromkeys(form.strip() for place in places for form in place.split(",")):
            hanji, _space, readings = form.translate(private).partition("\u3000")
            for reading in readings.split(";"):
                if word := word_of(hanji, reading):
                    material.entries.append(Entry(word, Source.ALTERNATIVE, (mandarin,)))


def icorpus(folder: Path, material: Material) -> None:
    names = ("自動標人工改漢字", "自動標人工改音標", "斷詞華語", "原始華語", "自動標漢字", "自動標音標")
    files = [
        (folder / "語料" / f"{name}.txt").read_text(encoding="utf-8-sig").rstrip("\n").split("\n") for name in names
    ]
    if len({len(lines) for lines in files}) > 1:
        raise AnnotatorError(_("The files of iCorpus differ in their number of lines"))
    one_word = cache(words_of)  # its text is spaced, and most words recur
    for hanlo, romanised, segmented, mandarin, draft, draft_romanised in zip(*files, strict=True):
        material.corrections.append(Correction(mandarin, (draft, draft_romanised), (hanlo, romanised)))
        spelt, read = hanlo.split(), romanised.split()
        parts = list(map(one_word, spelt, read)) if len(spelt) == len(read) else [()]
        material.sentences.append(Sentence(tuple(chain(*parts)) if all(parts) else (), Source.NEWS))
        material.taiwanese_parallel.append(Parallel("news", mandarin, hanlo))
        material.mandarin_text.append(segmented.split())


def taihoa(folder: Path, material: Material) -> None:
    names = ("台語羅馬字", "台語羅馬字2", "台語漢字", "華語對譯", "pos_h")
    for first, second, hanlo, mandarin, tags in columns(folder / "教育部建議用字/Taihoa.csv", *names):
        glosses, classes = (tuple(filter(None, cell.split(";"))) for cell in (mandarin, tags))
        for rank, reading in enumerate((first, second)):
            if word := word_of(hanlo, reading):
                material.entries.append(Entry(word, Source.TAIHOA, glosses, classes, frequency=int(rank == 0)))


def itaigi(folder: Path, material: Material) -> None:
    path = folder / "ChhoeTaigiDatabase/ChhoeTaigi_iTaigiHoataiTuichiautian.csv"
    for readings, hanlo, mandarin in columns(path, "KipUnicode", "HanLoTaibunKip", "HoaBun"):
        for reading in readings.split("/"):
            if word := word_of(hanlo, reading):
                material.entries.append(Entry(word, Source.ITAIGI, (mandarin,)))


def _place_words(name: str, romanised: str) -> Iterator[Word]:
    """A name's words, as its romanisation spaces them. A slash gives a syllable in another accent: khe/khue."""
    for accent in (r"\1", r"\2"):
        reading = re.sub(r"([^-\s/]+)/([^-\s/]+)", accent, romanised)
        yield from (word for word in words_of(name, reading) if len(word.hanji) > 1 and word.all_han)


def place_names(folder: Path, material: Material) -> None:
    path = folder / "public/20260503-182037/bunji/KipTehomiaData.csv"
    names = ("國語", "臺灣台語_羅馬字", "臺灣台語_第二羅馬字", "臺灣台語_漢字建議")
    found: dict[Word, Entry] = {}
    for mandarin, first, second, hanji in columns(path, *names):
        for romanised in (first, second):
            for rank, word in enumerate(_place_words(hanji or mandarin, romanised)):
                whole = word.text == (hanji or mandarin)  # a part may be any word: 車站, 財神
                glosses, classes = ((mandarin,), ("Nc",)) if whole else ((), ())
                usual = romanised == first and not (whole and rank)
                found.setdefault(word, Entry(word, Source.PLACES, glosses, classes, int(usual)))
    material.entries += found.values()


def basic_vocabulary(folder: Path, material: Material) -> None:
    path = folder / "ChhoeTaigiDatabase/ChhoeTaigi_TaioanPehoeKichhooGiku.csv"
    for first, others, mandarin in columns(path, "KipUnicode", "KipUnicodeOthers", "HoaBun"):
        for reading in (first, *others.split("/")):
            if (word := word_of(reading, reading)) and (glosses := tuple(_glosses(mandarin))):
                material.entries.append(Entry(word, Source.BASIC, glosses))

"""Time our words, readings and sandhi beside taibun's and 臺灣言語工具's, on the same sentences in one run.

    pip install tai5-uan5-gian5-gi2-kang1-ku7
    python benchmarks/rivals.py PAIRS.jsonl

The toolkit is given the Ministry's dictionary and examples, which must be installed.
"""

import statistics
import sys
from contextlib import suppress
from pathlib import Path

from common import machine_speed, milliseconds, records, scratch_project
from taibun import Converter, Tokeniser
from 臺灣言語工具.斷詞.拄好長度辭典揣詞 import 拄好長度辭典揣詞 as JustRight
from 臺灣言語工具.斷詞.語言模型揀集內組 import 語言模型揀集內組 as Chooser
from 臺灣言語工具.解析整理.拆文分析器 import 拆文分析器 as Parser
from 臺灣言語工具.解析整理.解析錯誤 import 解析錯誤 as ParseError
from 臺灣言語工具.語言模型.實際語言模型 import 實際語言模型 as Counts
from 臺灣言語工具.語音合成.閩南語音韻規則 import 閩南語音韻規則 as Phonology
from 臺灣言語工具.辭典.型音辭典 import 型音辭典 as Dictionary
from 臺灣言語工具.音標系統.閩南語.臺灣閩南語羅馬字拼音 import 臺灣閩南語羅馬字拼音 as Tailo

from annotator.base.paths import home
from annotator.lexicon.catalogue import resource
from annotator.lexicon.records import Material
from annotator.project.resources import installing
from annotator.script.units import cut


def toolkit() -> tuple[Dictionary, Counts]:
    resource("moe-taiwanese").read(
        home() / "resources" / installing.installed()["moe-taiwanese"], material := Material()
    )
    dictionary, counts = Dictionary(4), Counts(2)
    for words in [*((entry.word,) for entry in material.entries), *(each.words for each in material.sentences)]:
        with suppress(ParseError):
            texts = (" ".join("-".join(part.lstrip("-") for part in word[side]) for word in words) for side in (0, 1))
            counts.看(sentence := Parser.對齊句物件(*texts))
            for word in sentence.網出詞物件():
                dictionary.加詞(word)
    return dictionary, counts


def main() -> None:
    sentences, (dictionary, counts) = [each["taiwanese"] for each in records(Path(sys.argv[1]))], toolkit()

    def completed(text: str) -> object:
        return Parser.建立句物件(text).揣詞(JustRight, dictionary).揀(Chooser, counts)

    def spoken(text: str) -> None:
        with suppress(ParseError):  # it refuses a few of its own readings
            Phonology.套用(completed(text).轉音(Tailo, "音值"))

    with scratch_project() as project:

        def ours(want: str) -> object:
            return lambda text: project.propose({"taiwanese": text}, [want])

        tools = {
            "words": (ours("taiwanese_words"), Tokeniser().tokenise, completed),
            "readings": (ours("readings"), Converter().get, completed),
            "sandhi": (ours("tones"), Converter(sandhi="exc_last").get, spoken),
        }
        print(machine_speed(), "Mean ms a sentence: ours, taibun, toolkit")
        for task, works in tools.items():
            for work in works:
                work(sentences[0])
            cut.cache_clear()
            by_sentence = [
                [milliseconds(work, [text])[0] for work in works] for text in sentences
            ]  # in turn, so that noise falls on all
            print(task, *(f"{statistics.fmean(times):.2f}" for times in zip(*by_sentence, strict=True)), sep="\t")


if __name__ == "__main__":
    main()

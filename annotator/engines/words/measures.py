"""A Mandarin determiner or numeral and its measure word are two words, as in the CKIP standard: 這|個, 三|歲."""

import re
from collections.abc import Callable, Sequence

from annotator.corpus.layers import BREAK, JOIN

_MEASURES = (
    "個件場碗種台臺塊本元片張口次天年條句筆罐杯聲隻袋歲顆座攤群套份家所位名間雙輛棵朵封篇頓根支枝把部"
    "瓶盒包箱桶盤鍋斤層棟架艘頭匹粒串堆排副對項段首幅頂盞趟遍陣股類批滴"
)
_NUMERAL = "[〇零一二三四五六七八九十百千萬億兩幾半0]+"
_COUNTED = re.compile(f"(?P<pointer>[這那哪每某整各])?(?P<number>第?{_NUMERAL}多?)?(?P<measure>[{_MEASURES}])")
_ONE_WORD = frozenset("整天 整年 半天 整頓 各位 各種 各類 各項 一口氣 一對一 一家人 一部分 一部份".split())
_ENDS_IN_ONE = "唯統萬專之"  # 唯一 and 統一 count nothing
_IDIOM = 4  # characters


def counted_gaps(characters: Sequence[str], is_word: Callable[[str], object]) -> dict[int, str]:
    """The boundaries inside each such phrase, unless it opens an idiom."""
    text = "".join("0" if unit[0].isdecimal() else unit[0] for unit in characters)
    gaps: dict[int, str] = {}
    for found in _COUNTED.finditer(text):
        start, end = found.span()
        if end - start == 1 or not _ONE_WORD.isdisjoint((found[0], text[start : end + 1])):
            continue
        if start and text[start] == "一" and text[start - 1] in _ENDS_IN_ONE:
            continue
        if end - start == 2 and len(idiom := text[start : start + _IDIOM]) == _IDIOM and is_word(idiom):
            continue
        if found["number"]:
            first, last = found.span("number")
            gaps |= dict.fromkeys(range(first + 1, last), JOIN) | {last: BREAK}
        if found["pointer"]:
            gaps[start + 1] = BREAK
    return gaps

"""The default rules: the paper's, mended where its section 6 says that they fail.

A tone group ends where a phrase ends, so most of them ask whether a word still waits for the next one.
"""

from collections.abc import Callable

from annotator.base.i18n import N_
from annotator.engines.sandhi import paper_rules as paper
from annotator.engines.sandhi.clause import Clause, Findings, Rule, Word
from annotator.script.spelling import bare
from annotator.script.tones import Mark

_PAPER = {rule.number: rule for rule in paper.RULES}
_NOUNS = frozenset({"Na", "Nb", "Nc", "Ncd", "Nv", "FW"})
_DETERMINERS = frozenset({"Neu", "Nep", "Nes", "Neqa", "DM"})
_MEASURES = frozenset({"Nf", "DM"})
_PERSONS = frozenset("我你伊阮咱恁𪜶")
_PARTICLES = frozenset("矣啦喔呢啊乎嘛哩咧囉唷")
_SENTENCE_ADVERBS = frozenset(
    "其實 當然 可能 確實 的確 大概 本來 原本 原來 平常 有時 有時仔 後來 尾仔 突然 忽然 雄雄 竟然 居然 果然 自然 "
    "到底 究竟 "
    "難免 莫怪 甚至 尤其 特別 上少 至少 橫直 好佳哉 佳哉 可惜 雖然 雖罔 既然 而且 實在 時常 不時 永遠 從來 根本 仝款 "
    "非常 當時 一時 目前 終其尾 另外 結果 總算 暫時 隨時 絕對".split()
)
_LINKING_ADVERBS = frozenset("就才攏嘛也都煞閣猶卻較愈隨是")
_TAKE_CLAUSES = frozenset({"VE", "VK", "VL", "VF", "VG", "SHI", "V_2"})
_REPEATED_FOR_EFFECT = "來哈嘿啊喔是著無〇一二三四五六七八九"
_OPEN_ENDS = ("講", "是", "毋過", "因為", "所以", "而且")
_WHOLE_PRONOUNS = frozenset({"tse1", "he1", "tsia1", "hia1", "an2-ne1", "an2-ni1", "an1-ne1"})


def _is_person(word: Word) -> bool:
    return word.reading in paper.PRONOUNS and (word.text in _PERSONS or word.tag == "Nh")


def _head(word: Word) -> str:
    """The tag, except that a word which closes in a measure word counts as one."""
    counted = (
        len(word.characters) > 1 and word.characters[0] in "一兩這彼逐規幾" and word.tag not in ("D", "Nd", "Nh", "VH")
    )
    return "DM" if counted and word.tag[0] == "N" and word.tag not in ("Neu", "Ncd", "Nc") else word.tag


def _keeps_when(test: Callable[[Word, Word], bool]) -> Callable[[Clause], Findings]:
    return lambda clause: ((word.last, Mark.CITATION) for word, after in clause.neighbours() if test(word, after))


def _noun_ends(word: Word, after: Word) -> bool:
    if _head(word) not in _NOUNS and not (word.tag == "Nh" and not _is_person(word) and word.text != "家己"):
        return False
    return after.tag not in _NOUNS and after.tag != "Ng"


def _two_nouns(word: Word, after: Word) -> bool:
    """Short nouns make a compound; longer ones are two phrases, as are a noun and its postposition."""
    return (
        _head(word) in _NOUNS
        and (after.tag in _NOUNS or after.tag == "Ng")
        and len(after.syllables) > 1
        and (len(word.syllables) > 1 or after.tag in ("Ncd", "Ng"))
    )


def _measure_ends(clause: Clause) -> Findings:
    for number, (word, after) in enumerate(clause.neighbours()):
        if _head(word) in _MEASURES:
            rest = clause.words[number + 1 : number + 6]
            modified = (
                any(later.text.endswith("的") for later in rest[1:]) and word.text[-1] not in "擺工年日回改遍陣時"
            )
            noun_next = after.tag in _NOUNS or after.tag in _DETERMINERS or after.tag in ("A", "Nd")
            adjective_next = after.tag == "VH" and len(rest) > 1
            if not (noun_next or modified or adjective_next) or after.tag in ("Ncd", "Ng"):
                yield word.last, Mark.CITATION


def _before_linker(word: Word, after: Word) -> bool:
    return after.text == "的" and not _is_person(word) and word.tag not in ("Neu", "Nep") and word.text != "所"


def _linker_ends(word: Word, after: Word) -> bool:
    return word.text == "的" and (after.tag in ("SHI", "D", "Cbb", "Caa") and after.text[0] in _LINKING_ADVERBS)


def _predicate_ends(word: Word, after: Word) -> bool:
    if word.tag[0] != "V" or (word.tag in _TAKE_CLAUSES and len(word.syllables) == 1):
        return False
    if after.word_class == "C" or (
        after.text[0] in _LINKING_ADVERBS and after.tag in ("D", "SHI") and word.tag not in _TAKE_CLAUSES
    ):
        return True
    whole = word.tag in ("VA", "VH") and len(word.syllables) > 1
    return after.tag == "Ng" or (
        whole
        and after.text != "甲"
        and (
            after.tag[0] in "DP"
            or after.tag in ("Nh", "SHI", "V_2")
            or len(word.syllables) > 2
            or (word.tag == "VA" and after.tag[0] == "V")
        )
    )


def _stands_alone(clause: Clause) -> Findings:
    for word in clause.words:
        if word.reading in _WHOLE_PRONOUNS or word.text in _SENTENCE_ADVERBS or word.tag in ("Nd", "Ng", "I"):
            yield word.last, Mark.CITATION


def _waits_for_clause(clause: Clause) -> Findings:
    """A comma or a colon after these is only a pause."""
    last = clause.words[-1]
    if clause.closer in tuple("，：,:") and last.neutral_from is None and last.text.endswith(_OPEN_ENDS):
        yield last.last, Mark.CHANGED


def _dates(clause: Clause) -> Findings:
    for word, after in clause.neighbours():
        if word.tag == "Neu" and word.text.startswith("第") and after.tag not in _NOUNS and after.tag != "Nf":
            yield word.last, Mark.CITATION


def neutral_mark(character: str, reading: str) -> Mark:
    """Pronouns, 矣, 的 and the 仔 of names take over the tone before them. Other neutral tones are low."""
    follows = bare(reading) in paper.PRONOUNS or bare(reading) in ("a1", "a2", "e5") or character in "矣的"
    return Mark.FOLLOWING if follows and character != "裡" else Mark.NEUTRAL


def _tail(clause: Clause, word: Word, first: int) -> Findings:
    """A neutral tail, and the citation tone before it."""
    if first - 1 in clause.marks and clause.marks[first - 1] not in (Mark.NEUTRAL, Mark.FOLLOWING):
        yield first - 1, Mark.CITATION
    for unit in range(first, word.last + 1):
        syllable, character = word.syllables[unit - word.start], word.characters[unit - word.start]
        yield unit, neutral_mark(character, syllable) if unit - 1 in clause.marks else Mark.NEUTRAL


def _written_neutral(clause: Clause) -> Findings:
    for word in clause.words:
        if word.neutral_from is not None:
            for unit, mark in list(_tail(clause, word, word.start + word.neutral_from)):
                clause.marks[unit] = mark  # the next word's tail must see this one
                yield unit, mark


def _final_particles(clause: Clause) -> Findings:
    """Han text writes no --, but its final particles are neutral all the same."""
    tail = []
    for word in reversed(clause.words):
        if word.text in _PARTICLES or (
            word.text == "的"
            and word is not clause.words[0]
            and not _is_person(clause.words[clause.words.index(word) - 1])
        ):
            tail.append(word)
        else:
            break
    for word in reversed(tail):
        for unit, mark in list(_tail(clause, word, word.start)):
            clause.marks[unit] = mark
            yield unit, mark


def _interjection(clause: Clause) -> Findings:
    if len(clause.words) == 1 and (clause.words[0].tag == "I" or clause.words[0].text in _PARTICLES):
        yield from ((unit, Mark.NEUTRAL) for unit in clause.words[0].units)


def _still_changed(finds: Callable[[Clause], Findings]) -> Callable[[Clause], Findings]:
    """Let a rule choose the kind of change, but not undo the end of a tone group."""
    return lambda clause: ((unit, mark) for unit, mark in finds(clause) if clause.marks[unit] == Mark.CHANGED)


def _inside_words(clause: Clause) -> Findings:
    return ((unit, Mark.CHANGED) for word in clause.words for unit in word.units[:-1])


def _before_loose_a(clause: Clause) -> Findings:
    yield from paper.before_a(clause)
    yield from ((word.last, Mark.BEFORE_A) for word, after in clause.neighbours() if after.characters[0] == "仔")


def _tripled_anyhow(clause: Clause) -> Findings:
    """However the three syllables are hyphenated or cut, and even if they were given different readings."""
    syllables = [
        (unit, character, syllable)
        for word in clause.words
        for unit, character, syllable in zip(word.units, word.characters, word.syllables, strict=True)
    ]
    for at in range(len(syllables) - 2):
        units, characters, readings = zip(*syllables[at : at + 3], strict=True)
        is_adjective = characters[0] not in _REPEATED_FOR_EFFECT
        if is_adjective and (len(set(readings)) == 1 or len(set(characters)) == 1):
            yield from ((units[0], Mark.TRIPLED), (units[1], Mark.CHANGED))


RULES = (
    Rule("", N_("the phrase goes on after this word"), paper.everything_changes, 0.9),
    Rule("", N_("inside a word"), _inside_words, 0.98),
    _PAPER["2"]._replace(confidence=0.98),
    Rule("", N_("a noun ends its phrase"), _keeps_when(_noun_ends), 0.88),
    Rule("", N_("a noun before another that is a phrase of its own"), _keeps_when(_two_nouns), 0.62),
    Rule("", N_("a measure word with no noun after it"), _measure_ends, 0.7),
    Rule("", N_("an ordinal number on its own"), _dates, 0.7),
    Rule("", N_("a verb or adjective ends its clause"), _keeps_when(_predicate_ends), 0.72),
    Rule("3", _PAPER["3"].says, _keeps_when(_before_linker), 0.97),
    Rule("", N_("的 with no noun after it"), _keeps_when(_linker_ends), 0.6),
    Rule("", N_("a time word, demonstrative or sentence adverb stands alone"), _stands_alone, 0.85),
    Rule("", N_("this word leads into the next clause"), _waits_for_clause, 0.75),
    Rule("19", _PAPER["19"].says, paper.neutral_endings, 0.8),
    Rule("20", _PAPER["20"].says, paper.final_pronoun, 0.75),
    Rule("", N_("a neutral tone, as written or as the dictionary has it"), _written_neutral, 0.9),
    Rule("", N_("a final particle is neutral"), _final_particles, 0.9),
    Rule("", N_("an interjection"), _interjection, 0.7),
    Rule("11", _PAPER["11"].says, _still_changed(_before_loose_a), 0.98),
    Rule("12", _PAPER["12"].says, _still_changed(paper.changed_twice), 0.97),
    Rule("14", _PAPER["14"].says, _tripled_anyhow, 0.99),
    Rule("18", _PAPER["18"].says, _still_changed(paper.teh), 0.97),
)

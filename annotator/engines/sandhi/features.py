"""What the learnt sandhi model sees at each syllable."""

from bisect import bisect
from collections.abc import Mapping, Sequence

from annotator.engines.sandhi.clause import Clause

Described = dict[int, tuple[tuple[str, ...], list[str]]]


def _level(chance: float) -> int:
    return bisect((0.03, 0.15, 0.4, 0.65, 0.9), chance)


def clause_features(clause: Clause, neutral: Sequence[float], breaks: Mapping[int, float]) -> Described:
    """For each unit, the contexts under which a correction is remembered, and the model's features.

    `neutral` is each syllable's chance of a neutral tone, and `breaks` each unit's chance of starting a word.
    """
    levels = [*map(_level, neutral), 0]
    end = "$" + clause.closer
    words = ["^", *(word.text for word in clause.words), end, "$"]
    tags = ["^", *(word.tag for word in clause.words), "$", "$"]
    sizes = [0, *(min(len(word.syllables), 3) for word in clause.words), 0]
    characters = ["^", "^", *(character for word in clause.words for character in word.characters), "$", "$"]
    marks = ["^", *(clause.marks[unit] for word in clause.words for unit in word.units), "$"]
    described: Described = {}
    at = 0
    for number, word in enumerate(clause.words):
        before, text, after, further = words[number : number + 4]
        previous, tag, following, later = tags[number : number + 4]
        for place, unit in enumerate(word.units):
            a, b, c, d, e = characters[at : at + 5]
            left, mark, right = marks[at : at + 3]
            rule, to_end = clause.rules[unit].says[:24], len(word.syllables) - 1 - place
            edge = min(to_end, 1)
            features = [
                f"rule:{mark}{rule}", f"marks:{left}{mark}{right}{edge}", f"c:{c}{edge}{mark}", f"d:{d}{edge}{mark}",
                f"bc:{b}{c}{edge}", f"cd:{c}{d}", f"de:{d}{e}{edge}", f"bcd:{b}{c}{d}", f"cde:{c}{d}{e}",
                f"abc:{a}{b}{c}", f"w:{text}{place}", f"s:{c}{word.syllables[place]}{edge}",
                f"neutral:{levels[at]}{mark}", f"neutral next:{levels[at + 1]}{mark}",
                f"break:{_level(breaks.get(unit + 1, 1.0))}{mark}",
            ]  # fmt: skip
            if to_end:
                tail = "".join(word.characters[place + 1 :])  # which may be a neutral one
                features += [
                    f"in:{tag}{place}{to_end}", f"wn:{text}{place}{following}", f"ie:{tail}{following == '$'}",
                    f"ien:{tail}{following[:1]}{mark}", f"il:{place}{to_end}{tag[:1]}",
                ]  # fmt: skip
            else:
                size, next_size = sizes[number + 1], sizes[number + 2]
                features += [
                    f"t:{tag}{size}", f"tt:{tag} {following}", f"tts:{tag}{size} {following}{next_size}",
                    f"ttt:{tag} {following} {later}", f"ptt:{previous} {tag} {following}", f"n:{after}",
                    f"wt:{text} {following}", f"tn:{tag} {after}", f"ww:{text} {after}", f"pw:{before} {text}",
                    f"ptw:{previous} {text}", f"ct:{c} {following[:1]}", f"nn:{after} {further}", f"W:{text}{mark}",
                    f"pt:{before} {tag}", f"nt:{after} {later}", f"z:{tag[:1]}{size} {following[:1]}{next_size}",
                    f"de?:{tag} {following[:1]}{'DE' in tags[number + 2 : number + 6]}", f"first:{text[0]} {tag}",
                    f"left:{min(len(characters) - at - 5, 5)}{tag[:1]}{mark}", f"rt:{rule}{following[:1]}",
                ]  # fmt: skip
                if place:
                    features += [f"le:{c}{mark}{following[:1]}", f"le2:{text[1:]}{following[:1]}"]
            described[unit] = (f"{text}#{place}>{after}", f"{before}<{text}#{place}>{after}"), features
            at += 1
    return described

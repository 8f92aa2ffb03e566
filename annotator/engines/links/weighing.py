"""The chance of each link, from learnt weights: first on its own evidence, then beside its rivals and neighbours."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from annotator.base.i18n import N_
from annotator.corpus.layers import Layer, Side
from annotator.corpus.links import made_links, numbered_links, rules_out
from annotator.engines.core.interface import Draft
from annotator.engines.links.matching import CONFIRMED, LISTED, SAME, SOUND, Match, Sentence, matches
from annotator.engines.phrases.logistic import chance_of, odds_of

Link = tuple[int, int]  # the numbers of a Taiwanese and a Mandarin phrase
BETWEEN = N_("They stand between the same neighbours")
_KINDS = {SAME: "same", SOUND: "sound", LISTED: "listed", CONFIRMED: "same"}
_NEAR = 5  # phrases by which a link with no match may stray from its neighbours' links
_FAR, _STRONG = 10, 0.1  # how much further a strong affinity reaches, as from 敢 to 嗎
_WIDEST = 60
_HOPELESS = 0.02  # a link so unlikely on its own evidence gets no second look


class Phrase(NamedTuple):
    text: str
    rest: str  # what no match covers
    tag: str
    state: str  # how much of it is matched
    alone: float  # how often such a rest has no counterpart


def _phrases(draft: Draft, side: Side, sentence: Sentence, used: set[int]) -> list[Phrase]:
    alone = draft.knowledge.lexicon.models.table("affinity")[f"{side}-alone"]
    tagged = draft.values(Layer.POS if side is Side.TAIWANESE else Layer.MANDARIN_POS)
    tags = {at: tag for (start, end), tag in tagged.items() for at in range(start, end)}
    found = []
    for start, end in sentence.phrases:
        text = sentence.text[start:end]
        free = [at for at in range(start, end) if at not in used and sentence.text[at].isalnum()]
        rest = "".join(sentence.text[at] for at in free)
        state = "mark" if not any(map(str.isalnum, text)) else "free" if rest == text else "part" if rest else "full"
        tag = tags.get(free[0] if free else start, "")
        found.append(Phrase(text, rest, tag, state, min((alone.get(each, 0.0) for each in rest), default=0.0)))
    return found


def _clause_numbers(phrases: Sequence[Phrase]) -> list[int]:
    numbers = [0]
    for phrase in phrases:
        numbers.append(numbers[-1] + (phrase.state == "mark"))
    return numbers


class Scene:
    """The links that one pair might have, and the evidence for each."""

    def __init__(self, draft: Draft, taiwanese: Sentence, mandarin: Sentence) -> None:
        pair = draft.pair
        partial = not pair.has_whole_links  # whole links are learnt from, and must not give themselves away
        self.made = set(numbered_links(made_links(pair), taiwanese.phrases, mandarin.phrases)) if partial else set()
        decided = partial and bool(pair.decided(Layer.LINKS))

        def allowed(link: Link) -> bool:
            key = (*taiwanese.phrases[link[0]], *mandarin.phrases[link[1]])
            return not decided or link in self.made or not rules_out(pair, key)

        found = matches(draft.knowledge, taiwanese, mandarin, self.made, allowed)
        self.matched: dict[Link, list[Match]] = defaultdict(list)
        for match in found:
            for link in {(taiwanese.owner[t], mandarin.owner[m]) for t in match.taiwanese for m in match.mandarin}:
                self.matched[link].append(match)
        used_t, used_m = {at for each in found for at in each.taiwanese}, {at for each in found for at in each.mandarin}
        for t, m in self.made - self.matched.keys():
            used_t.update(range(*taiwanese.phrases[t]))
            used_m.update(range(*mandarin.phrases[m]))
        self.own = _phrases(draft, Side.TAIWANESE, taiwanese, used_t)
        self.other = _phrases(draft, Side.MANDARIN, mandarin, used_m)
        self._clauses = _clause_numbers(self.own), _clause_numbers(self.other)
        self._affinity = draft.knowledge.lexicon.models.table("affinity")["pairs"]
        self._glosses: dict[int, str] = defaultdict(str)
        for (start, _end), gloss in draft.values(Layer.GLOSSES).items():
            self._glosses[taiwanese.owner[start]] += gloss
        self._anchors = {*self.matched, *self.made, (-1, -1), (len(self.own), len(self.other))}
        self._targets: dict[int, list[int]] = defaultdict(list)
        self._sources: dict[int, list[int]] = defaultdict(list)
        for t, m in sorted(self._anchors):
            self._targets[t].append(m)
            self._sources[m].append(t)
        self.evidence = {link: self._evidence(*link) for link in self._candidates() if allowed(link)}

    def _candidates(self) -> Iterator[Link]:
        made_t, made_m = {t for t, _m in self.made}, {m for _t, m in self.made}
        for t, own in enumerate(self.own):
            if own.state == "mark":
                continue
            before, after = _around(self._targets, t)
            centres = (self._targets[before][-1], self._targets[after][0], *self._targets.get(t, ()))
            share = t * len(self.other) // len(self.own)  # bounds a long stretch with no anchor
            first, last = max(min(centres) - _NEAR, share - _WIDEST, 0), min(max(centres) + _NEAR, share + _WIDEST)
            far = range(max(first - _FAR, 0), min(last + _FAR, len(self.other))) if len(own.rest) == 1 else ()
            moved = (m for m in far if self._affinity.get(own.rest + self.other[m].rest, 0.0) > _STRONG)
            for m in sorted({*range(first, min(last + 1, len(self.other))), *self._targets.get(t, ()), *moved}):
                other = self.other[m]
                beside = not self._anchors.isdisjoint(((t - 1, m), (t + 1, m), (t, m - 1), (t, m + 1)))
                beside &= t not in made_t and m not in made_m  # a person's group is taken to be whole
                open_ends = (own.rest and other.rest) or (beside and "free" in (own.state, other.state))
                if other.state != "mark" and ((t, m) in self.matched or open_ends):
                    yield t, m

    def _evidence(self, t: int, m: int) -> dict[str, float]:
        own, other, found = self.own[t], self.other[m], self.matched.get((t, m), [])
        kind = "matched" if found else f"{own.state}-{other.state}"
        features = {"bias": 1.0, kind: 1.0}
        if found:
            best = found[0]  # the strongest
            covered = min(1, sum(len(each.taiwanese) for each in found) / len(own.text))
            answered = min(1, sum(len(each.mandarin) for each in found) / len(other.text))
            features |= {
                f"by:{_KINDS.get(best.reason)}": 1, "strength": min(best.score, 6) / 3 - 1, "covered": covered,
                "answered": answered, "whole": covered == answered == 1,
            }  # fmt: skip
        else:
            features |= {
                "own-alone": 3 * own.alone, "other-alone": 3 * other.alone,
                f"sizes:{min(len(own.rest), 3)}{min(len(other.rest), 3)}": 1,
                "same-class": own.tag[:1] == other.tag[:1], "same-tag": own.tag == other.tag,
            }  # fmt: skip
            affinities = [[self._affinity.get(a + b, 0.0) for b in other.text[:6]] for a in own.text[:6]]
            features["affinity"] = 3 * max(map(max, affinities)) ** 0.5
            features["mean-affinity"] = 3 * (sum(map(max, affinities)) / len(affinities)) ** 0.5
            strongest = max((self._affinity.get(a + b, 0.0) for a in own.rest[:6] for b in other.rest[:6]), default=0.0)
            features["rest-affinity"] = 3 * strongest**0.5
            features["shared"] = not set(own.text).isdisjoint(other.text)
            features["glossed"] = not set(self._glosses[t]).isdisjoint(other.rest)
        (before_t, after_t), (before_m, after_m) = _around(self._targets, t), _around(self._sources, m)
        follows, precedes = (before_t, before_m) in self._anchors, (after_t, after_m) in self._anchors
        features[f"hole:{kind}{follows + precedes}"] = 1
        if follows and precedes and not found:
            features[f"hole-size:{min(after_t - before_t, 4)}{min(after_m - before_m, 4)}"] = 1
            if after_t - before_t == after_m - before_m == 2:  # one phrase stands in for the other, however small
                features |= {
                    "stands-in": 2,
                    "own-alone": 0,
                    "other-alone": 0,
                    "both-alone": 3 * min(own.alone, other.alone),
                }
            features["hole-offset"] = abs((t - before_t) / (after_t - before_t) - (m - before_m) / (after_m - before_m))
        strays = (self._targets[before_t][-1] + t - before_t - m, self._targets[after_t][0] + t - after_t - m)
        features[f"stray:{bool(found)}{min(*map(abs, strays), 4)}"] = 1
        clause = self._clauses[0][t]
        fellows = (
            each for near in (before_t, t, after_t) if 0 <= near < len(self.own) and self._clauses[0][near] == clause
            for each in self._targets.get(near, ()) if (near, each) != (t, m)
        )  # fmt: skip
        clauses = {self._clauses[1][each] for each in fellows}
        features["other-clause"] = bool(clauses) and self._clauses[1][m] not in clauses
        return {name: value for name, value in features.items() if value}

    def in_context(self, weights: Mapping[str, float]) -> dict[Link, dict[str, float]]:
        """The evidence again, with what `weights` make of each link's rivals and neighbours."""
        chances = {link: chance_of(odds_of(weights, features)) for link, features in self.evidence.items()}
        chances = {link: chance for link, chance in chances.items() if chance > _HOPELESS}
        known = chances | {link: 1.0 for link in self._anchors if link in self.made or link not in self.evidence}
        rows: dict[int, dict[int, float]] = defaultdict(dict)
        columns: dict[int, dict[int, float]] = defaultdict(dict)
        for (t, m), chance in known.items():
            rows[t][m] = columns[m][t] = chance
        found = {}
        for (t, m), chance in chances.items():
            own, other, kind = self.own[t], self.other[m], "matched" if (t, m) in self.matched else "open"
            row = max((each for at, each in rows[t].items() if at != m), default=0.0)
            column = max((each for at, each in columns[m].items() if at != t), default=0.0)
            across = max(known.get((t, m - 1), 0.0), known.get((t, m + 1), 0.0))
            down = max(known.get((t - 1, m), 0.0), known.get((t + 1, m), 0.0))
            found[t, m] = self.evidence[t, m] | {
                "chance": 2 * chance, f"row:{kind}": 2 * row, f"column:{kind}": 2 * column,
                f"both-taken:{kind}": 2 * min(row, column), f"best:{kind}{chance > row}{chance > column}": 1.0,
                f"diagonal:{kind}": known.get((t - 1, m - 1), 0.0) + known.get((t + 1, m + 1), 0.0),
                f"across:{min(len(own.text), 3)}": 2 * across * (1 - column),
                f"down:{min(len(other.text), 3)}": 2 * down * (1 - row),
            }  # fmt: skip
            if kind == "open":
                found[t, m] |= dict.fromkeys((*self.wording(t, m), f"own-tag:{own.tag}", f"other-tag:{other.tag}"), 1.0)
        return found

    def wording(self, t: int, m: int) -> list[str]:
        own, other = self.own[t], self.other[m]
        return [f"own:{own.rest}", f"other:{other.rest}", f"both:{own.rest[-1:]} {other.rest[-1:]}"]

    def reason(self, link: Link) -> str:
        return self.matched[link][0].reason if link in self.matched else BETWEEN

    def is_settled(self, link: Link) -> bool:
        """Whether it needs no weighing: a person made it, now or before, or it joins like punctuation."""
        return link in self.made or link not in self.evidence or self.reason(link) == CONFIRMED


def _around(anchored: Mapping[int, Sequence[int]], number: int) -> tuple[int, int]:
    """The nearest anchored phrases on either side. The two ends of a sentence count as such."""
    before, after = number - 1, number + 1
    while before not in anchored:
        before -= 1
    while after not in anchored:
        after += 1
    return before, after

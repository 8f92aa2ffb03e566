"""Parts of speech, in the CKIP tags or whatever tags a project confirms."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from annotator.base.i18n import N_, _
from annotator.corpus.layers import Layer, Side, Span
from annotator.corpus.tags import TAGS
from annotator.engines.core.classifier import Classifier, Example
from annotator.engines.core.habits import Habits, refined, word_contexts
from annotator.engines.core.interface import Draft, Engine, Knowledge
from annotator.engines.core.memory import Lesson
from annotator.engines.core.proposal import Proposal, Proposals, ranked
from annotator.engines.pos import mandarin
from annotator.engines.pos.glosses import Word, taiwanese_words
from annotator.engines.pos.taiwanese import (
    RARE_BELOW,
    Shares,
    dictionary_shares,
    in_context,
    tag_contexts,
    tag_features,
)

METHOD_NAMES = {
    "default": N_("Dictionaries and confirmed tags"),
    "through-mandarin": N_("Through Mandarin (the paper's method)"),
}
_PRIOR_WEIGHT = 0.7  # once a project has taught it anything
_SEEN = "pos/words"


def _top(shares: Shares) -> str:
    return max(shares, key=shares.__getitem__, default="")


def _proposal(chances: Shares, reason: str, tag: str | None = None) -> Proposal:
    tag = tag or _top(chances)
    return ranked(
        {each: chance for each, chance in chances.items() if chance > 0.003} | {tag: chances.get(tag, 0)}, reason, tag
    )


class MandarinTags(Engine):
    gives = (Layer.MANDARIN_POS,)

    def classifier(self) -> Classifier:
        return Classifier(
            f"{Layer.MANDARIN_POS}/model", self.memory, TAGS, self.lexicon.models.table("mandarin-tagger")
        )

    def _words(self, draft: Draft) -> tuple[list[Span], list[str]]:
        return draft.spans(Layer.MANDARIN_WORDS), draft.words(Side.MANDARIN)

    def tag(self, words: Sequence[str], decided: Sequence[str | None], reason: str) -> list[Proposal]:
        tagged = mandarin.tag_words(self.lexicon, self.classifier(), words, decided)
        return [_proposal(chances, reason, tag) for tag, chances in tagged]

    def propose(self, draft: Draft, layer: Layer) -> Proposals:
        (spans, words), habits = self._words(draft), Habits(self.knowledge, layer)
        tagged = self.tag(words, [draft.pair.decided(layer).get(span) for span in spans], _("The Mandarin tagger"))
        return {span: habits.adjust(tagged[at], word_contexts(words, at)) for at, span in enumerate(spans)}

    def learn(self, draft: Draft, layer: Layer) -> Iterator[Lesson]:
        (spans, words), habits = self._words(draft), Habits(self.knowledge, layer)
        tags = [draft.values(layer)[span] for span in spans]
        for at, proposal in enumerate(self.tag(words, [None] * len(words), "")):
            by_hand = draft.by_hand.has_key(layer, spans[at])
            yield from habits.lessons(proposal.value, tags[at], word_contexts(words, at), by_hand)
        classifier = self.classifier()
        yield from classifier.lessons(
            classifier.judge(each for each in mandarin.examples(self.lexicon, words, tags) if each.label)
        )


class TaiwaneseTags(Engine):
    gives = (Layer.POS,)

    def __init__(self, knowledge: Knowledge) -> None:
        super().__init__(knowledge)
        self._shares = lru_cache(maxsize=20_000)(
            lambda text, reading: dictionary_shares(self.lexicon, Word((0, 0), text, reading, True))
        )

    def _classifier(self) -> Classifier:
        return Classifier(f"{Layer.POS}/model", self.memory, TAGS, {}, rate=0.22, margin=2.0)

    def propose(self, draft: Draft, layer: Layer) -> Proposals:
        words, habits = draft.shared(taiwanese_words), Habits(self.knowledge, layer)
        texts = [word.text for word in words]
        return {
            words[at].span: proposal if habits.empty else habits.adjust(proposal, tag_contexts(texts, at))
            for at, (proposal, _example, _chances) in enumerate(self._tagged(draft))
        }

    def _with_confirmed(self, word: Word) -> tuple[Shares, bool]:
        """The dictionaries count for less than one of the tags that the project has confirmed for a word."""
        shares, known = self._shares(word.text, word.reading)
        if not self.memory.knows(_SEEN) or not (counts := self.memory.recall(_SEEN, word.text)):
            return shares, known
        return refined(shares, counts, 0.3), True

    def _part_features(self, word: Word, times: int) -> list[str]:
        """For a word that is still new: how the project tags its parts, and how the dictionaries tag the whole."""
        text, listed = word.text, _top(self._shares(word.text, word.reading)[0])
        head, tail = (
            _top(self._with_confirmed(Word(word.span, part, "", True))[0]) for part in (text[0], text[1:] or text)
        )
        size = min(len(text), 3)
        return [
            f"new:{times}:{listed}", f"parts:{head} {tail} {size}", f"head:{head} {text[1:]}",
            f"headlast:{head[:1]} {text[-1]}", f"listed:{listed} {head[:1]} {tail[:1]} {size}",
            f"double:{text[0] == text[1:2]} {head[:1]}",
        ]  # fmt: skip

    def _tagged(self, draft: Draft) -> Iterator[tuple[Proposal, Example, Shares]]:
        """Tag from left to right; a tag that a person decided is the history for the words after it."""
        words, decided = draft.shared(taiwanese_words), draft.pair.decided(Layer.POS)
        through, listed = self._through_mandarin(draft), [self._with_confirmed(word) for word in words]
        texts, likeliest = [word.text for word in words], [_top(shares) for shares, _known in listed]
        classifier, tags = self._classifier(), list[str]()
        reasons = {
            "learnt": _("Learnt from the tags that you confirmed"),
            True: _("The dictionaries' tag for this word, in this place"),
            False: _("No dictionary has this word; guessed from its parts"),
        }
        for at, (word, (shares, known)) in enumerate(zip(words, listed, strict=True)):
            if evidence := through.get(word.span):
                shares = {
                    tag: 0.7 * shares.get(tag, 0) + 0.3 * (tag == evidence.value)
                    for tag in {**shares, evidence.value: 0}
                }
            confirmed = sum(self.memory.recall(_SEEN, word.text).values()) if classifier.taught else 0
            following = texts[at + 1 : at + 3]
            shares = in_context(shares, tags[-1] if tags else "^", listed[at + 1][0] if following else {}, following)
            features = []
            if classifier.taught or draft.pair.confirmed:
                features = tag_features(texts, likeliest, tags, word.reading, _top(shares), confirmed)
                if confirmed < RARE_BELOW:
                    features += self._part_features(word, min(confirmed, 3))
            prior = mandarin.as_prior(shares if known else {tag: share / 4 for tag, share in shares.items()})
            # Untaught, the many unlisted tags would together make every word look doubtful.
            prior = {tag: score * _PRIOR_WEIGHT if classifier.taught else score + 0.7 for tag, score in prior.items()}
            chances = classifier.probabilities(features, prior) if features else classifier.chances_from(prior)
            proposal = _proposal(chances, reasons["learnt" if confirmed else known])
            if proposal.value != _top(shares):
                proposal = proposal._replace(reason=reasons["learnt"], learnt=True)
            if self.knowledge.method(Layer.POS) != "default":
                proposal = through[word.span]
            tags.append(decided.get(word.span, proposal.value))
            yield proposal, Example(features, tags[-1], prior), chances

    def _through_mandarin(self, draft: Draft) -> dict[Span, Proposal]:
        """The tags of the words' Mandarin glosses. By default, only of glosses that the pair itself vouches for."""
        pair, everywhere = draft.pair, self.knowledge.method(Layer.POS) != "default"
        # Confirming decides every gloss, and must not make the tags that were shown look like corrections.
        picked = {} if Layer.GLOSSES in pair.confirmed else pair.decided(Layer.GLOSSES)
        if not (everywhere or pair.text(Side.MANDARIN) or picked):
            return {}
        words = draft.shared(taiwanese_words)
        glosses = [draft.values(Layer.GLOSSES).get(word.span) or word.text for word in words]
        reason = _("The tag of its Mandarin word")
        if everywhere:
            tagged = MandarinTags(self.knowledge).tag(glosses, [None] * len(words), reason)
            return {word.span: proposal for word, proposal in zip(words, tagged, strict=True)}
        return {
            word.span: Proposal(tag, 1.0, reason)
            for word, gloss in zip(words, glosses, strict=True)
            if gloss in pair.text(Side.MANDARIN) or word.span in picked
            if (tag := _top(mandarin.listed_tags(self.lexicon, gloss)))
        }

    def learn(self, draft: Draft, layer: Layer) -> Iterator[Lesson]:
        tagged, habits = list(self._tagged(draft)), Habits(self.knowledge, layer)
        words = draft.shared(taiwanese_words)
        texts = [word.text for word in words]
        for at, (proposal, example, _chances) in enumerate(tagged):
            by_hand = draft.by_hand.has_key(layer, words[at].span)
            yield from habits.lessons(proposal.value, example.label, tag_contexts(texts, at), by_hand)
            yield Lesson(_SEEN, texts[at], example.label, bool(example.label))
        yield from self._classifier().lessons(
            (example, chances) for _proposal, example, chances in tagged if example.label
        )

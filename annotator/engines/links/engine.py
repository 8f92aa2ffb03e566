"""Links between Taiwanese and Mandarin phrases (the LangGeh paper, sections 3.4 and 4)."""

from collections.abc import Iterator
from typing import NamedTuple

from annotator.base.i18n import N_, _
from annotator.corpus.layers import LINK, Layer, Side
from annotator.corpus.links import numbered_links
from annotator.engines.core.classifier import Classifier, Example
from annotator.engines.core.interface import Draft, Engine
from annotator.engines.core.memory import Lesson
from annotator.engines.core.proposal import Proposal, Proposals
from annotator.engines.links.dictionary import phrase_lessons
from annotator.engines.links.matching import Sentence, lcs_evidence
from annotator.engines.links.weighing import Link, Scene
from annotator.engines.phrases.logistic import odds_of

METHOD_NAMES = {
    "default": N_("Characters, readings, dictionaries and confirmed links"),
    "lcs": N_("Longest common subsequence"),
}


_NO_LINK = "none"
_SETTLED = 0.99
_LIKELY = 0.5


class Weighed(NamedTuple):
    chance: float
    reason: str
    wording: list[str]  # the features that confirmed links teach


class Links(Engine):
    gives = (Layer.LINKS,)

    def _classifier(self) -> Classifier:
        return Classifier(f"{Layer.LINKS}/model", self.memory, (LINK, _NO_LINK), {}, rate=0.3)

    def _weighed(self, draft: Draft, taiwanese: Sentence, mandarin: Sentence) -> dict[Link, Weighed]:
        """Every link that was considered, likely or not."""
        if self.knowledge.method(Layer.LINKS) == "lcs":
            return {link: Weighed(*found, []) for link, found in lcs_evidence(taiwanese, mandarin).items()}
        scene, weights = Scene(draft, taiwanese, mandarin), self.lexicon.models.table("links")
        classifier, weighed = self._classifier(), {}
        for link, features in scene.in_context(weights["alone"]).items():
            wording = [] if link in scene.matched else scene.wording(*link)
            chance = classifier.chance_of_first(wording, odds_of(weights["in-context"], features))
            weighed[link] = Weighed(min(chance, _SETTLED), scene.reason(link), wording)
        settled = filter(scene.is_settled, scene.matched)
        return weighed | {link: Weighed(_SETTLED, scene.reason(link), []) for link in settled}

    def propose(self, draft: Draft, layer: Layer) -> Proposals:
        if not draft.pair.units(Side.MANDARIN):
            return {}
        taiwanese, mandarin = Sentence.of(draft, Side.TAIWANESE), Sentence.of(draft, Side.MANDARIN)
        return {
            (*taiwanese.phrases[t], *mandarin.phrases[m]): Proposal(LINK, chance, _(reason))
            for (t, m), (chance, reason, _wording) in sorted(self._weighed(draft, taiwanese, mandarin).items())
            if chance >= _LIKELY
            and self.memory.recall(layer, f"{taiwanese.phrase(t)}\t{mandarin.phrase(m)}").get(LINK, 0) >= 0
        }

    def learn(self, draft: Draft, layer: Layer) -> Iterator[Lesson]:
        if not draft.pair.units(Side.MANDARIN):
            return
        taiwanese, mandarin = Sentence.of(draft, Side.TAIWANESE), Sentence.of(draft, Side.MANDARIN)
        links = numbered_links(draft.values(layer), taiwanese.phrases, mandarin.phrases)
        yield from phrase_lessons(taiwanese, mandarin, links)
        chosen, mistakes = set(links), []
        for (t, m), (chance, _reason, wording) in self._weighed(draft, taiwanese, mandarin).items():
            right = (t, m) in chosen
            if chance >= _LIKELY:
                yield Lesson(layer, f"{taiwanese.phrase(t)}\t{mandarin.phrase(m)}", LINK, 1 if right else -1)
            if wording and right != (chance >= _LIKELY):
                mistakes.append((Example(wording, LINK if right else _NO_LINK), {LINK: chance, _NO_LINK: 1 - chance}))
        yield from self._classifier().lessons(mistakes)

"""Links between Taiwanese and Mandarin phrases (the LangGeh paper, sections 3.4 and 4)."""

from collections.abc import Iterator

from annotator.base.i18n import N_, _
from annotator.corpus.layers import LINK, Layer, Side
from annotator.corpus.links import numbered_links
from annotator.engines.core.interface import Draft, Engine
from annotator.engines.core.memory import Lesson
from annotator.engines.core.proposal import Proposal, Proposals
from annotator.engines.links.dictionary import phrase_lessons
from annotator.engines.links.matching import Sentence, evidence, lcs_evidence

METHOD_NAMES = {
    "default": N_("Characters, readings, dictionaries and confirmed links"),
    "lcs": N_("Longest common subsequence"),
}


class Links(Engine):
    gives = (Layer.LINKS,)

    def _found(self, draft: Draft) -> Iterator[tuple[tuple[int, int], str, Proposal]]:
        taiwanese, mandarin = Sentence.of(draft, Side.TAIWANESE), Sentence.of(draft, Side.MANDARIN)
        by_paper = self.knowledge.method(Layer.LINKS) == "lcs"
        found = lcs_evidence(taiwanese, mandarin) if by_paper else evidence(self.knowledge, taiwanese, mandarin)
        for (t, m), (confidence, reason) in found.items():
            yield (t, m), f"{taiwanese.phrase(t)}\t{mandarin.phrase(m)}", Proposal(LINK, confidence, _(reason))

    def propose(self, draft: Draft, layer: Layer) -> Proposals:
        if not draft.pair.units(Side.MANDARIN):
            return {}
        taiwanese, mandarin = draft.spans(Layer.TAIWANESE_PHRASES), draft.spans(Layer.MANDARIN_PHRASES)
        return {
            (*taiwanese[t], *mandarin[m]): proposal
            for (t, m), phrases, proposal in self._found(draft)
            if self.memory.recall(layer, phrases).get(LINK, 0) >= 0
        }

    def learn(self, draft: Draft, layer: Layer) -> Iterator[Lesson]:
        taiwanese, mandarin = Sentence.of(draft, Side.TAIWANESE), Sentence.of(draft, Side.MANDARIN)
        links = numbered_links(draft.values(layer), taiwanese.phrases, mandarin.phrases)
        yield from phrase_lessons(taiwanese, mandarin, links)
        chosen = set(links)
        for link, phrases, _proposal in self._found(draft):
            yield Lesson(layer, phrases, LINK, 1 if link in chosen else -1)

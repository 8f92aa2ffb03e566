"""Training the sandhi model: how far each rule can be trusted, and where the rules go wrong."""

from pathlib import Path

from annotator.corpus.layers import Layer, Side
from annotator.corpus.pair import Pair
from annotator.engines.core.classifier import Example, train
from annotator.engines.core.interface import Draft, Knowledge
from annotator.engines.core.memory import LiveMemory
from annotator.engines.pos.engine import TaiwaneseTags
from annotator.engines.readings.engine import Completion
from annotator.engines.sandhi.engine import described_clauses, kind_of, prior_of
from annotator.engines.sandhi.grammar import neutral_mark
from annotator.engines.sandhi.neutral import train_neutral
from annotator.engines.words.engine import Words
from annotator.engines.words.marked import marked_sentences
from annotator.lexicon.lexicon import Lexicon
from annotator.lexicon.records import Material, Source
from annotator.lexicon.tables import save_table
from annotator.script.tones import Mark


def train_sandhi(material: Material, lexicon: Lexicon, folder: Path) -> None:
    """On the words, readings and tags that the other engines propose, so their models must be built first."""
    neutral = train_neutral(each for each in material.sentences if each.source is Source.EXAMPLES)
    knowledge = Knowledge(lexicon, LiveMemory())
    made = [kind(knowledge) for kind in (Words, Completion, TaiwaneseTags)]
    engines = {layer: engine for engine in made for layer in engine.gives}
    examples = []
    for sentence in marked_sentences():
        draft = Draft(Pair({Side.TAIWANESE: sentence.text}), engines, knowledge)
        for clause, described in described_clauses(draft, neutral):
            for unit, (_contexts, features) in described.items():
                mark = sentence.marks[unit]
                if mark is Mark.NEUTRAL:
                    mark = neutral_mark(sentence.text[unit], draft.values(Layer.READINGS)[(unit,)])
                examples.append(Example(features, kind_of(mark), prior_of(clause, unit)))
    save_table(folder, "sandhi", {"neutral": neutral, "weights": train(examples, epochs=3, rate=0.1)})

"""What the proofreader knows before a project teaches it: the corrections of the installed corpora."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

from annotator.corpus.layers import Side
from annotator.corpus.pair import Pair
from annotator.engines.proofreading.readings.tracks import KEEP, counted, outcomes, tracks
from annotator.lexicon.lexicon import Lexicon
from annotator.lexicon.records import Correction
from annotator.script.units import cut

SIDES = (Side.TAIWANESE, Side.ROMANIZATION)
_ALONE = re.compile(r"\|($|[>@#])")


def train_proofreader(
    corrections: Sequence[Correction], lexicon: Lexicon, progress: Callable[[float], None]
) -> dict[str, dict[str, str]]:
    """For each side and context, its outcomes with their counts. Units that nobody ever corrected keep one context."""
    seen: dict[Side, Counter[tuple[str, str]]] = {side: Counter() for side in SIDES}
    texts = []
    for done, (mandarin, before, after) in enumerate(dict.fromkeys(corrections)):
        if done % 1000 == 0:
            progress(0.7 * done / len(corrections))
        pair = Pair({Side.MANDARIN: mandarin, **dict(zip(SIDES, before, strict=True))})
        for track, text in zip(tracks(lexicon, pair), after, strict=False):
            found, bound = outcomes(track, cut(text))
            texts.append((track._replace(units=()), found, bound))
            seen[track.side].update(
                (f"{key}|{partner}", outcome)
                for key, partner, outcome in zip(track.keys, track.partners, found, strict=True)
            )
    progress(0.7)
    unsettled = {side: _unsettled(counts) for side, counts in seen.items()}
    counts: dict[Side, Counter[tuple[str, str]]] = {side: Counter() for side in SIDES}
    for track, found, bound in texts:
        wanted = unsettled[track.side]
        places = [at for at in range(len(found)) if f"{track.keys[at]}|{track.partners[at]}" in wanted]
        counts[track.side].update(counted(track, found, bound, places))
    tables: dict[str, dict[str, str]] = {}
    for side in SIDES:
        lines = defaultdict(list)
        for (context, outcome), times in {**counts[side], **seen[side]}.items():
            lines[context].append(f"{outcome}\t{times}")
        # A unit with no partner was misaligned, and says nothing of texts that have no romanisation.
        tables[side] = {context: "\n".join(rows) for context, rows in lines.items() if not _ALONE.search(context)}
    return tables


def _unsettled(counts: Counter[tuple[str, str]]) -> set[str]:
    """The units whose outcome depends on their surroundings, and those that need a character for a syllable."""
    found: dict[str, list[int]] = defaultdict(list)
    for (context, _outcome), times in counts.items():
        found[context].append(times)
    mixed = {context for context, times in found.items() if len(times) > 1 and max(times) < 0.995 * sum(times)}
    return mixed | {context for context, outcome in counts if outcome != KEEP and sum(found[context]) < 30}

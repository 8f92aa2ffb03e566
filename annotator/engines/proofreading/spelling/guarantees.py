"""What holds whatever the ranker thinks: never spoil a dictionary word, and never the same fix twice."""

from annotator.engines.proofreading.spelling.candidates import Origin
from annotator.engines.proofreading.spelling.experience import Experience
from annotator.engines.proofreading.spelling.survey import Weighed

_AT_MOST_A_DOUBT = 0.5
# Gains in fluency, in log10.
_SAME_SENSE = 1.0  # how far a place may fall short of those where the word was corrected
_PLAINLY_BETTER, _BETTER, _HOUSE_STYLE = 2.0, 0.5, -0.5
_HOUSE_STYLE_DOUBT, _RANKERS_SAY = 0.7, 0.3  # each weighs as so many corrections


def overruled(chance: float, of_rivals: float, weighed: Weighed, experience: Experience) -> float:
    """`chance` is the ranker's for a candidate, and `of_rivals` its chance for all others on the same stretch."""
    text, candidate = weighed.clause.text, weighed.candidate
    precedents = experience.precedents(text, candidate.edit)
    if precedents and precedents.anywhere.made and Origin.LEARNT in candidate.origins:
        made, refused, made_gain, _refused_gain = precedents.anywhere
        kept = refused + experience.sightings(text, candidate.edit, candidate.old).anywhere
        # A text that is otherwise carefully spelt gets the benefit of the doubt.
        least = _PLAINLY_BETTER if weighed.careful_words > 1 else _BETTER
        if weighed.gains.mean > max(made_gain - _SAME_SENSE, least):
            chance = max(chance, made / (made + kept + _RANKERS_SAY) - of_rivals)
        elif made_gain < _HOUSE_STYLE or (len(candidate.widest.old) > 1 and weighed.gains.mean > 0):
            # A matter of taste, on which the models are no help: one correction raises a doubt, two make the change.
            chance = max(chance, made / (made + kept + _HOUSE_STYLE_DOUBT))
            if made == 1 and made_gain < _HOUSE_STYLE:
                chance = min(chance, _AT_MOST_A_DOUBT)
    if precedents:  # between the very same neighbours, what people decided stands
        made, refused = precedents.same_both[:2]
        chance = (made + _RANKERS_SAY * chance) / (made + refused + _RANKERS_SAY)
    if weighed.broken_word > len(candidate.widest.old):
        chance = min(chance, _AT_MOST_A_DOUBT)
    return chance

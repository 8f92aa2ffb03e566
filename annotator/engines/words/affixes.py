"""How readily a character builds new words, as the dictionaries show it. That is all there is to go by for a word
that they lack: 室 in 診療室, or 馬 in a name.
"""

from collections import Counter
from collections.abc import Iterable

_SURNAMES = 200


def _levels(counts: Counter[str]) -> dict[str, int]:
    return {character: min(times.bit_length() - 1, 7) for character, times in counts.items() if times > 1}


def affix_tables(words: set[str], names: Iterable[str]) -> dict[str, dict[str, int]]:
    """For each role, the logarithm of how many words each character plays it in. `names` have three characters."""
    longer = [word for word in words if len(word) in (3, 4)]
    names = [name for name in names if len(name) == 3]
    surnames = Counter(dict(Counter(name[0] for name in names).most_common(_SURNAMES)))
    return {
        "suffix": _levels(Counter(word[-1] for word in longer if word[:-1] in words)),
        "prefix": _levels(Counter(word[0] for word in longer if word[1:] in words)),
        "surname": _levels(surnames),
        "given": _levels(Counter(character for name in names if name[0] in surnames for character in name[1:])),
    }

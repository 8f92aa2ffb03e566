"""Which of a pair's changes came after which, and so whose word on each part is the latest."""

from collections import Counter
from collections.abc import Iterable

from annotator.corpus.history.changes import ROOT, Change, History, ancestors


class Lineage:
    def __init__(self, history: History) -> None:
        self.root = history[ROOT]
        standing = [change for change in history.values() if not change.undone or change.uid == ROOT]
        self._ancestors = {change.uid: ancestors(history, change.uid) for change in standing}
        # Clocks only break ties, so that every copy shows the same thing. They never decide who wins.
        self.standing = sorted(standing, key=lambda each: (len(self._ancestors[each.uid]), each.at, each.uid))

    def follows(self, later: Change, earlier: Change) -> bool:
        return earlier.uid in self._ancestors[later.uid]

    def concurrent(self, first: Change, second: Change) -> bool:
        return first is not second and not self.follows(first, second) and not self.follows(second, first)

    def overrules(self, later: Change, earlier: Change, part: str) -> bool:
        """A change replaces what its author had before them, with two exceptions."""
        if not self.follows(later, earlier):
            return False
        same_person = later.annotator == earlier.annotator
        if part in later.pair.review.disputed:  # the editor showed one side only, so this is one more opinion
            return same_person and later.run == earlier.run and part in earlier.pair.review.disputed
        confirmed_by_lead = earlier.by_lead and part in earlier.pair.confirmed
        return later.by_lead or same_person or not confirmed_by_lead

    def latest(self, part: str) -> list[Change]:
        """The changes to a part that nothing overrules, oldest first."""
        changes = [change for change in self.standing if part in change.parts]
        return [each for each in changes if not any(self.overrules(later, each, part) for later in changes)]

    def last_of_each_person(self, changes: list[Change]) -> list[Change]:
        """Two people who worked on copies of one packet share a name, and each has a last change."""
        return [
            each
            for each in changes
            if not any(later.annotator == each.annotator and self.follows(later, each) for later in changes)
        ]


def by_name(changes: Iterable[Change]) -> dict[str, Change]:
    """Under their authors' names, numbered where a name recurs."""
    named, seen = {}, Counter[str]()
    for change in sorted(changes, key=lambda each: (each.annotator, each.at, each.uid)):
        name = change.annotator or ROOT
        seen[name] += 1
        named[name if seen[name] == 1 else f"{name} ({seen[name]})"] = change
    return named

"""Querying an ARPA model through KenLM."""

import os
import shutil
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import kenlm

State = Any  # kenlm.State: hashable, and equal for histories that the model cannot tell apart


def _load(path: Path) -> Any:
    config = kenlm.Config()
    config.show_progress = False
    config.arpa_complain = kenlm.ARPALoadComplain.NONE
    if sys.platform == "win32" and not str(path).isascii():
        # KenLM cannot open such a path there, and the public folder's name is ASCII in every language.
        with tempfile.TemporaryDirectory(dir=os.environ.get("PUBLIC")) as folder:
            return kenlm.Model(str(shutil.copy(path, folder)), config)
    return kenlm.Model(str(path), config)


class LanguageModel:
    def __init__(self, path: Path) -> None:
        model = _load(path)
        self.score = model.BaseScore
        self.whole = model.score  # of tokens parted by spaces, given whether they open and close a sentence
        self.new_state = kenlm.State
        self.start: State = kenlm.State()
        model.BeginSentenceWrite(self.start)

    def advance(self, state: State, tokens: Iterable[str]) -> tuple[float, State]:
        """The log10 probability of `tokens` after `state`, and the state that they lead to."""
        total = 0.0
        for token in tokens:
            state, before = kenlm.State(), state
            total += self.score(before, token, state)
        return total, state

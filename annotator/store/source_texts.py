"""The texts of one imported file, for engines that learn from a corpus before anyone has confirmed it."""

import json

from annotator.corpus.layers import Side
from annotator.store.connection import Connection
from annotator.store.pairs import IN_USE

_MOST_CHARACTERS = 300_000  # of records; reading more would keep the first proposal waiting


class SourceTexts:
    def __init__(self, db: Connection) -> None:
        self._db = db

    def sources(self) -> list[str]:
        """The imported files that still have pairs."""
        sql = f"SELECT DISTINCT uid FROM sources WHERE digest != '' AND {IN_USE}"
        return [uid for (uid,) in self._db.rows(sql)]

    def sample(self, source: str) -> list[dict[str, str]]:
        """As imported, so that it never changes. A long file is known by its beginning."""
        sql = """SELECT record FROM sources JOIN pairs ON pairs.source = sources.id
            JOIN imported ON imported.id = pairs.id WHERE uid = ? AND digest != '' ORDER BY number"""
        found, size = [], 0
        for (record,) in self._db.run(sql, source):
            fields = json.loads(record)
            found.append({side.value: fields[side] for side in Side if fields.get(side)})
            if (size := size + len(record)) > _MOST_CHARACTERS:
                break
        return found

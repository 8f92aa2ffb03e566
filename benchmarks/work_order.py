"""How many edits each work order leaves to a person, by replaying real corrections in that order.

python benchmarks/work_order.py CORRECTIONS.jsonl [HOW_MANY]
"""

import json
import sys
from pathlib import Path

from common import records, scratch_project

from annotator.corpus.record import from_record
from annotator.project.batch.whole_corpus import propose_all
from annotator.project.editor.session import EditorSession
from annotator.project.editor.tally import text_edits
from annotator.project.exchange.importing import import_files
from annotator.store.query import ORDERS, Query


def main(path: Path, count: int) -> None:
    corrected = records(path)[:count]
    for order in ORDERS:
        with scratch_project() as project:
            drafts = project.path.with_name("drafts.jsonl")
            drafts.write_text(
                "\n".join(json.dumps({"mandarin": each["mandarin"], **each["original"]}) for each in corrected)
            )
            import_files(project, [drafts])
            propose_all(project, ["text"])
            edits = 0
            for number in project.store.select(Query(order=order)):
                edits += text_edits(
                    EditorSession(project).view(number, ["text"]).pair, from_record(corrected[number - 1])
                )
                project.confirm(corrected[number - 1])
            print(order, edits, sep="\t", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 10**9)

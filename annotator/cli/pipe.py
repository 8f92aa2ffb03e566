"""The pipe: one JSON request a line in, one JSON reply a line out."""

import json
import logging
from typing import Any, BinaryIO

from annotator.base.errors import AnnotatorError
from annotator.base.i18n import _
from annotator.formats.common.decoding import MAX_LINE
from annotator.formats.texts.jsonl import parse_line
from annotator.project.project import Project

log = logging.getLogger(__name__)


def _reply(project: Project, line: bytes) -> dict[str, Any]:
    try:
        request = parse_line(line.decode("utf-8-sig"))
    except UnicodeDecodeError as error:
        raise AnnotatorError(_("The request is not UTF-8")) from error
    if not isinstance(request, dict) or ("propose" in request) == ("confirm" in request):
        raise AnnotatorError(_("A request must be a JSON object with either “propose” or “confirm”"))
    if "confirm" in request:
        return {"id": project.confirm(request["confirm"])}
    want = request.get("want")
    if not isinstance(want, list) or not all(isinstance(name, str) for name in want):
        raise AnnotatorError(_("“{field}” must be a list of strings").format(field="want"))
    return project.propose(request["propose"], want)


def serve(project: Project, requests: BinaryIO, replies: BinaryIO) -> None:
    while line := requests.readline(MAX_LINE):
        try:
            if len(line) == MAX_LINE:
                while line and not line.endswith(b"\n"):
                    line = requests.readline(MAX_LINE)
                raise AnnotatorError(_("The request is longer than {limit:,} bytes").format(limit=MAX_LINE))
            if not line.strip():
                continue
            reply = _reply(project, line)
        except AnnotatorError as error:
            reply = {"error": str(error)}
        except Exception as error:
            log.exception("A request failed")
            reply = {"error": _("Unexpected error: {cause}").format(cause=repr(error))}
        replies.write(json.dumps(reply, ensure_ascii=False).encode(errors="replace") + b"\n")
        replies.flush()

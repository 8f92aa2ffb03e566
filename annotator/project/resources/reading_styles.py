"""Preferring literary readings in one source. People know a source by its file's name, and engines by its identity."""

from collections.abc import Mapping

from annotator.base.errors import AnnotatorError
from annotator.base.i18n import _
from annotator.engines.readings.literary import identity_setting, source_setting
from annotator.project.project import Project


def change_settings(project: Project, changes: Mapping[str, str]) -> None:
    """Any of a project's settings, in one step; those that name a source are passed on to its imports."""
    passed_on = {}
    if named := [name for name in changes if name.startswith(source_setting(""))]:
        known = [source_setting(source) for source in project.reader.sources()]
        if wrong := [name for name in named if name not in known]:
            raise AnnotatorError(_("“{value}” is not one of {known}").format(value=wrong[0], known=", ".join(known)))
        for uid, source in project.store.pairs.source_names():
            if source_setting(source) in changes:
                passed_on[identity_setting(uid)] = changes[source_setting(source)]
    project.change_settings({**changes, **passed_on})

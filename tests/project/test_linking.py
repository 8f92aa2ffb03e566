"""Only the link that was touched is decided."""

import pytest
from helpers import add, confirm, edit, editor

from annotator.corpus.layers import Layer, Side
from annotator.corpus.record import from_record, to_record
from annotator.project.editor import link_edits, pair_edits
from annotator.project.project import Project
from annotator.project.team import merging, packets

PAIR = {
    "mandarin": "老師學生都來台北",
    "taiwanese": "老師學生攏來台北",
    "mandarin_phrases": ["老師學生", "都來", "台北"],
    "taiwanese_phrases": ["老師學生", "攏來", "台北"],
}
FIRST, SECOND, THIRD = (0, 4), (4, 6), (6, 8)


def links(project, view):
    return editor(project).draft_of(view).field(Layer.LINKS)


def split_both(project):
    edit(project, 1, pair_edits.toggle_boundary, layer=Layer.TAIWANESE_PHRASES, at=2)
    return edit(project, 1, pair_edits.toggle_boundary, layer=Layer.MANDARIN_PHRASES, at=2)


def test_the_other_links_stay_proposals_and_follow_a_split(project):
    view = edit(add(project, PAIR), 1, link_edits.toggle_link, taiwanese=SECOND, mandarin=THIRD)
    assert [key for key, each in view.layers[Layer.LINKS].items() if each.decided] == [(*SECOND, *THIRD)]
    assert from_record(to_record(view.stored)) == view.stored and "links" not in to_record(view.stored)
    found = links(project, split_both(project))
    assert [link for link in found if link[0] < 2] == [[0, 0], [1, 1]] and [2, 3] in found
    confirm(project, 1)
    assert next(project.records())["links"] == found


def test_a_phrase_without_counterpart_stays_so_until_it_is_linked_or_reopened(project):
    edit(add(project, PAIR), 1, link_edits.unlink, side=Side.TAIWANESE, phrase=FIRST)
    assert not [link for link in links(project, split_both(project)) if link[0] < 2]
    view = edit(project, 1, link_edits.toggle_link, taiwanese=(0, 2), mandarin=(0, 2))
    assert [link for link in links(project, view) if link[0] < 2] == [[0, 0]]
    view = edit(project, 1, link_edits.toggle_link, taiwanese=THIRD, mandarin=THIRD)
    assert [3, 3] not in links(project, view)
    assert [3, 3] in links(project, edit(project, 1, link_edits.reopen_links, side=Side.MANDARIN, phrase=THIRD))


@pytest.mark.parametrize("given", [{"links": [[0, 0]]}, {"decided": {"links": [[0, 4, 0, 4, "-"]]}}])
def test_whole_links_stay_whole_and_narrow_when_both_ends_are_split(project, given):
    view = edit(add(project, PAIR | given), 1, link_edits.toggle_link, taiwanese=SECOND, mandarin=THIRD)
    assert links(project, view) == [[0, 0], [1, 2]]
    assert links(project, split_both(project)) == [[0, 0], [1, 1], [2, 3]]


@pytest.mark.parametrize(
    ("second", "disputed", "whole"),
    [
        (lambda packet: edit(packet, 1, link_edits.unlink, side=Side.TAIWANESE, phrase=FIRST), False, False),
        (lambda packet: edit(packet, 1, link_edits.unlink, side=Side.TAIWANESE, phrase=SECOND), True, None),
        (lambda packet: confirm(packet, 1), True, None),
        (
            lambda packet: (
                edit(packet, 1, link_edits.toggle_link, taiwanese=SECOND, mandarin=THIRD),
                confirm(packet, 1),
            ),
            False,
            True,
        ),
    ],
)
def test_single_links_merge_unless_someone_rules_them_out(project, tmp_path, second, disputed, whole):
    paths = list(packets.split(add(project, PAIR), ["A", "B"], 1, tmp_path))
    with Project(paths[0]) as one, Project(paths[1]) as two:
        edit(one, 1, link_edits.toggle_link, taiwanese=SECOND, mandarin=THIRD)
        second(two)
    merging.merge(project, paths)
    pair = project.store.pairs.get(1)
    assert (Layer.LINKS in pair.review.disputed) == disputed
    if not disputed:
        assert pair.has_whole_links == whole == (Layer.LINKS in pair.confirmed)
        assert len(pair.decided(Layer.LINKS)) > 1 and pair.decided(Layer.LINKS)[(*SECOND, *THIRD)]

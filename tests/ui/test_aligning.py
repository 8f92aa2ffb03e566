"""Phrases, links and whole pairs, by keyboard."""

from dataclasses import replace

from annotator.corpus.layers import Layer, Side

PAIR = {
    "mandarin": "老師學生都來台北",
    "taiwanese": "老師學生攏來台北",
    "mandarin_phrases": ["老師學生", "都來", "台北"],
    "taiwanese_phrases": ["老師學生", "攏來", "台北"],
}


def place(user):
    return user.canvas.cell.row.side, user.canvas.cell.span[0]


def test_a_letter_picks_the_target_and_a_capital_the_phrase_to_link(user):
    user.open(PAIR).press("l", "c")
    assert list(user.stored().decided(Layer.LINKS)) == [(0, 4, 6, 8)] and place(user) == (Side.TAIWANESE, 0)
    user.press("l", "f", "Shift+B", "a", "Esc")  # no phrase has an f, and it must not flag the pair
    assert (4, 6, 0, 4) in user.stored().decided(Layer.LINKS) and not user.stored().review.flag
    user.press("Ctrl+Right", "Del")
    assert user.canvas.plan.without_counterpart(Side.TAIWANESE) == [(6, 8)]
    user.press("x")
    assert place(user)[0] is Side.MANDARIN


def test_a_letter_picks_the_gap_to_split(user):
    user.open(PAIR).press("b", "a", "b", "Shift+A")
    assert user.pieces(Layer.TAIWANESE_PHRASES)[:2] == user.pieces(Layer.MANDARIN_PHRASES)[:2] == ["老師", "學生"]


def test_tab_goes_along_both_sides_together(user):
    view = user.open(PAIR | {"links": [[0, 0], [1, 1], [2, 2]]}).view
    doubts = {Layer.TAIWANESE_PHRASES: [1, 7], Layer.MANDARIN_PHRASES: [2, 5]}
    layers = {
        layer: {key: each._replace(decided=True) for key, each in own.items()} for layer, own in view.layers.items()
    }
    for layer, gaps in doubts.items():
        layers[layer] |= {(at,): layers[layer][(at,)]._replace(decided=False, confidence=0.5) for at in gaps}
    user.canvas.show_view(replace(view, layers=layers))
    stops = [user.press("Tab") or place(user) for _stop in range(4)]
    assert stops == [(Side.TAIWANESE, 1), (Side.MANDARIN, 2), (Side.MANDARIN, 5), (Side.TAIWANESE, 7)]

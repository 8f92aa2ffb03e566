"""Where the arrow keys and Tab take the cursor."""

from annotator.corpus.layers import PHRASES, WORDS, Layer, Side
from annotator.ui.editor.layout import Block, Layout
from annotator.ui.editor.rows import Cell


def sideways(plan: Layout, cell: Cell, step: int, by: str = "cell") -> Cell:
    """To the next cell of the row, or the next that starts a word or a phrase."""
    block = plan.blocks[cell.row.side]
    cells = block.rows[cell.row]
    starts = {start for start, _end in {"word": block.words, "phrase": block.phrases}.get(by, [])}
    onward = cells[cells.index(cell) + 1 :] if step > 0 else cells[: cells.index(cell)][::-1]
    return next((each for each in onward if not starts or each.span[0] in starts), cell)


def upright(plan: Layout, cell: Cell, step: int) -> Cell:
    """To the nearest cell of the row above or below."""
    beyond = [each for each in plan.cells if step * (each.rect.top() - cell.rect.top()) > 1]
    x = cell.rect.left() + 4

    def distance(other: Cell) -> tuple[float, float]:
        return abs(other.rect.top() - cell.rect.top()), max(other.rect.left() - x, x - other.rect.right(), 0)

    return min(beyond, key=distance, default=cell)


def opposite(plan: Layout, cell: Cell) -> Cell:
    """The start of the phrase across from a cell."""
    block = plan.blocks[Side.MANDARIN if cell.row.side is Side.TAIWANESE else Side.TAIWANESE]

    def distance(span: tuple[int, int]) -> float:
        offset = block.boxes(span)[0].center() - cell.rect.center()
        return abs(offset.x()) + 3 * abs(offset.y())

    return block.text[min(block.phrases, key=distance)[0]]


def doubts(plan: Layout) -> list[Cell]:
    """Suggestions and problems first; then each row's doubts, since those higher up change those below."""
    view, found = plan.view, list[Cell]()

    def at_gaps(block: Block, layers: list[Layer]) -> list[Cell]:
        doubtful = {key[0] for layer in layers for key, each in view.layers.get(layer, {}).items() if each.doubtful}
        return [block.text[at] for at in sorted(doubtful)]

    suggested = sorted(
        [*view.tracked, *view.doubts], key=lambda each: (each.suggestion.side is not Side.TAIWANESE, each.span)
    )
    for side, (start, _end) in [
        *((each.suggestion.side, each.span) for each in suggested),
        *(each[:2] for each in view.problems),
    ]:
        if side in plan.blocks:
            found.append(plan.blocks[side].text[min(start, len(plan.blocks[side].text) - 1)])
    for block in sorted(plan.blocks.values(), key=lambda block: block.side is not Side.TAIWANESE):
        words, phrases = ([layers[block.side]] if block.side in layers else [] for layers in (WORDS, PHRASES))
        found += at_gaps(block, words)
        found += [cell for cells in block.rows.values() for cell in cells if cell.proposal and cell.proposal.doubtful]
        found += at_gaps(block, phrases + ([Layer.LINKS] if block.side is Side.TAIWANESE else []))
    return list(dict.fromkeys(found))


def next_doubt(plan: Layout, cell: Cell, step: int) -> Cell | None:
    places = doubts(plan)
    if cell in places:
        return places[(places.index(cell) + step) % len(places)]
    # A doubt that has just been settled is no longer listed: go on from where it was.
    onward = [
        each
        for each in places[::step]
        if each.row == cell.row and step * (each.span[0] - cell.span[0]) > 0 and cell.span[0]
    ]
    return next(iter(onward or places[::step]), None)

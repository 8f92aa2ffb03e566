"""The guided first run."""

from collections.abc import Callable

from PySide6.QtCore import QObject

from annotator.base.i18n import N_, _
from annotator.base.preferences import prefer
from annotator.ui.common.banner import Banner
from annotator.ui.state.desk import Desk

_STEPS = (
    N_("Pair 1 has a slip, 貯 for 佇. Double-click 貯, type ti7 and press Enter."),
    N_("The other rows have followed your correction. Press Enter to confirm the pair and move on."),
    N_("Pair 2 had the same mistake, and your fix is already proposed. R would reject it. Press Enter to take it."),
    N_("Tab goes to the next doubt, 1 to 9 choose a candidate, and Space splits or joins words. Press ? for all keys."),
)


class Tour(QObject):
    """It moves on as the user does each thing."""

    def __init__(self, desk: Desk, banner: Banner, afterwards: Callable[[], None]) -> None:
        super().__init__(banner)
        self._desk, self._banner, self._afterwards, self._step = desk, banner, afterwards, 0
        desk.shown.connect(self._watch)
        self._go(0)

    def _watch(self) -> None:
        view = self._desk.view
        if (
            view
            and self._step < len(_STEPS) - 1
            and (bool(view.stored.original), view.number > 1, view.number > 2)[self._step]
        ):
            self._go(self._step + 1)

    def _go(self, step: int) -> None:
        self._step = step
        if step < len(_STEPS):
            actions = {_("Next"): lambda: self._go(step + 1), _("End the tour"): lambda: self._go(len(_STEPS))}
            self._banner.say(
                f"{step + 1}/{len(_STEPS)}  {_(_STEPS[step])}", dict(list(actions.items())[step + 1 == len(_STEPS) :])
            )
        else:
            prefer(toured=True)
            self._banner.hide()
            self._afterwards()

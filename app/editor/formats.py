"""How lines are set in the editor."""

from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetricsF, QTextBlockFormat, QTextOption

from mirqam.app.look.fonts import text_font

_FITTED_SIZES = range(13, 21)


class LineFormat(NamedTuple):
    left_to_right: bool
    top: float
    indent: float
    tab: float  # Where the second half of a verse begins, or 0.

    def for_qt(self) -> QTextBlockFormat:
        result, way = QTextBlockFormat(), Qt.LayoutDirection
        result.setLayoutDirection(way.LeftToRight if self.left_to_right else way.RightToLeft)
        result.setTopMargin(self.top)
        result.setTextIndent(self.indent)
        if self.tab:
            result.setTabPositions([QTextOption.Tab(self.tab, QTextOption.TabType.RightTab)])
        return result


def fitting_size(texts: list[str], width: int) -> int:
    """The largest size in points, within reason, at which none of the texts wraps."""
    largest = _FITTED_SIZES[-1]
    metrics, longest = QFontMetricsF(text_font(largest)), sorted(texts, key=len)[-8:]
    widest = max(map(metrics.horizontalAdvance, longest), default=0) + 2 * largest
    return min(max(int(largest * width / widest), _FITTED_SIZES[0]), largest)

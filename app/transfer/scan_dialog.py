"""Chooses a scanner and its settings, and scans for as long as the user has pages."""

import threading
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLabel,
    QProgressBar,
    QPushButton,
    QWidget,
)

from mirqam.app.jobs import Callback, Steps, Worker, call
from mirqam.app.settings import recall, remember
from mirqam.app.transfer.progress import explained
from mirqam.core.sources import Source, scanner
from mirqam.core.sources.scanner import Abilities, Colour, Device, ScanSettings
from mirqam.core.sources.scanner.device import BEST_DPI


def scan_pages(parent: QWidget, add: Callable[[Source], object]) -> None:
    dialog = ScanDialog(parent, add)
    dialog.exec()
    dialog.deleteLater()


class ScanDialog(QDialog):
    def __init__(self, parent: QWidget | None, add: Callable[[Source], object]) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Scan"))
        self.setMinimumWidth(460)
        self._add, self._count = add, 0
        self._offered: Abilities | None = None
        self.busy = self._scanning = self._closing = False
        self._worker, self._stop = Worker(self), threading.Event()
        self.device, self.dpi, self.colour, self.place = (QComboBox() for _ in range(4))
        self.status = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.status.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self._bar = QProgressBar(maximum=0, textVisible=False)
        policy = self._bar.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self._bar.setSizePolicy(policy)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        self.scan = _button(buttons, self.tr("&Scan"), self._scan)
        self.stop = _button(buttons, self.tr("S&top"), self._stop.set)
        self.look = _button(buttons, self.tr("&Look Again"), self._look)
        self.scan.setDefault(True)
        form = QFormLayout(self)
        form.addRow(self.tr("S&canner:"), self.device)
        form.addRow(self.tr("&Resolution:"), self.dpi)
        form.addRow(self.tr("C&olour:"), self.colour)
        form.addRow(self.tr("&Paper:"), self.place)
        for widget in (self.status, self._bar, buttons):
            form.addRow(widget)
        self.device.activated.connect(self._describe)
        self._look()

    def done(self, result: int) -> None:
        """Close the dialog, first stopping any scan so that its finished pages are kept."""
        self._stop.set()
        self._closing = True
        if not self._scanning:
            self._worker.stop()
            super().done(result)

    def _look(self) -> None:
        self._offered = None
        text = self.tr("Looking for scanners…")
        self._start(text, call(scanner.devices, self._stop.is_set), self._found)

    def _found(self, devices: list[Device]) -> None:
        _fill(
            self.device, {d.id: f"{d.label} ({d.id})" for d in devices}, recall("scan/device", "")
        )
        if devices:
            self._describe()
        else:
            self._rest(self.tr("No scanner was found. Connect it, switch it on and look again."))

    def _describe(self) -> None:
        self._offered = None
        steps = call(scanner.abilities, self.device.currentData(), self._stop.is_set)
        self._start(self.tr("Asking the scanner what it can do…"), steps, self._described)

    def _described(self, offered: Abilities) -> None:
        self._offered = offered
        dpis = {str(dpi): self.tr("{0} dpi").format(dpi) for dpi in offered.resolutions}
        _fill(self.dpi, dpis, str(offered.nearest_dpi(recall("scan/dpi", BEST_DPI))))
        names = {
            Colour.GREY: self.tr("Grey"),
            Colour.COLOUR: self.tr("Colour"),
            Colour.BLACK_AND_WHITE: self.tr("Black and white"),
        }
        _fill(
            self.colour,
            {key.value: names[key] for key in offered.colours},
            recall("scan/colour", ""),
        )
        places = {"glass": self.tr("On the glass")} if offered.glass or not offered.feeder else {}
        places |= {"feeder": self.tr("In the feeder")} if offered.feeder else {}
        _fill(self.place, places, recall("scan/place", ""))
        self._rest(self.tr("Grey at 300 dpi suits most print. Use 400 or more for small type."))

    def _scan(self) -> None:
        assert self._offered is not None
        for key in ("device", "dpi", "colour", "place"):
            remember(f"scan/{key}", getattr(self, key).currentData())
        settings = ScanSettings(
            self.device.currentData(),
            int(self.dpi.currentData() or BEST_DPI),
            Colour(self.colour.currentData() or Colour.GREY),
            feeder=self.place.currentData() == "feeder",
        )
        self._scanning = True
        steps = scanner.scan(settings, self._offered, self._count + 1, self._stop.is_set)
        self._start(self.tr("Scanning…"), steps, self._scanned)

    def _arrived(self, source: Source) -> None:
        self._count += 1
        self.status.setText(self.tr("Scanning…") + "\n" + self._tally())
        self._add(source)

    def _scanned(self, _: object) -> None:
        self._rest(self.tr("Scan more pages, or close this to proofread."))

    def _start(self, text: str, steps: Steps, then: Callback) -> None:
        self._stop.clear()
        self._worker.start(steps, self._arrived, then, lambda error: self._rest(explained(error)))
        self._show(text, busy=True)

    def _rest(self, text: str) -> None:
        self._scanning = False
        self._show(f"{text}\n{self._tally()}" if self._count else text, busy=False)
        if self._closing:
            self.reject()
        elif self._offered:
            self.scan.setFocus()

    def _tally(self) -> str:
        return self.tr("Pages added to the document: {0}").format(self._count)

    def _show(self, text: str, busy: bool) -> None:
        self.busy = busy
        self.status.setText(text)
        self._bar.setVisible(busy)
        self.device.setEnabled(not busy and self.device.count() > 0)
        for widget in (self.dpi, self.colour, self.place, self.scan):
            widget.setEnabled(not busy and self._offered is not None)
        self.look.setEnabled(not busy)
        self.stop.setEnabled(self._scanning)


def _button(box: QDialogButtonBox, text: str, slot: Callable[[], object]) -> QPushButton:
    button = box.addButton(text, QDialogButtonBox.ButtonRole.ActionRole)
    button.clicked.connect(lambda: slot())
    return button


def _fill(box: QComboBox, labels: dict[str, str], chosen: str) -> None:
    box.clear()
    for key, label in labels.items():
        box.addItem(label, key)
    box.setCurrentIndex(max(box.findData(chosen), 0))

"""Runs the scanner's program, and hands over each page as soon as it is whole."""

import io
import re
import subprocess
import sys
import time
from collections.abc import Generator, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PIL import Image

from mirqam.core.errors import EmptyFeeder, ScannerError
from mirqam.core.sources.opening import source_from_bytes
from mirqam.core.sources.scanner import sane, wia
from mirqam.core.sources.scanner.device import Abilities, Cancelled, Device, ScanSettings
from mirqam.core.sources.source import Source

driver = wia if sys.platform == "win32" else sane
# In seconds. Some drivers never exit after they have done their work.
_POLL, _GRACE, _LONGEST_QUESTION, _LONGEST_PAGE = 0.03, 2, 90, 900
_FINISHED = "Batch terminated"


def devices(cancelled: Cancelled = lambda: False) -> list[Device]:
    lines = _ask(driver.list_command(), cancelled).splitlines()
    return [Device(*line.strip().split("\t", 1)) for line in lines if "\t" in line.strip()]


def abilities(device: str, cancelled: Cancelled = lambda: False) -> Abilities:
    offered: Abilities = driver.parse_abilities(_ask(driver.describe_command(device), cancelled))
    return offered


def scan(
    settings: ScanSettings,
    offered: Abilities,
    first_number: int = 1,
    cancelled: Cancelled = lambda: False,
) -> Generator[Source, None, None]:
    """Yield a PNG for each page. A fault is raised only after the pages before it."""
    if settings.feeder and not offered.feeder:
        raise ScannerError("This scanner has no feeder: scan from its glass.")
    if driver is sane and offered.glass and offered.feeder:
        command = sane.describe_command(settings.device, offered.place(settings.feeder))
        offered = sane.parse_abilities(_ask(command, cancelled))
        if cancelled():
            return
    settings = replace(settings, dpi=offered.nearest_dpi(settings.dpi))
    count = 0
    with _running(driver.scan_command(settings, offered)) as run:
        for _ in run.watch(cancelled, _LONGEST_PAGE):
            while (page := run.folder / f"{count + 1}.page").exists():
                yield _source(page, f"scan-{first_number + count:04}.png", settings.dpi)
                count, run.since = count + 1, time.monotonic()
        fault = fault_in(run.output)
        if cancelled() or (count and isinstance(fault, EmptyFeeder)):
            return
        if fault or run.failed or not count:
            raise fault or unknown_fault(run.output)


class _Run:
    def __init__(self, process: subprocess.Popen[bytes], folder: Path) -> None:
        self.process, self.folder, self.since = process, folder, time.monotonic()

    @property
    def output(self) -> str:
        return (self.folder / "output").read_text("utf-8", "replace")

    @property
    def failed(self) -> bool:
        return bool(self.process.poll())

    def watch(self, cancelled: Cancelled, patience: float) -> Iterator[None]:
        """Wait for the program, yielding often, and once more when it ends or is to be stopped."""
        finished = None
        while self.process.poll() is None and not cancelled():
            yield
            now = time.monotonic()
            finished = finished or (now if _FINISHED in self.output else None)
            if finished and now - finished > _GRACE:
                break
            if now - self.since > patience:
                raise ScannerError("The scanner does not answer: check its power and its cable.")
            time.sleep(_POLL)
        yield


@contextmanager
def _running(command: list[str]) -> Iterator[_Run]:
    with TemporaryDirectory(prefix="mirqam-scan-", ignore_cleanup_errors=True) as name:
        with Path(name, "output").open("wb") as output:
            try:
                process = subprocess.Popen(
                    command,
                    cwd=name,
                    env=sane.environment(),
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=subprocess.STDOUT,
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
            except OSError as error:
                raise unknown_fault(f"{command[0]}: {error.strerror}") from error
        try:
            yield _Run(process, Path(name))
        finally:
            process.terminate()  # Gently first, so that the driver can park the lamp.
            with suppress(subprocess.TimeoutExpired):
                process.wait(_GRACE)
            process.kill()
            process.wait()


def _ask(command: list[str], cancelled: Cancelled) -> str:
    with _running(command) as run:
        for _ in run.watch(cancelled, _LONGEST_QUESTION):
            pass
        if run.failed:
            raise fault_in(run.output) or unknown_fault(run.output)
        return run.output


def _source(page: Path, name: str, dpi: int) -> Source:
    pixels, packed = source_from_bytes(name, page.read_bytes()).image(0), io.BytesIO()
    page.unlink()
    two_toned = pixels.ndim == 2 and not np.any((pixels > 0) & (pixels < 255))
    image = Image.fromarray(pixels > 0 if two_toned else pixels)
    image.save(packed, "PNG", dpi=(dpi, dpi), compress_level=3)
    return source_from_bytes(name, packed.getvalue())


def fault_in(output: str) -> ScannerError | None:
    """Explain a failure from SANE's message, which is never translated, or from WIA's code."""

    def says(*signs: str) -> bool:
        return any(sign in output.lower() for sign in signs)

    if says("feeder jammed", "0x80210002", "0x80210004"):
        return ScannerError("The paper is jammed: clear the feeder, then scan the rest.")
    if says("0x80210020"):
        return ScannerError("Several sheets were fed at once: part them, then scan the rest.")
    if refusal := re.search(r"^refused (\d+) dpi for (\d+)", output, re.MULTILINE):
        return ScannerError(
            "The scanner refused {dpi} dpi, and kept to {kept}: choose another resolution.",
            dpi=refusal[1],
            kept=refusal[2],
        )
    if says("cover is open", "0x80210010", "0x80210016"):  # The SDK and its manual differ.
        return ScannerError("The scanner's cover is open: close it and scan again.")
    if says("device busy", "0x80210006", "0x80210007", "0x8021000d"):
        return ScannerError("The scanner is busy: close other scanning programs and try again.")
    if says("has been denied", "0x80070005"):
        return ScannerError("You may not use this scanner: ask an administrator for access.")
    if says("open of device", "during device i/o", "0x80210005", "0x8021000a", "0x80210015"):
        return ScannerError("The scanner does not answer: check its power and its cable.")
    if says("out of documents", "0x80210003"):
        return EmptyFeeder("The feeder is empty: load the pages and scan again.")
    return None


def unknown_fault(output: str) -> ScannerError:
    # A driver that hangs after its fault is stopped, and what it says then is not the cause.
    stopping = "received signal", "trying to stop", ": aborting"
    lines = [line for line in output.splitlines() if not any(sign in line for sign in stopping)]
    detail = next((line for line in reversed(lines) if ": " in line), "no reason given")
    return ScannerError(
        "The scanner failed ({reason}): switch it off and on, and try again.", reason=detail
    )

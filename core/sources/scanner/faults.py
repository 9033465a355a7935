"""What can go wrong with a scanner, in the user's words."""

from mirqam.core.errors import EmptyFeeder, ScannerError


def fault_in(output: str) -> ScannerError | None:
    """From SANE's words, which are never translated, or WIA's codes."""

    def says(*signs: str) -> bool:
        return any(sign in output.lower() for sign in signs)

    if says("feeder jammed", "0x80210002", "0x80210004"):
        return ScannerError("The paper is jammed: clear the feeder, then scan the rest.")
    if says("cover is open", "0x80210016"):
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
    lines = [line for line in output.splitlines() if line.strip()]
    detail = next((line for line in reversed(lines) if ": " in line), "no reason given")
    return ScannerError(
        "The scanner failed ({reason}): switch it off and on, and try again.", reason=detail
    )

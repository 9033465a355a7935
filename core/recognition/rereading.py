"""Reads a line that has its place already, and the zones of handwritten letters."""

from collections.abc import Sequence
from dataclasses import replace

from mirqam.core.arabic.order import NO_BREAK_SPACE, RIGHT_TO_LEFT_MARK, is_left_to_right
from mirqam.core.detection.cutting import LineImage
from mirqam.core.detection.ink import whitened
from mirqam.core.detection.page_image import PageImage
from mirqam.core.detection.recutting import cut_line, held_by
from mirqam.core.engines import registry
from mirqam.core.engines.letters.worksheet import find_rows
from mirqam.core.engines.numbers import Placed, in_logical_order, laid_out
from mirqam.core.engines.protocol import Recogniser
from mirqam.core.geometry import Box
from mirqam.core.page import Char, Line
from mirqam.core.recognition.reading import read_line_image


def read_again(page: PageImage, line: Line, engine: Recogniser) -> Line:
    """Read a line again, strip by strip, so that its tabs and leaders stay."""
    left_to_right = is_left_to_right(line.text)
    printed = laid_out(line.chars, left_to_right)
    for strip in cut_line(page, line):
        new, old = read_line_image(page, strip, engine).chars, _held(strip, printed)
        if not new or _is_settled([placed.char for placed in printed[old]], new, line):
            continue
        if len(printed[old]) == len(printed) and RIGHT_TO_LEFT_MARK not in line.text:
            left_to_right = is_left_to_right("".join(char.text for char in new))
        if printed[old] or not printed:
            printed[old] = laid_out(new, left_to_right)
        else:  # Text that the line lacked goes at its end.
            space = Placed(Char(" ", new[0].box), int(not left_to_right))
            part = laid_out(new, left_to_right)
            printed = [*printed, space, *part] if left_to_right else [*part, space, *printed]
    chars = in_logical_order(printed, left_to_right)
    text, name = "".join(char.text for char in chars), engine.name
    return replace(line, chars=tuple(chars), read=text, checked=False, engine=name)


def _held(strip: LineImage, printed: list[Placed]) -> slice:
    """The characters that a strip shows. A space between two strips belongs to neither."""
    plain = (
        replace(char, text=" ") if char.text == NO_BREAK_SPACE else char for char, _ in printed
    )
    return held_by(strip, list(plain))


def _is_settled(old: Sequence[Char], new: Sequence[Char], line: Line) -> bool:
    """Whether the old reading is a lone or boxed digit, which was judged by its neighbours."""
    if len(old) != 1 or len(new) != 1 or not old[0].text.isdecimal():
        return False
    return not new[0].text.isdecimal() or (len(line.chars) > 1 and old[0].text == new[0].text)


def read_letters(page: PageImage, box: Box, engine: Recogniser) -> tuple[Line, ...]:
    """Read a zone of handwritten letters. The detector is for print, so ink gives its rows."""
    letters = registry.create_letters_engine(engine.name)
    grey, lines = whitened(page.pixels[box.slices]), []
    for row in find_rows(grey):
        place = row.moved(box.left, box.top)
        read = letters.read_line(grey[row.slices])
        chars = tuple(replace(char, box=char.box.moved(place.left, place.top)) for char in read)
        text, name = "".join(char.text for char in chars), engine.name
        lines += [Line(place, chars, text, starts_paragraph=True, engine=name)] if chars else []
    return tuple(lines)

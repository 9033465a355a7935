from dataclasses import replace

import numpy as np
import pytest
from PIL import Image, ImageDraw

from mirqam.core.editing.text import replace_lines
from mirqam.core.engines.registry import create_engine
from mirqam.core.geometry import Box, Track, transposed
from mirqam.core.page import PLAIN, Cell, Char, Font, Line, Style, Zone, ZoneKind
from mirqam.core.pipeline import read_image
from mirqam.core.recognition.styles import with_styles
from tests.pages import SIZE, make_page, make_table
from tests.printing import DEJAVU, face

TEXT = "ذهب الطالب إلى المكتبة صباحا وقرأ الكتاب"
WHITE = np.full(SIZE[::-1], 255, np.uint8)


def weighted(weight_of, *zones, styles=PLAIN.styles):
    """A page whose words have the weights that a function gives for their line and place."""
    page, count, zones = make_page(*zones), 0, []
    for zone in page.zones:
        lines = []
        for line in zone.lines:
            chars = list(line.chars)
            for place, (start, end, own) in enumerate(line.words):
                font = Font(styles, weight=weight_of(count, place))
                chars[start:end] = (char.in_font(font) for char in own)
            lines.append(replace(line, chars=tuple(chars)))
            count += 1
        zones.append(replace(zone, lines=tuple(lines)))
    return replace(page, zones=tuple(zones))


def styled(page, style=Style.BOLD, only=None):
    lines = with_styles(page, WHITE, only).lines
    return ["".join(c.text for c in line.chars if style in c.font.styles) for line in lines]


@pytest.mark.parametrize("regular", [0.045, 0.06, 0.1])
def test_bold_is_relative_to_the_pages_type(regular):
    def weight(line, place):
        noise = 1 + 0.03 * ((line + place) % 3 - 1)
        return regular * noise * (1.45 if line == 0 or (line, place) in ((2, 1), (2, 2)) else 1)

    assert styled(weighted(weight, [TEXT] * 10)) == [TEXT, "", "الطالب إلى", *[""] * 7]


def test_a_slight_bold_is_told_from_words_whose_letters_look_heavy():
    def weight(line, place):
        of_letters = 0.9, 0.96, 1.1, 1.02, 0.93, 1.07, 1
        return 0.06 * of_letters[place] * (1.2 if line == 4 and place < 2 else 1)

    assert styled(weighted(weight, [TEXT] * 10)) == [*[""] * 4, "ذهب الطالب", *[""] * 5]


def test_a_heavy_book_is_not_bold_but_a_heavy_title_page_is():
    assert not any(styled(weighted(lambda *_: 0.11, [TEXT] * 10)))
    assert styled(weighted(lambda *_: 0.11, [TEXT])) == [TEXT]


def test_a_page_may_be_mostly_bold_but_thin_footnotes_make_nothing_bold():
    assert styled(weighted(lambda n, _: 0.065 if n > 7 else 0.1, [TEXT] * 10))[7:9] == [TEXT, ""]
    assert not any(styled(weighted(lambda n, _: 0.045 if n > 7 else 0.062, [TEXT] * 10)))


def test_only_the_zone_that_was_read_changes():
    page = weighted(lambda line, _: 0.09 if line in (0, 9) else 0.06, [TEXT] * 9, [TEXT])
    assert styled(page, only=1) == [*[""] * 9, TEXT]


def test_a_typeface_that_leans_is_not_italic():
    page = weighted(lambda *_: 0.06, [TEXT] * 10, styles=Style.ITALIC)
    assert not any(styled(page, Style.ITALIC))
    assert styled(weighted(lambda *_: 0.06, [TEXT], styles=Style.ITALIC), Style.ITALIC) == [TEXT]


def read(ground, rows):
    """Read rows that each have a size and an ink."""
    image = Image.new("RGB", (1300, 90 * len(rows) + 100), ground)
    for row, (size, ink) in enumerate(rows):
        font = face(DEJAVU, size)
        ImageDraw.Draw(image).text((1250, 110 + 90 * row), TEXT, ink, font, "rs", direction="rtl")
    [page] = read_image(np.array(image), create_engine())
    fonts = [{word.font for word in line.words} for line in page.lines]
    colours = [{font.colour for font in own} for own in fonts]
    return colours, [{font.size * page.frame.source_scale for font in own} for own in fonts]


def test_colour_and_size_are_measured_and_steady():
    colours, sizes = read("white", [(54, "#0070c0"), *[(36, "black")] * 3, (36, "#c00000")])
    assert colours == [{"#0070c0"}, {""}, {""}, {""}, {"#c00000"}]
    [title], [body] = sizes[0], set.union(*sizes[1:])
    assert (title, body) == pytest.approx((54, 36), rel=0.07)


@pytest.mark.parametrize(
    ("ground", "inks"),
    [
        ("#e8d4a0", ["#503818", "#988058"]),
        ("white", ["#5030a0", "#8068c0"]),
        ("#102060", ["white"]),
    ],
    ids=["faded on brown paper", "a duplicator's violet", "light on dark"],
)
def test_the_pages_own_ink_is_no_colour(ground, inks):
    colours, _ = read(ground, [(36, inks[row % len(inks)]) for row in range(8)])
    assert colours == [{""}] * 8


def test_a_short_line_with_no_alef_has_the_size_of_its_table():
    table = make_table([["المال", "(٨)"], ["الأرباح", "المال"]])
    heights = zip(table.lines, (80, 108, 80, 80), strict=True)
    lines = tuple(
        replace(line, tracks=(Track((0, 1), (0, 0), height),)) for line, height in heights
    )
    page = replace(make_page(), zones=(replace(table, lines=lines),))
    assert len({line.chars[0].font.size for line in with_styles(page, WHITE).lines}) == 1


def test_a_turned_line_is_measured_across_its_letters():
    [upright] = make_page([TEXT]).lines
    chars = tuple(replace(char, box=transposed(char.box)) for char in upright.chars)
    lines = (
        replace(upright, tracks=(Track((0, 1), (0, 0), 80),)),
        replace(upright, chars=chars, tracks=(Track((0, 1), (0, 0), 80, 1),)),
    )
    pages = (with_styles(replace_lines(make_page([TEXT]), {0: [line]}), WHITE) for line in lines)
    assert len({next(page.lines).chars[0].font.size for page in pages}) == 1


@pytest.mark.parametrize(("seen", "bold"), [(0.064, "الطالب"), (0.06, "")])
def test_thick_strokes_are_bold_unless_the_engine_sees_only_heavy_ink(seen, bold):
    page, pixels = weighted(lambda *at: seen if at == (3, 1) else 0.06, [TEXT] * 10), WHITE.copy()
    for char in (char for line in page.lines for char in line.chars if char.font.weight):
        thick = char in list(page.lines)[3].words[1].chars
        pixels[char.box.slices][5:-5, 5 : 11 if thick else 9] = 0
    chars = (char for line in with_styles(page, pixels).lines for char in line.chars)
    assert "".join(char.text for char in chars if char.font.styles) == bold


def test_a_cells_border_is_no_underline():
    def underlined(line):
        return replace(line, chars=tuple(c.in_font(Font(Style.UNDERLINE)) for c in line.chars))

    table = make_table([["الاسم\nالكامل"]])  # Its second line lies on the border.
    page = replace(make_page(), zones=(replace(table, lines=tuple(map(underlined, table.lines))),))
    assert styled(page, Style.UNDERLINE) == ["الاسم", ""]


@pytest.mark.parametrize(("border", "kept"), [(150, ""), (175, "50.130")])
def test_a_border_is_no_underline_of_figures_though_they_have_no_tails(border, kept):
    box = Box(100, 100, 250, 133)
    chars = tuple(Char(sign, box, font=Font(Style.UNDERLINE)) for sign in "50.130")
    line = Line(box, chars, cell=0, tracks=(Track((100, 250), (122, 122), 48),))
    cell = Cell(Box(80, 80, 270, border), 0, 0)
    page = replace(make_page(), zones=(Zone(ZoneKind.TABLE, cell.box, (line,), cells=(cell,)),))
    assert styled(page, Style.UNDERLINE) == [kept]


def test_a_few_lines_in_a_sturdy_face_are_not_bold():
    page = weighted(lambda line, place: 0.08 + 0.003 * ((line + place) % 3), [TEXT] * 3)
    assert not any(styled(page))

"""Draws a page's zones, lines and reading order over it."""

from PIL import Image, ImageDraw

from mirqam.core.detection.warp import straighten
from mirqam.core.page import Role, ZoneKind

COLOURS = {Role.BODY: "green", Role.HEADING: "red", Role.VERSE: "purple", Role.FOOTNOTE: "teal"}


def draw(image, page):
    picture = Image.fromarray(straighten(image, page.frame)).convert("RGB")
    pen, unit = ImageDraw.Draw(picture), max(picture.size) // 900 + 1
    for number, zone in enumerate(page.zones, start=1):
        is_text = zone.kind is ZoneKind.TEXT
        colour = COLOURS.get(zone.role, "blue") if is_text else "darkorange"
        for cell in zone.cells:
            pen.rectangle(cell.box, outline="magenta", width=unit)
        for line in zone.lines:
            pen.rectangle(line.box, outline="skyblue", width=unit)
            if line.starts_paragraph:
                pen.circle((line.box.right + 4 * unit, line.box.centre[1]), 2 * unit, colour)
        pen.rectangle(zone.box.grown(unit), outline=colour, width=unit)
        label = f"{number} {zone.role if is_text else zone.kind}"
        pen.text(zone.box[:2], label, colour, anchor="ld", font_size=11 * unit)
    for box in page.unread:
        pen.rectangle(box.grown(unit), outline="gold", width=2 * unit)
    picture.thumbnail((1800, 1800))
    return picture

"""Seeded reports, letters, slides and screens in HTML, made with nothing of the composer's."""

import re
from functools import cache
from pathlib import Path
from random import Random

import skimage

from tests.support import DATA

FONTS = (
    "Noto Naskh Arabic", "Noto Sans Arabic", "Amiri", "Cairo", "Tajawal", "Almarai",
    "IBM Plex Sans Arabic", "Scheherazade New", "DejaVu Sans", "Noto Kufi Arabic",
)  # fmt: skip
COLOURS = "#1f4e79", "#a61c1c", "#2e7d32", "#6a1b9a", "#00796b", "#c55a11", "#333333"
ENGLISH = re.findall(r"\w+", "Annual report of the regional office for water and public works")
PHOTOS = [Path(skimage.data_dir, name).as_uri() for name in ("coffee.png", "rocket.jpg")]
INDIC = str.maketrans("0123456789", "٠١٢٣٤٥٦٧٨٩")
TABLE_STYLES = {
    "grid": "td{border:1px solid #000}",
    "pale grid": "td{border:1px solid #ccc} tr:first-child{background:INK;color:#fff}",
    "rows": "td{border-bottom:1px solid #999} tr:first-child{font-weight:bold}",
    "bands": "tr:nth-child(odd){background:#e4e9f0} tr:first-child{background:INK;color:#fff}",
    "tiles": "td{border:2px solid #fff;background:#dbe5f1} tr:first-child td{background:INK;"
    "color:#fff}",
    "bare": "tr:first-child{font-weight:bold}",
}


@cache
def prose():
    with (DATA / "text" / "wikipedia.txt").open(encoding="utf-8") as file:
        return re.findall(r"(?<!\S)[ء-غف-ي]{2,}(?!\S)", file.read(400_000))


class Writer:
    """Each method gives HTML. The text is in reading order, and `tables` gathers rows of cells."""

    def __init__(self, seed):
        self.rng, self.name, self.tables = Random(seed), f"p{seed}", []
        self.ink, self.font = self.rng.choice(COLOURS), self.rng.choice(FONTS)
        self.digits = self.rng.choice([INDIC, {}])

    def words(self, least, most):
        start = self.rng.randrange(len(prose()) - most)
        return " ".join(prose()[start : start + self.rng.randint(least, most)])

    def number(self, most=99_999):
        return str(int(most ** self.rng.random())).translate(self.digits)

    def english(self, count):
        return " ".join(self.rng.sample(ENGLISH, count))

    def heading(self):
        look = self.rng.choice([f"color:{self.ink}", f"background:{self.ink};color:#fff", ""])
        align = self.rng.choice(["right", "center"])
        return f'<h3 style="{look};text-align:{align};padding:2px 8px">{self.words(2, 5)}</h3>'

    def paragraph(self, most=45):
        mark = self.rng.choice(["b", "u", "mark", "a href=#"])
        marked = f"<{mark}>{self.words(1, 3)}</{mark.split()[0]}>"
        return f"<p>{self.words(5, most // 2)} {marked} {self.words(5, most // 2)}.</p>"

    def items(self):
        badge = f"background:{self.ink};color:#fff;border-radius:50%;text-align:center"
        look, end = self.rng.choice([(badge, ""), ("", "."), ("", "-"), (None, "")])
        rows = (
            f'<div class=row style="justify-content:start;gap:.7em;margin:.3em 0"><div style="'
            f'{look};flex:0 0 1.6em;height:1.6em;line-height:1.6">'
            f"{'•' if look is None else str(n + 1).translate(self.digits) + end}</div>"
            f"<div>{self.words(3, 16)}</div></div>"
            for n in range(self.rng.randint(3, 4))
        )
        return "".join(rows)

    def table(self, most_rows=7):
        rng = self.rng
        kinds = [lambda: self.words(1, 2), lambda: self.words(2, 9), self.number, self.number]
        columns = [rng.choice(kinds[:2]), *rng.choices(kinds, [1, 0.4, 2, 2], k=rng.randint(2, 4))]
        columns[:0] = [lambda: self.number(30)] * rng.randint(0, 1)
        rows = [[self.words(1, 2) for _ in columns]]
        rows += [[make() for make in columns] for _ in range(rng.randint(3, most_rows))]
        self.tables.append(rows)
        name, look = f"{self.name}t{len(self.tables)}", rng.choice(list(TABLE_STYLES.values()))
        across, room = rng.choice(["right", "center"]), rng.choice([1, 5])
        down, side = rng.choice(["top", "middle"]), 5 if "border:" in look else 14
        cells = f"td{{text-align:{across};padding:{room}px {side}px;vertical-align:{down}}}"
        body = "".join(f"<tr><td>{'<td>'.join(row)}" for row in rows)
        style = f"#{name}{{{cells} {look.replace('INK', self.ink)}}}"
        return f"<style>{style}</style><table id={name}>{body}</table>"

    def form(self):
        blank = self.rng.choice(["dotted", "solid", None])

        def field():
            line = f'<span style="flex:1;border-bottom:1.5px {blank};height:1.1em"></span>'
            value = line if blank else f"<span style=flex:1>{self.words(1, 2)}</span>"
            return f"<b style=flex:none>{self.words(1, 2)}:</b> {value} "

        fields = self.rng.randint(1, 2)
        rows = ("".join(field() for _ in range(fields)) for _ in range(4))
        return "".join(f"<div class=row style='margin:.5em 0'>{row}</div>" for row in rows)

    def photo(self):
        caption = f"<div style=font-size:85%>{self.words(3, 6)}</div>"
        return f"<center><img src={self.rng.choice(PHOTOS)} height=150>{caption}</center>"

    def beside_photo(self):
        photo = f"<img src={self.rng.choice(PHOTOS)} height=150>"
        parts = self.rng.sample([self.paragraph(36), photo], 2)
        return f"<div class=row>{''.join(parts)}</div>"

    def columns(self):
        text = self.paragraph(60) + self.paragraph(60)
        return f"<div style=columns:{self.rng.randint(2, 3)};column-gap:2em>{text}</div>"

    def cards(self):
        look = self.rng.choice([f"background:{self.ink};color:#fff", "border:1px solid #888"])
        cards = (
            f'<div style="flex:1;padding:10px;border-radius:10px;{look}">'
            f"<b>{self.words(1, 2)}</b><br>{self.words(7, 12)}</div>"
            for _ in range(self.rng.randint(2, 3))
        )
        return f"<div class=row style='margin:1em 0'>{''.join(cards)}</div>"

    def letterhead(self):
        right = "<br>".join(self.words(2, 3) for _ in range(3))
        left = "<br>".join(self.english(3) for _ in range(self.rng.randint(2, 3)))
        return f"<div class=row><div>{right}</div><div dir=ltr>{left}</div></div><hr>"

    def signatures(self):
        parts = (f"<center>{self.words(1, 2)}<br>{self.words(2, 3)}</center>" for _ in "ab")
        return f"<div class=row style=margin:2em>{''.join(parts)}</div>"

    def running_head(self):
        parts = f"<span>{self.words(2, 4)}</span><span>{self.words(1, 3)}</span>"
        return f"<div class=row style='font-size:80%;color:#666;margin-bottom:2em'>{parts}</div>"

    def page_number(self):
        side = self.rng.choice(["left:50%", "left:8%", "right:8%"])
        return f'<div style="position:absolute;bottom:3%;{side}">{self.number(300)}</div>'

    def section(self, kind, parts, look=""):
        style = f"font-family:'Liberation Sans','{self.font}';{look}"
        if self.rng.random() < 0.5 or self.font == "DejaVu Sans":
            style = f"font-family:'{self.font}';{look}"
        return f'<section class={kind} style="{style}">{" ".join(parts)}</section>'

    def report(self):
        blocks = [self.table, self.items, self.photo, self.beside_photo, self.columns, self.cards]
        first, second = self.rng.sample(blocks, 2)
        parts = self.running_head, self.heading, self.paragraph, first, self.heading, second
        return self.section("sheet", [part() for part in (*parts, self.page_number)])

    def letter(self):
        parts = self.letterhead, self.heading, self.form, self.table, self.paragraph
        return self.section("sheet", [part() for part in (*parts, self.signatures)])

    def magazine(self):
        def story():
            parts = [self.paragraph(50), self.heading(), self.paragraph(50)]
            parts.insert(self.rng.randint(1, 2), self.rng.choice([self.photo(), ""]))
            rule = self.rng.choice(["", "column-rule:1px solid"])
            look = f"columns:{self.rng.randint(2, 3)};column-gap:1.6em;{rule};font-size:88%"
            title = f"<h1 style=margin:0>{self.words(2, 4)}</h1>"
            return f"{title}<div style='{look}'>{' '.join(parts)}</div>"

        return self.section("sheet", [self.running_head(), story(), story(), self.page_number()])

    def invoice(self):
        def pairs(count):
            rows = (f"<b>{self.words(1, 2)}:</b> {self.number()}" for _ in range(count))
            return f"<div>{'<br>'.join(rows)}</div>"

        head = f"<div class=row><h1 style=margin:0>{self.words(1, 2)}</h1>{pairs(3)}</div>"
        totals = f"<div class=row><i></i>{pairs(3)}</div>"
        parts = head, self.heading(), self.table(), totals, self.merged_table(), self.page_number()
        return self.section("sheet", parts)

    def merged_table(self):
        def cell(span=""):
            return f"<td style='border:1px solid;text-align:center' {span}>{self.words(1, 2)}"

        rows = [cell("rowspan=2") + cell("colspan=2") + cell("colspan=2")]
        rows += ["".join(cell() for _ in range(count)) for count in (4, 5, 5)]
        self.tables.append([[""] * 5] * 5)
        return f"<table><tr>{'<tr>'.join(rows)}<tr>{cell('colspan=4')}{cell()}</table>"

    def web_page(self):
        links = "".join(f"<span>{self.words(1, 2)}</span>" for _ in range(5))
        bar = f"<div class=row style='background:{self.ink};color:#fff;padding:8px'>{links}</div>"
        menu = "<br>".join(self.words(1, 3) for _ in range(self.rng.randint(5, 9)))
        side = f"<div style='flex:0 0 26%;background:#eee;padding:8px;line-height:2'>{menu}</div>"
        main = f"<div>{self.heading()}{self.paragraph(70)}{self.items()}{self.paragraph()}</div>"
        both = "".join(self.rng.sample([side, main], 2))
        return self.section("sheet", [bar, f"<div class=row style=margin-top:1em>{both}</div>"])

    def slide(self):
        body = self.rng.choice([self.items, self.cards, self.beside_photo, lambda: self.table(3)])
        veil = f"linear-gradient(#000a,#000a),url({PHOTOS[0]}) 0/cover;color:#fff"
        dark = [f"linear-gradient(120deg,{self.ink},#111);color:#fff", veil]
        grounds = ["#fff", "linear-gradient(#fff,#d9e2f3)", "#fdf3e1"]
        parts = f"<h2>{self.words(2, 5)}</h2>", body(), self.page_number()
        ground = self.rng.choice(grounds + dark * (not self.tables))
        return self.section("slide", parts, f"background:{ground}")

    def screen(self):
        switch = f"<div style='width:36px;height:18px;border-radius:9px;background:{self.ink}'>"
        rows = (
            f"<div class=row style='padding:9px;border-bottom:1px solid #8885'><div>"
            f"{self.words(1, 3)}<div style='font-size:78%;color:#888'>{self.words(2, 5)}</div>"
            f"</div>{switch}</div></div>"
            for _ in range(6)
        )
        button = f"margin:14px 50px;padding:8px;border-radius:24px;background:{self.ink};color:#fff"
        parts = self.heading(), *rows, f'<center style="{button}">{self.words(1, 2)}</center>'
        return self.section("screen", parts, self.rng.choice(["", "background:#111;color:#eee"]))


def document(sections):
    style = """
    @page sheet{size:794px 1123px;margin:0} @page slide{size:960px 600px;margin:0}
    @page screen{size:380px 720px;margin:0} body{margin:0} *{print-color-adjust:exact}
    section{position:relative;box-sizing:border-box;break-after:page;line-height:1.55}
    .sheet{page:sheet;height:1120px;padding:50px 70px;font-size:15px}
    .slide{page:slide;height:599px;padding:10px 50px;font-size:22px}
    .screen{page:screen;height:719px;padding:1px 8px;font-size:16px}
    .row{display:flex;justify-content:space-between;gap:1em} p{text-align:justify;margin:.5em 0}
    table{border-collapse:collapse;width:100%;margin:1em 0} img{max-width:100%} a{color:#3b82f6}
    """
    return f"<html dir=rtl><meta charset=utf-8><style>{style}</style>{''.join(sections)}</html>"


def text_of(html):
    return " ".join(re.sub(r"<style>.*?</style>|<[^>]*>", " ", html).split())

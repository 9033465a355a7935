"""Prints made-up invoices of one kind, and makes a template that names their fields."""

from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw

from mirqam.core.geometry import Box
from mirqam.core.page import Zone, ZoneKind
from tests.printing import SANS, face

TEMPLATE = Path(__file__).with_name("formats") / "template-2" / "invoice.json"
SIZE, PITCH = (1000, 1100), 46  # At 5 pixels to the millimetre.
FIELDS = "العميل", "الرقم", "المبلغ"
GOODS = "ورق طباعة", "حبر أسود", "أقلام رصاص", "دفتر كبير", "مسطرة خشب", "حقيبة جلد"
LABELS = "فاتورة ضريبية", "اسم العميل:", "رقم الفاتورة:", "المجموع الفرعي", "الضريبة المضافة"
OTHER_LABELS = "طلب إجازة", "مكان العمل:", "سبب الغياب:", "توقيع المدير", "ختم الإدارة"


def invoice(customer="سمير خالد", number="4071", total="345", rows=2, shift=(0, 0), labels=LABELS):
    image = Image.new("L", SIZE, 255)
    pen = ImageDraw.Draw(image)

    def put(x, y, text):
        pen.text((x, y), text, 0, face(SANS, 24), "rs", direction="rtl")

    put(900, 90, "شركة النور للتجارة")
    put(580, 160, labels[0])
    put(900, 230, f"{labels[1]} {customer}")
    put(900, 230 + PITCH, f"{labels[2]} {number}")
    goods = [(GOODS[(int(number) + n) % 6], str(12 + n), str(100 + 25 * n)) for n in range(rows)]
    sums = [(labels[3], "", "300"), (labels[4], "", "45"), ("الإجمالي المستحق", "", total)]
    for row, texts in enumerate([("الصنف", "الكمية", "السعر"), *goods, *sums]):
        top = 340 + row * PITCH
        for right, left, text in zip((900, 520, 320), (520, 320, 100), texts, strict=True):
            pen.rectangle((left - 1, top - 1, right, top + PITCH), outline=0, width=2)
            put(right - 20, top + 32, text)
    put(900, 1020, "شكرا لتعاملكم معنا")
    move = np.float32([[1, 0, shift[0]], [0, 1, shift[1]]])
    return cv2.warpAffine(np.array(image), move, SIZE, borderValue=255)


def named_zones(page):
    """Zones close round the values of the plain `invoice()`, on its page as it was read."""
    words = {word.text: word.box for line in page.lines for word in line.words}
    boxes = Box.around([words["سمير"], words["خالد"]]), words["4071"], words["345"]
    return tuple(
        Zone(ZoneKind.TEXT, box.grown(4), name=name)
        for name, box in zip(FIELDS, boxes, strict=True)
    )


def values(page):
    return [" ".join(line.text for line in zone.lines) for zone in page.zones if zone.name]


def write_pile(folder):
    """Two invoices, of which one is a row off, and a form of another kind."""
    folder.mkdir()
    second = invoice("عبد الرحمن يوسف", "0098", "12650", rows=3, shift=(20, PITCH))
    for name, image in enumerate([invoice(), second, invoice(labels=OTHER_LABELS)], start=1):
        Image.fromarray(image).save(folder / f"{name}.png", compress_level=1)
    return folder

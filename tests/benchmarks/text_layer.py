"""What a PDF's own text adds, on files that LibreOffice and Chromium make from known text.

Needs `soffice` and `chromium`. Every character counts, vowel marks and digit families too.
"""

import argparse
import os
import subprocess
import tempfile
from pathlib import Path

from mirqam import resources
from mirqam.core import pipeline
from mirqam.core.assembly.text_layer import with_text_layer
from mirqam.core.evaluation import Errors, count_errors
from mirqam.core.learning import open_engine
from mirqam.core.sources import Scan, open_source
from tests.printing import SAMPLE_LINES

FONT_FOLDERS = (resources.ROOT / "fonts", Path(__file__).parents[1] / "fonts")
FONTS = ("Amiri", "Noto Naskh Arabic", "IBM Plex Sans Arabic", "Noto Kufi Arabic", "DejaVu Sans")
LINES = [
    *SAMPLE_LINES[1:9],
    "ذَهَبَ الطَّالِبُ إِلَى الْمَكْتَبَةِ صَبَاحًا وَقَرَأَ كِتَابًا عَنِ الْفَلَكِ",
    "قال المحقق (رحمه الله) إن «النسخة» [الأولى] ناقصة، فهل بقيت لآلئها؟",
    "بلغ الثمن ١٠٠٠٠٠ دينار في ١٩٩٨/١١/٢٣ ثم 12,640 في سنة 2024 وحدها",
    "يعمل برنامج Visual Studio Code على أجهزة المكتبة منذ سنوات",
    "The office filed its first report (IIl-0O) under catalogue_v2.pdf",
]


def make_pdfs(folder: Path, font: str) -> dict[str, Path]:
    folders = "".join(f"<dir>{path}</dir>" for path in FONT_FOLDERS)
    settings = folder / "fonts.conf"
    settings.write_text(f"<fontconfig>{folders}<cachedir>{folder}</cachedir></fontconfig>")
    style = f"font-family: '{font}'; font-size: 11pt"
    body = "".join(
        f'<p dir="{"ltr" if line.isascii() else "rtl"}" style="{style}">{line}</p>'
        for line in LINES
    )
    page = folder / f"{font}.html"
    page.write_text(f'<!DOCTYPE html><meta charset="utf-8">{body}', encoding="utf-8")
    pdfs = {"LibreOffice": page.with_suffix(".pdf"), "Chromium": folder / f"{font}-chromium.pdf"}
    office = ["soffice", f"-env:UserInstallation={(folder / 'office').as_uri()}", "--headless"]
    browser = ["chromium", "--headless", "--no-sandbox", "--no-pdf-header-footer"]
    for command in (
        [*office, "--infilter=HTML (StarWriter)", "--convert-to", "pdf", "--outdir", folder, page],
        [*browser, f"--user-data-dir={folder}/browser", f"--print-to-pdf={pdfs['Chromium']}", page],
    ):
        variables = os.environ | {"FONTCONFIG_FILE": str(settings)}
        subprocess.run(command, check=True, capture_output=True, env=variables)
    return pdfs


def measure(path: Path) -> list[Errors]:
    """From the pixels alone, and with the text layer."""
    source, plain, merged = open_source(path), [], []
    for scan in (Scan(source, index) for index in range(len(source))):
        image = scan.image()
        for page in pipeline.read_image(image, open_engine()):
            plain.append(page.text)
            merged.append(with_text_layer(page, scan, image).text)
    return [count_errors("\n".join(LINES), "\n".join(text), True) for text in (plain, merged)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--keep", type=Path, metavar="DIR", help="leave the PDFs in this folder")
    with tempfile.TemporaryDirectory() as scratch:
        folder, totals = parser.parse_args().keep or Path(scratch), [Errors(), Errors()]
        print("| Font | Made by | Pixels alone | With the text layer |\n|---|---|---|---|")
        for font in FONTS:
            for maker, path in make_pdfs(folder.resolve(), font).items():
                found = measure(path)
                totals = [total + errors for total, errors in zip(totals, found, strict=True)]
                print(f"| {font} | {maker} |", *(f"{one.character_rate:.2f}% |" for one in found))
        print("| All | |", *(f"{total.character_rate:.2f}% |" for total in totals))


if __name__ == "__main__":
    main()

"""The typefaces that lines are rendered in. packaging/install_fonts.sh installs them."""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from PIL import ImageFont, features

from mirqam.core.errors import MirqamError

# File-name patterns and how often each is drawn. Book and office faces outweigh display faces.
ARABIC = {
    "Amiri-Regular*": 20,  # It has the most ligatures, which are those of Bulaq's metal type.
    "Amiri-*": 12, "AmiriQuran.*": 1, "Scheherazade-*": 7, "NotoNaskhArabic-*": 7,
    "NotoSansArabic-*": 4, "NotoKufiArabic-*": 2, "DejaVuSans[-.CM]*": 4, "Thabit*": 4,
    "FreeFarsi[-.][BIt]*": 8, "FreeFarsi-Mono*": 1, "FreeSerif[.]*": 3, "FreeSerifBold.*": 2,
    "FreeMono.*": 1, "PakType Naskh Basic.*": 5, "PakType Tehreer*": 1, "PakType Naqsh*": 1,
    "UKIJBasma*": 3, "UKIJNsq*": 4, "UKIJEkran*": 3, "UKIJQara-b*": 2, "UKIJTuz*": 5,
    "UKIJ_MacEkran*": 1, "KacstOne*": 4, "KacstBook*": 3, "KacstOffice*": 1, "KacstNaskh*": 1,
    "KacstLetter*": 1, "*KacstQurn*": 3, "KacstArt*": 0.5, "KacstDecorative*": 1, "KacstPen*": 0.5,
    "KacstScreen*": 0.5, "KacstTitle.*": 0.5, "KacstPoster*": 0.3, "KacstFarsi*": 0.5,
    "ae_AlArabiya*": 1, "ae_AlBattar*": 0.5, "ae_AlHor*": 0.5, "ae_AlYarmook*": 0.5,
    "ae_Arab.*": 1, "ae_Cortoba*": 0.5, "ae_Furat*": 2, "ae_Hani*": 0.5, "ae_Khalid*": 0.5,
    "ae_Nada*": 0.5, "ae_Nice*": 0.5, "ae_Ouhod*": 0.5, "ae_Petra*": 0.5, "ae_Rasheeq*": 0.5,
    "ae_Salem*": 0.5, "ae_Sharjah*": 0.5, "ae_Sindbad*": 0.5, "ae_Tarablus*": 0.5,
    "ae_Tholoth*": 0.5, "Cairo_*": 3, "Rubik_*": 2, "Alexandria_*": 1, "ArefRuqaa_*": 2,
    "BalooBhaijaan2_*": 1, "Changa_*": 0.7, "ElMessiri_*": 1, "Vazirmatn_*": 3,
    "Mada_*": 2, "MarkaziText_*": 3, "Mirza_*": 1.5, "ReadexPro_*": 1.5, "ScheherazadeNew_*": 3,
    "nazli*": 4, "homa.*": 0.7, "titr.*": 1, "Parastoo_*": 2, "Fustat_*": 1.5, "Kufam_*": 0.7,
    "Lalezar_*": 0.7, "Lemonada_*": 0.5, "ReemKufi_*": 0.5, "Zain_*": 1,
}  # fmt: skip
PERSIAN = {
    "nazli*": 10, "FreeFarsi[-.][BIt]*": 6, "Parastoo_*": 4, "Amiri-*": 4, "Scheherazade-*": 4,
    "NotoNaskhArabic-*": 3, "Vazirmatn_*": 3, "MarkaziText_*": 3, "Mirza_*": 1.5, "homa.*": 1,
    "titr.*": 1, "FreeSerif[.]*": 1, "DejaVuSans[-.CM]*": 1, "NotoSansArabic-*": 1,
    "PakType Naskh Basic.*": 2, "ScheherazadeNew_*": 1,
}  # fmt: skip
# These place the Quran's small signs properly.
QURANIC = {
    "Amiri-[RB]*[rd].*": 5, "AmiriQuran.*": 5, "Scheherazade-*": 3, "ScheherazadeNew_*": 3,
    "NotoNaskhArabic-*": 2, "NotoSansArabic-*": 0.5,
}  # fmt: skip
# These have all the honorific signs.
HONORIFIC = {"ScheherazadeNew_*": 3.0, "NotoNaskhArabic_*": 2, "NotoSansArabic_*": 0.5}
SYMBOLS = {"DejaVuSans.*": 2.0, "NotoSansSymbols2-*": 1, "FreeSerif.*": 1}
ICONS = "fontawesome-webfont.ttf"
LATIN = {
    "LiberationSerif-*": 5, "LiberationSans-*": 5, "LiberationMono-Regular*": 1,
    "DejaVuSans.*": 1, "NotoSans-Regular*": 1, "NotoSerif-[RI]*": 2, "FreeSerif.*": 1,
    "C059-*": 2, "P052-*": 1.5, "URWBookman-*": 1, "URWGothic-*": 0.5, "GilliusADF-[RB]*": 1,
    "OldStandard-*": 2, "Carlito-*": 2, "NimbusMonoPS-Regular*": 0.5,
}  # fmt: skip
# Never trained on, so that they can measure how the model meets a new typeface.
HELD_OUT = (
    "Lateef-Regular*", "Harmattan-Regular*", "Tajawal_400*", "Almarai_400*",
    "IBMPlexSansArabic_400*",
)  # fmt: skip
_SLANTED = re.compile("Italic|Oblique|Slanted")
_ANY_SIZE = 40


@dataclass(frozen=True)
class Face:
    path: Path

    def covers(self, text: str) -> bool:
        return _coverage(self.path).issuperset(text)

    def signs(self) -> list[str]:
        return sorted(_coverage(self.path))

    def at(self, size: int) -> ImageFont.FreeTypeFont:
        return _load(self.path, size)

    def bold(self) -> "Face":
        """Its family's bold face, or itself if there is none."""
        family, style = self.at(_ANY_SIZE).getname()
        slanted = _SLANTED.search(style or "")
        return _by_name().get((family, f"Bold {slanted[0]}" if slanted else "Bold"), self)


def is_slanted(font: ImageFont.FreeTypeFont) -> bool:
    return bool(_SLANTED.search(font.getname()[1] or ""))


@cache
def _by_name() -> dict[tuple[str | None, str | None], Face]:
    return {ImageFont.truetype(path).getname(): Face(path) for path in _installed()}


@cache
def find_faces(pattern: str) -> list[Face]:
    faces = [Face(path) for path in _installed() if path.match(pattern)]
    if not faces:
        raise MirqamError(
            "No font matches {pattern}. Install the fonts as CONTRIBUTING.md says.", pattern=pattern
        )
    return faces


def weighted_faces(table: dict[str, float]) -> tuple[list[Face], list[float]]:
    """Every face in the table; the styles of a family share its weight."""
    families = [(find_faces(pattern), weight) for pattern, weight in table.items()]
    faces = [face for family, _ in families for face in family]
    return faces, [weight / len(family) for family, weight in families for _ in family]


@cache
def _installed() -> list[Path]:
    folders = [Path("/usr/share/fonts"), Path("/usr/local/share/fonts")]
    return sorted(path for folder in folders for path in folder.rglob("*.[ot]tf"))


@cache
def _coverage(path: Path) -> frozenset[str]:
    from fontTools.ttLib import TTFont

    with TTFont(path, lazy=True) as font:
        chars = frozenset(map(chr, font.getBestCmap()))
    # These draw Arabic shapes for Western digits and punctuation.
    return frozenset(c for c in chars if c >= "\u0600") if "Kacst" in path.name else chars


@cache
def _load(path: Path, size: int) -> ImageFont.FreeTypeFont:
    if not features.check("raqm"):
        raise MirqamError("Pillow cannot join Arabic letters here. Install FriBiDi (libfribidi0).")
    return ImageFont.truetype(path, size)

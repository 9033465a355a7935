"""Picks a text and a style for it, and sets the line."""

import re
from random import Random

from mirqam.core.arabic.language import Language
from training.synthetic import fonts
from training.synthetic.render import LineStyle, Rendering, render_line
from training.synthetic.texts import KAF_LIGATURE, Script, Texts

# Set like old metal type: gaps in a word are as wide as those between words.
TIGHT_SHARES = {Script.ARABIC: 0.15, Script.PERSIAN: 0.25, Script.QURANIC: 0.3}


class Typesetter:
    def __init__(self, texts: Texts, rng: Random, styled_share: float = 0.45) -> None:
        self.texts, self.rng, self.styled_share = texts, rng, styled_share
        self.faces = {
            Script.ARABIC: fonts.weighted_faces(fonts.ARABIC),
            Script.PERSIAN: fonts.weighted_faces(fonts.PERSIAN),
            Script.QURANIC: fonts.weighted_faces(fonts.QURANIC),
        }
        self.latin = fonts.weighted_faces(fonts.LATIN)
        self.symbols = fonts.weighted_faces(fonts.SYMBOLS)
        self.honorific = fonts.weighted_faces(fonts.HONORIFIC)
        self.last_resorts = [fonts.find_faces(f)[0] for f in ("Amiri-Regular*", "DejaVuSans.*")]

    def line(self, most_words: int = 99) -> tuple[Rendering, str]:
        text, script = self.texts.line(self.rng)
        text = " ".join(text.split(" ")[:most_words])
        return self.set(text, script), text

    def set(self, text: str, script: Script = Script.ARABIC) -> Rendering:
        return render_line(text, self._style(text, script), self.rng)

    def _style(self, text: str, script: Script) -> LineStyle:
        rng = self.rng
        faces = rng.choices(*self.faces[script], k=3)
        if KAF_LIGATURE.search(text) and rng.random() < 0.5:  # Its ligatures are the tightest.
            faces[0] = self.last_resorts[0]
        latin = (*rng.choices(*self.latin), *rng.choices(*self.symbols))
        # Only running Arabic has words that can be told apart without their gaps.
        tight = rng.random() < TIGHT_SHARES[script] and all(
            char > "~" or char in " .:" for char in text
        )
        serial = re.search(r"\d{8}", text)  # Often spaced out, as on cards.
        gaps = [0.04, 0.08, 0.12] if tight else [0.16, 0.22, 0.26, 0.3, 0.36, 0.55]
        return LineStyle(
            (*faces, *self.last_resorts),
            (faces[0], *latin) if rng.random() < 0.5 else latin,
            rng.choices(*self.honorific)[0] if rng.random() < 0.75 else None,
            size=rng.choice([40, 46]),
            word_gap=rng.choice(gaps),
            inner_gap=rng.choice([0.08, 0.16]) if tight else rng.choice([0] * 9 + [0.07]),
            digit_gap=rng.choice([0, 0.2, 0.45] if serial else [0] * 12 + [0.08, 0.16]),
            loose_punctuation=rng.random() < 0.4,
            zero_stops=bool(re.match(r"[ء-ي]{2}(?!.*\. \d)", text)) and rng.random() < 0.2,
            zero_rise=rng.choice([0, 0, rng.uniform(0.19, 0.3)]),
            dot_size=rng.choice([1, rng.uniform(1.2, 2)]),
            dot_gap=rng.choice([0, 0, rng.uniform(0.08, 0.3)]),
            wide_gap_share=rng.choice([0, 0, 0, 0.1, 0.3 if re.search(r"\d", text) else 0]),
            tatweel_share=rng.choice([0] * 10 + [0.05, 0.1, 0.3, 0.7]),
            styled_words=rng.random() < self.styled_share and script is not Script.QURANIC,
            shifted_figures=rng.random() < 0.7 and script is not Script.QURANIC,
            marks_beside=script is Script.ARABIC and rng.random() < 0.15,
            swept_fi=rng.random() < 0.25,
            language=Language.PERSIAN if script is Script.PERSIAN else Language.ARABIC,
        )

"""The Unicode bidirectional algorithm (UAX #9) for one line with no direction controls.

The libraries return a reordered string. Boxes and confidences must follow their characters, so
what is needed here is each character's level.
"""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache

# One letter for each bidirectional class, so that the rules can be regular expressions.
_LETTER_OF = {
    "L": "L", "R": "R", "AL": "A", "EN": "e", "AN": "a", "ES": "+", "ET": "%", "CS": ",",
    "NSM": "m", "BN": "m", "S": "t", "WS": " ",
}  # fmt: skip
_CLOSING = {"(": ")", "[": "]", "{": "}"}


def levels(text: str, left_to_right: bool) -> list[int]:
    """Each character's embedding level: even where it runs from left to right."""
    base = "L" if left_to_right else "R"
    classes = "".join(map(_class_of, text))
    resolved = _resolve_neutrals(_resolve_brackets(text, _resolve_weak(classes, base), base), base)
    level_of = {"L": 0 if left_to_right else 2, "R": 1, "e": 2, "a": 2}
    found = [level_of[kind] for kind in resolved]
    for reset in re.finditer(" *t| +$", classes):
        found[reset.start() : reset.end()] = [level_of[base]] * len(reset[0])
    return found


def display_order(levels: list[int]) -> list[int]:
    """The characters' indices as they are laid out, from the left."""
    order = list(range(len(levels)))
    digits = "".join(map(str, levels))
    for pattern in ("2+", "[12]+"):
        for run in re.finditer(pattern, digits):
            order[run.start() : run.end()] = order[run.start() : run.end()][::-1]
    return order


@cache
def _class_of(char: str) -> str:
    return _LETTER_OF.get(unicodedata.bidirectional(char), "n")


def _resolve_weak(classes: str, base: str) -> str:
    """Rules W1 to W7, which leave L, R, the two kinds of number, and n for neutral."""
    text = re.sub("(.)m+", lambda run: run[1] * len(run[0]), base + classes)
    text = re.sub("A[^LRA]*", lambda run: run[0].replace("e", "a"), text).replace("A", "R")
    text = re.sub("(?<=a),(?=a)", "a", re.sub("(?<=e)[+,](?=e)", "e", text))
    text = re.sub("%*e[e%]*", lambda run: "e" * len(run[0]), text)
    text = re.sub("L[^LR]*", lambda run: run[0].replace("e", "L"), text)
    return re.sub("[^LRea]", "n", text[1:])


def _resolve_brackets(text: str, classes: str, base: str) -> str:
    """Rule N0: both brackets of a pair take one direction."""
    resolved = list(classes)
    for opening, closing in sorted(_bracket_pairs(text)):
        strong = re.sub("[ea]", "R", "".join(resolved))
        inside = set(strong[opening:closing]) - {"n"}
        if inside:
            before = (base + strong[:opening]).rstrip("n")[-1]
            resolved[opening] = resolved[closing] = base if base in inside else before
    return "".join(resolved)


def _bracket_pairs(text: str) -> Iterator[tuple[int, int]]:
    unclosed: list[tuple[str, int]] = []
    for bracket in re.finditer(r"[][(){}]", text):
        if bracket[0] in _CLOSING:
            unclosed.append((_CLOSING[bracket[0]], bracket.start()))
        elif depths := [n for n, (closing, _) in enumerate(unclosed) if closing == bracket[0]]:
            yield unclosed[depths[-1]][1], bracket.start()
            del unclosed[depths[-1] :]


def _resolve_neutrals(classes: str, base: str) -> str:
    """Rules N1 and N2: neutrals follow both their neighbours, or else the line."""
    strong = re.sub("[ea]", "R", base + classes + base)

    def direction(run: re.Match[str]) -> str:
        before, after = strong[run.start()], strong[run.end() + 1]
        return (before if before == after else base) * len(run[0])

    return re.sub("n+", direction, classes)

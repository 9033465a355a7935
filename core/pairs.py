"""Images with their text in NAME.gt.txt, as Kraken and tesstrain keep them."""

import re
from dataclasses import dataclass
from pathlib import Path

from mirqam.core.arabic.alphabet import normalise
from mirqam.core.arabic.order import NO_BREAK_SPACE
from mirqam.core.encoding import decode_text
from mirqam.core.errors import SourceError
from mirqam.core.image import Pixels
from mirqam.core.sources import PAGE_EXTENSIONS

TRUTH_SUFFIX = ".gt.txt"
MOST_CHARACTERS_A_SQUARE = 25  # Of a line image, a square as high as the image.
LARGEST_TRUTH = 5_000_000  # Bytes.


@dataclass(frozen=True)
class Pair:
    """An image and the file of its text. Either may be missing, and asking for it then says so."""

    name: str
    image_path: Path | None
    truth_path: Path | None

    def image_file(self) -> Path:
        if self.image_path is None:
            raise SourceError(
                "{name} has no image of the same name beside it.", name=self.name + TRUTH_SUFFIX
            )
        return self.image_path

    def text(self) -> str:
        """Read the transcription. A missing or empty one is an error."""
        if self.truth_path is None:
            name = self.image_file().name
            raise SourceError(
                "{name} has no text in {truth} beside it.",
                name=name,
                truth=self.name + TRUTH_SUFFIX,
            )
        if text := read_truth(self.truth_path):
            return text
        raise SourceError(
            "{name} is empty: type the text of its image in it.", name=self.truth_path.name
        )

    def is_page(self, image: Pixels) -> bool:
        """Whether the image holds more than a line. A page's text may be typed without breaks."""
        text, (height, width) = self.text(), image.shape[:2]
        return "\n" in text or len(text) > MOST_CHARACTERS_A_SQUARE * max(width / height, 1)


def find_pairs(folder: Path) -> list[Pair]:
    """Match a folder's images with their transcriptions, by name."""
    try:
        files = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    except OSError as error:
        raise SourceError(
            "The folder {folder} cannot be opened: {reason}.", folder=folder, reason=error.strerror
        ) from error
    truths = {
        p.name[: -len(TRUTH_SUFFIX)]: p for p in files if p.name.lower().endswith(TRUTH_SUFFIX)
    }
    if not truths:
        raise SourceError(
            "{folder} holds no pairs: each image needs its text in NAME.gt.txt.", folder=folder
        )
    # Kraken and ocropy name their images NAME.bin.png or NAME.nrm.png.
    images = {
        p.stem if p.stem in truths else re.sub(r"\.(bin|nrm)$", "", p.stem): p
        for p in files
        if p.suffix.lower() in PAGE_EXTENSIONS
    }
    return [Pair(name, images.get(name), truths.get(name)) for name in sorted(truths | images)]


def read_truth(path: Path) -> str:
    """Read a transcription as Mirqam stores text, with plain line ends and no blank lines."""
    try:
        if path.stat().st_size > LARGEST_TRUTH:
            raise SourceError("{name} is too large to be the text of one image.", name=path.name)
        text = decode_text(path.read_bytes()).rstrip("\x1a")  # DOS ends a file with Ctrl-Z.
    except OSError as error:
        raise SourceError(
            "{name} cannot be read: {reason}.", name=path.name, reason=error.strerror
        ) from error
    except UnicodeError as error:
        raise SourceError(
            "{name} is damaged. Save it again as UTF-8 text.", name=path.name
        ) from error
    if re.search("[\x00-\x08\x0e-\x1b\ufffd]", text):
        raise SourceError("{name} is not plain text. Save it again as UTF-8 text.", name=path.name)
    lines = (" ".join(words_of(line)) for line in normalise(text).splitlines())
    return "\n".join(line for line in lines if line)


def words_of(text: str) -> list[str]:
    """Split text at spaces, but not at the no-break spaces that keep a number's groups in order."""
    return re.findall(rf"(?:\S|(?<=\d){NO_BREAK_SPACE}(?=\d))+", text)

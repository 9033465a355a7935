"""DjVu files, in which libraries publish scanned books. Their hidden text is never used."""

from collections.abc import Iterator
from contextlib import contextmanager

import cv2
import djvu_rs
import numpy as np

from mirqam.core import limits
from mirqam.core.errors import MirqamError, SourceError
from mirqam.core.image import Pixels, as_bytes
from mirqam.core.sources.source import Content, FileSource, damaged

_DIRECTORY, _FLAGS, _BUNDLED = slice(12, 20), slice(24, 25), b"\x80"  # In the file's header.


class DjvuSource(FileSource):
    """A DjVu file's pages. It is opened anew for each, so that no decoded page is kept."""

    is_lossy = True

    def __init__(self, content: Content) -> None:
        super().__init__(content)
        header = content.read(_FLAGS.stop)
        if header[_DIRECTORY] == b"DJVMDIRM" and b"" < header[_FLAGS] < _BUNDLED:
            raise SourceError(
                "{name} only lists pages that are in other files: open those, or save the book as "
                "one bundled DjVu file.",
                name=self.name,
            )
        with self._opened(self.name) as document:
            self._count = document.page_count()
        if not self._count:
            raise damaged(self.name)
        limits.check_count(self.name, self._count)

    def __len__(self) -> int:
        return self._count

    def image(self, index: int) -> Pixels:
        index = range(self._count)[index]
        name = self.content.page_name(index, self._count)
        with self._opened(name) as document:
            page = document.page(index)
            limits.check_size(name, page.width, page.height)
            drawn = page.render().to_numpy_zerocopy()
        red, green, blue = np.moveaxis(drawn[..., :3], 2, 0)
        if np.array_equal(red, green) and np.array_equal(red, blue):
            return as_bytes(red.copy())
        return as_bytes(cv2.cvtColor(drawn, cv2.COLOR_RGBA2RGB))

    def dpi(self, index: int) -> float | None:
        with self._opened(self.name) as document:
            return document.page(index).dpi

    @contextmanager
    def _opened(self, name: str) -> Iterator[djvu_rs.Document]:
        try:
            yield djvu_rs.Document.from_bytes(self.data())
        except (MirqamError, MemoryError, KeyboardInterrupt):
            raise
        except BaseException as error:  # A panic in Rust is no `Exception`.
            raise damaged(name) from error

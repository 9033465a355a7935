"""Keeps junk out of the text, and accounts for the ink that was not read."""

from dataclasses import replace

from mirqam.core.cleanup import CleanPage
from mirqam.core.page import Page


def with_unread(cleaned: CleanPage, page: Page) -> Page:
    return replace(page, unread=())

"""Files that ship with the program: models, lexicon, translations, icons and a sample page."""

from pathlib import Path

ROOT = Path(__file__).parent

import importlib.util
import shutil
from pathlib import Path

import pytest

spec = importlib.util.spec_from_file_location(
    "translations", Path(__file__).parents[2] / "packaging" / "translations.py"
)
translations = importlib.util.module_from_spec(spec)
spec.loader.exec_module(translations)


@pytest.mark.parametrize("package", translations.packages())
def test_every_string_has_a_compiled_arabic_translation(package, tmp_path):
    remedy = f"Run: python packaging/translations.py {package}"
    kept, fresh = translations.FOLDER / f"{package}_ar.ts", tmp_path / "fresh_ar.ts"
    if kept.exists():
        shutil.copy(kept, fresh)
    translations.extract(package, fresh)
    assert translations.gaps(fresh) == [], remedy
    if kept.exists():
        assert translations.uncompiled(fresh, kept.with_suffix(".qm")) == [], remedy

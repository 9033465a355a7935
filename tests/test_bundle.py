import runpy
import sys
import sysconfig
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import Mock

import numpy as np
import pytest
from skimage.morphology import skeletonize

RECIPE = Path(__file__).parents[1] / "packaging" / "bundle" / "mirqam.spec"


def test_the_macos_bundle_starts_the_window_in_the_foreground(tmp_path, monkeypatch, qapp):
    hooks = SimpleNamespace(collect_data_files=lambda _: [], copy_metadata=lambda _: [])
    monkeypatch.setitem(sys.modules, "PyInstaller.utils.hooks", hooks)
    steps = {name: Mock() for name in ("Analysis", "PYZ", "EXE", "COLLECT", "BUNDLE")}
    steps["Analysis"].return_value = SimpleNamespace(pure=[], scripts=[], binaries=[], datas=[])
    monkeypatch.setattr("importlib.metadata.files", lambda _: [])  # PyInstaller is not installed.
    skeletonize(np.ones((3, 3), bool))  # SciPy is loaded while the system is still itself.
    sysconfig.get_paths()
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "darwin")
        runpy.run_path(str(RECIPE), {"SPECPATH": RECIPE.parent, "workpath": tmp_path, **steps})
    about = steps["BUNDLE"].call_args.kwargs["info_plist"]
    consoles = {call.kwargs["name"]: call.kwargs["console"] for call in steps["EXE"].call_args_list}
    assert (about["LSBackgroundOnly"], consoles[about["CFBundleExecutable"]]) == (False, False)


@pytest.mark.parametrize("path", ["", r"%HOME%\bin", r"C:\a;;C:\Mirqam 2;"])
def test_the_installer_adds_its_folder_to_the_path_once_and_leaves_it_as_it_was(path):
    changed = runpy.run_path(str(RECIPE.with_name("start.py")))["changed_path"]
    added = changed(path, r"C:\Mirqam", True)
    assert added.startswith(path) and added.split(";")[-1] == r"C:\Mirqam"
    assert changed(added, r"c:\mirqam", True) == added
    assert changed(added, r"C:\Mirqam", False) == path

import runpy
import sys
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import Mock

RECIPE = Path(__file__).parents[1] / "packaging" / "bundle" / "mirqam.spec"


def test_the_macos_bundle_starts_the_window_in_the_foreground(tmp_path, monkeypatch, qapp):
    hooks = SimpleNamespace(collect_data_files=lambda _: [], copy_metadata=lambda _: [])
    monkeypatch.setitem(sys.modules, "PyInstaller.utils.hooks", hooks)
    steps = {name: Mock() for name in ("Analysis", "PYZ", "EXE", "COLLECT", "BUNDLE")}
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "darwin")
        runpy.run_path(str(RECIPE), {"SPECPATH": RECIPE.parent, "workpath": tmp_path, **steps})
    about = steps["BUNDLE"].call_args.kwargs["info_plist"]
    consoles = {call.kwargs["name"]: call.kwargs["console"] for call in steps["EXE"].call_args_list}
    assert (about["LSBackgroundOnly"], consoles[about["CFBundleExecutable"]]) == (False, False)

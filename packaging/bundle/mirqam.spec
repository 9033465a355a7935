# PyInstaller's recipe for dist/mirqam: a folder that runs without Python.
import shutil
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, copy_metadata
from PySide6.QtGui import QImage

ROOT = Path(SPECPATH).parents[1]
STAGE = Path(workpath, "source")

# PyInstaller cannot follow the folders' mapping in pyproject.toml, so lay them out as imported.
shutil.rmtree(STAGE, ignore_errors=True)
for name in ("app", "core", "resources"):
    shutil.copytree(ROOT / name, STAGE / "mirqam" / name, ignore=shutil.ignore_patterns("__pyc*"))
(STAGE / "mirqam" / "__init__.py").touch()

# Subcommands, engines and exporters are imported by name, where the analysis cannot see it.
sources = (path.relative_to(STAGE).with_suffix("") for path in STAGE.rglob("*.py"))
modules = [".".join(path.parts) for path in sources if not path.name.startswith("__")]
data = [(str(STAGE / "mirqam" / "resources"), "mirqam/resources"), *copy_metadata("mirqam")]
data += copy_metadata("odfdo")
for package in ("docx", "odfdo"):
    data += collect_data_files(package)

icon = None
if sys.platform != "linux":  # There the desktop entry holds the icon.
    icon = str(STAGE / "mirqam.png")
    QImage(str(ROOT / "resources" / "icons" / "mirqam.svg")).scaled(256, 256).save(icon)

analysis = Analysis(
    [str(Path(SPECPATH, "start.py"))],
    pathex=[str(STAGE)],
    datas=data,
    hiddenimports=modules,
    excludes=["fontTools", "matplotlib", "mypy", "onnx", "pytest", "tkinter", "torch"],
)
archive = PYZ(analysis.pure)
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon)
    for name, console in (("mirqam-window", False), ("mirqam", True))
]
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="mirqam")
if sys.platform == "darwin":
    # PyInstaller goes by the last program, whose console would mean no Dock icon and no menu.
    about = {
        "CFBundleExecutable": "mirqam-window",
        "LSBackgroundOnly": False,
        "NSHighResolutionCapable": True,
    }
    BUNDLE(
        folder,
        name="Mirqam.app",
        icon=icon,
        bundle_identifier="app.mirqam.Mirqam",
        info_plist=about,
    )

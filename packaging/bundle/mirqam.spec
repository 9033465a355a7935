# PyInstaller's recipe for a folder that runs without Python. packaging/installer.py wraps it up.
import pkgutil
import re
import shutil
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

import numpy as np
from PIL import Image
from PyInstaller.utils.hooks import collect_data_files, copy_metadata
from PySide6.QtCore import QSize
from PySide6.QtGui import QImageReader
from skimage.morphology import skeletonize

ROOT = Path(SPECPATH).parents[1]
STAGE = Path(workpath, "source")
UNUSED_MODULES = """PySide6.QtNetwork _wmi fontTools imageio lxml.html lxml.objectify matplotlib
mypy networkx onnx pydoc_data pygments pytest readline setuptools skimage.filters.rank ssl sympy
tkinter torch""".split()
UNUSED_FILES = re.compile(
    r"opencv_videoio_ffmpeg|opengl32sw|Qt6?(Network|EglF|Wayland|WlShell)|wayland|cv2/data/|skimage/data/"
    r"|/plugins/(egl|generic|xcbgl|.*q(direct2d|eglfs|gtk3|linuxfb|minimal|vkk|vnc))"
    r"|/imageformats/(?!(lib)?q(jpeg|svg))"  # Pillow decodes the scans.
    r"|PySide6/.*translations/(?!qtbase_(ar|en)\.)"
    r"|^(api-ms-win-|bcryptprimitives|ucrtbase|icu)"  # Windows 10 has these.
)


def stage_source():
    """Lay out the folders as they are imported, and return the modules.

    PyInstaller cannot follow the mapping in pyproject.toml, nor see what is imported by name.
    """
    shutil.rmtree(STAGE, ignore_errors=True)
    caches = shutil.ignore_patterns("__pycache__")
    for name in ("app", "core", "resources"):
        shutil.copytree(ROOT / name, STAGE / "mirqam" / name, ignore=caches)
    (STAGE / "mirqam" / "__init__.py").touch()
    sources = (path.relative_to(STAGE).with_suffix("") for path in STAGE.rglob("*.py"))
    return [".".join(path.parts) for path in sources if not path.name.startswith("__")]


def science():
    """The modules of SciPy and scikit-image that our one call loads, and the parts it does not."""
    skeletonize(np.ones((3, 3), bool))
    names = "scipy", "skimage"
    loaded = [name for name in sys.modules if name.split(".")[0] in names]
    parts = [pkgutil.iter_modules(sys.modules[name].__path__, f"{name}.") for name in names]
    return loaded, [p.name for found in parts for p in found if p.ispkg and p.name not in loaded]


def make_icon():
    reader = QImageReader(str(ROOT / "resources" / "icons" / "mirqam.svg"))
    reader.setScaledSize(QSize(512, 512))
    reader.read().save(picture := str(STAGE / "mirqam.png"))
    Image.open(picture).save(STAGE / "mirqam.ico")
    return str(STAGE / "mirqam.ico") if sys.platform == "win32" else picture


def licences(bundled):
    """The licences of Python, and of each package that has a file in the bundle."""
    found = {path.name: path for path in Path(SPECPATH, "licences").iterdir()}
    found["mirqam/LICENSE"], found["fonts/OFL.txt"] = ROOT / "LICENSE", ROOT / "resources/fonts/OFL.txt"
    python = Path(sys.base_prefix)
    for path in (*python.glob("LICENSE*"), *Path(sysconfig.get_path("stdlib")).glob("LICENSE*")):
        found[f"python/{path.name}"] = path
    for path in python.glob("licences/*/*"):
        found[f"{path.parent.name}/{path.name}"] = path
    owners, tops = metadata.packages_distributions(), {re.split(r"[./\\]", n)[0] for n in bundled}
    for name in {"pyinstaller", *(one for top in tops - {"mirqam"} for one in owners.get(top, ()))}:
        for file in metadata.files(name):
            is_notice = re.search(r"licen[cs]e|copying|notice|/sboms/|/METADATA$", file.as_posix(), re.I)
            if is_notice and file.suffix not in (".py", ".pyc"):
                found[f"{name}/{'/'.join(file.parts[1:]) or file.name}"] = file.locate()
    return [(f"licences/{name}", str(path), "DATA") for name, path in found.items() if path.is_file()]


def used(files):
    return [file for file in files if not UNUSED_FILES.search(Path(file[0]).as_posix())]


modules, (loaded, not_loaded) = stage_source(), science()
data = [(str(STAGE / "mirqam" / "resources"), "mirqam/resources")]
# Only the version is wanted: the other records name the folder that the bundle was built in.
data += [(str(Path(folder, "METADATA")), name) for folder, name in copy_metadata("mirqam")]
data += collect_data_files("docx")
icon = None if sys.platform == "linux" else make_icon()  # There the desktop entry holds it.

analysis = Analysis(
    [str(Path(SPECPATH, "start.py"))],
    pathex=[str(STAGE)],
    datas=data,
    hiddenimports=[*modules, *loaded, "pi_heif"],
    excludes=[*UNUSED_MODULES, *not_loaded],
    module_collection_mode={
        **dict.fromkeys(["PySide6", "shiboken6"], "py"),  # The LGPL: keep them replaceable.
        "docx.parts": "pyz+py",  # It finds its templates by way of its own folder.
    },
)
if sys.platform == "linux":
    analysis.exclude_system_libraries()  # The package depends on them.
notices = licences(entry[0] for entry in (*analysis.pure, *analysis.binaries))
archive = PYZ(analysis.pure)
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon)
    for name, console in (("mirqam-window", False), ("mirqam", True))
]
folder = COLLECT(*programs, used(analysis.binaries), used(analysis.datas), notices, name="mirqam")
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
        version=metadata.version("mirqam"),
        bundle_identifier="app.mirqam.Mirqam",
        info_plist=about,
    )

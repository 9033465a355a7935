"""Builds an installer from the declared dependencies, and leaves it in dist.

Those for Windows and Linux are built on Debian, and that for macOS on a Mac.
"""

import argparse
import os
import platform
import shutil
import subprocess
import sys
import tomllib
import venv
from pathlib import Path

import wine
from wine import BUILD, ROOT, run

RECIPES, DESKTOP = ROOT / "packaging" / "bundle", ROOT / "packaging" / "desktop"
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
VERSION = PROJECT["version"]
LARGEST_EXE_MB = 90
# For each system: the one that builds it, and the programs that this takes.
NEEDS = {
    "windows": ("linux", ["wine", "makensis", "micromamba", "objdump"]),
    "linux": ("linux", ["dpkg-deb", "dpkg-shlibdeps", "objdump"]),
    "macos": ("darwin", ["hdiutil"]),
}
SHARED_FILES = {
    "mirqam.desktop": "applications/mirqam.desktop",
    "mirqam.svg": "icons/hicolor/scalable/apps/mirqam.svg",
    "mirqam-mime.xml": "mime/packages/mirqam.xml",
    "app.mirqam.Mirqam.metainfo.xml": "metainfo/app.mirqam.Mirqam.metainfo.xml",
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("system", choices=NEEDS)
    parser.add_argument("--quick", action="store_true", help="compress fast, into a larger file")
    parser.add_argument("-o", "--output", type=Path, default=ROOT / "dist", metavar="FOLDER")
    options = parser.parse_args()
    host, programs = NEEDS[options.system]
    if sys.platform != host or not all(map(shutil.which, programs)):
        sys.exit(f"This is built on {host}, with {', '.join(programs)}. See docs/install.md.")
    os.environ["PYINSTALLER_ZLIB_COMPRESSION_LEVEL"] = "0"  # The installer compresses better.
    options.output.mkdir(parents=True, exist_ok=True)
    build = {"windows": build_exe, "linux": build_deb, "macos": build_dmg}[options.system]
    made = build(BUILD / options.system, options.output.absolute(), options.quick)
    print(f"{made} ({made.stat().st_size / 1e6:.0f} MB)")


def pyinstaller(work: str, recipe: str) -> list[str]:
    folders = ["--workpath", f"{work}/work", "--distpath", f"{work}/bundle"]
    return ["-P", "-m", "PyInstaller", "--noconfirm", "--log-level", "WARN", *folders, recipe]


def bundle_for_this_system(work: Path) -> None:
    """In a new environment, so that nothing undeclared gets in."""
    venv.create(work / "venv", clear=True, with_pip=True)
    python = work / "venv" / "bin" / "python"
    run(python, "-m", "pip", "install", "--quiet", "--no-compile", f"{ROOT}[bundle]")
    run(python, *pyinstaller(str(work), str(RECIPES / "mirqam.spec")))


def build_exe(work: Path, output: Path, quick: bool) -> Path:
    with wine.running():
        wine.prepare()
        command = pyinstaller(wine.windows_path(work), wine.windows_path(RECIPES / "mirqam.spec"))
        if wine.call(wine.PYTHON, *command):
            sys.exit("PyInstaller failed.")
    installer = output / f"Mirqam-{VERSION}-setup.exe"
    facts = {
        "VERSION": VERSION,
        "BUNDLE": work / "bundle" / "mirqam",
        "ICON": work / "work" / "mirqam" / "source" / "mirqam.ico",
        "OUTPUT": installer,
    }
    defines = [f"-D{name}={value}" for name, value in facts.items()] + ["-DQUICK"] * quick
    run("makensis", "-V2", "-INPUTCHARSET", "UTF8", *defines, RECIPES / "mirqam.nsi")
    if not quick and installer.stat().st_size >= LARGEST_EXE_MB * 10**6:
        sys.exit(f"{installer} is over {LARGEST_EXE_MB} MB. Leave more out in mirqam.spec.")
    return installer


def build_deb(work: Path, output: Path, quick: bool) -> Path:
    os.umask(0o022)
    bundle_for_this_system(work)
    shutil.rmtree(tree := work / "debian" / "mirqam", ignore_errors=True)
    for folder in ("DEBIAN", "usr/bin", "usr/lib"):
        (tree / folder).mkdir(parents=True)
    program = (work / "bundle" / "mirqam").rename(tree / "usr" / "lib" / "mirqam")
    for name in ("mirqam", "mirqam-window"):
        (tree / "usr" / "bin" / name).symlink_to(f"../lib/mirqam/{name}")
    shared = {DESKTOP / name: place for name, place in SHARED_FILES.items()}
    for source, place in (shared | {ROOT / "LICENSE": "doc/mirqam/copyright"}).items():
        (target := tree / "usr" / "share" / place).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)
    machine = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    fields = {
        "Package": "mirqam",
        "Version": VERSION,
        "Architecture": machine,
        "Maintainer": "The Mirqam project",
        "Section": "graphics",
        "Installed-Size": sum(file.lstat().st_size for file in tree.rglob("*")) // 1024,
        "Depends": system_packages(work, program),
        "Recommends": "sane-utils",
        "Description": PROJECT["description"],
    }
    control = "".join(f"{name}: {value}\n" for name, value in fields.items())
    (tree / "DEBIAN" / "control").write_text(control, encoding="utf-8")
    package = output / f"mirqam_{VERSION}_{machine}.deb"
    packing = ["-Zgzip", "-z1"] if quick else ["-Zxz"]
    run("dpkg-deb", "--root-owner-group", *packing, "--build", tree, package)
    return package


def system_packages(work: Path, program: Path) -> str:
    """The packages that hold the libraries which the bundle links to and does not carry."""
    (work / "debian" / "control").touch()  # dpkg-shlibdeps wants one.
    libraries = [path for path in program.rglob("*.so*") if not path.is_symlink()]
    own = [f"-l{folder}" for folder in {path.parent for path in libraries}]
    command = [
        "dpkg-shlibdeps",
        "-O",
        "--warnings=0",
        *own,
        *map(str, [program / "mirqam", *libraries]),
    ]
    return subprocess.check_output(command, cwd=work, text=True).partition("=")[2].strip()


def build_dmg(work: Path, output: Path, quick: bool) -> Path:
    bundle_for_this_system(work)
    shutil.rmtree(disk := work / "disk", ignore_errors=True)
    disk.mkdir()
    (work / "bundle" / "Mirqam.app").rename(disk / "Mirqam.app")
    (disk / "Applications").symlink_to("/Applications")
    image = output / f"Mirqam-{VERSION}-{platform.machine()}.dmg"
    packing = "-format", "UDZO" if quick else "ULMO"
    run("hdiutil", "create", "-ov", "-volname", "Mirqam", "-srcfolder", disk, *packing, image)
    return image


if __name__ == "__main__":
    main()

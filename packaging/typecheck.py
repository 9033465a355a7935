"""Runs strict mypy and import-linter, which need the source laid out as it is imported."""

import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def main() -> int:
    stage = ROOT / "build" / "typecheck"
    stage.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=stage) as folder:
        for name in ("app", "core", "resources"):
            for source in (ROOT / name).rglob("*.py"):
                copy = Path(folder, "mirqam", source.relative_to(ROOT))
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy2(source, copy)
        scripts = [shutil.copy2(script, folder) for script in (ROOT / "packaging").glob("*.py")]
        shutil.copytree(ROOT / "packaging" / "training", Path(folder, "training"))
        options = [f"--config-file={ROOT / 'pyproject.toml'}", f"--cache-dir={stage / 'cache'}"]
        targets = ["mirqam", "training", *(Path(script).name for script in scripts)]
        linter = Path(sysconfig.get_path("scripts"), "lint-imports")
        commands: list[list[str | Path]] = [
            [linter, ROOT / "pyproject.toml", "--no-cache", "--no-logo"],
            [sys.executable, "-m", "mypy", *options, *targets],
        ]
        return max(subprocess.call(command, cwd=folder) for command in commands)


if __name__ == "__main__":
    sys.exit(main())

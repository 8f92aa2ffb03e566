"""Run Annotator from a checkout, on a machine that has only Python.

    python run.py            opens the window
    python run.py test       runs the tests
    python run.py check      runs ruff, mypy and the import contracts
    python run.py build      builds this system's installer
    python run.py ARGUMENTS  runs `annotator ARGUMENTS`

What each needs is installed into .venv the first time.
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = Path(os.environ.get("ANNOTATOR_VENV") or ROOT / ".venv")
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(extra: str) -> None:
    stamp, wanted = (
        ENVIRONMENT / f"installed-{extra}",
        hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest(),
    )
    if not stamp.exists() or stamp.read_text() != wanted:
        print("Installing what is needed. This happens only once.", file=sys.stderr)
        if not PYTHON.exists():
            venv.create(ENVIRONMENT, with_pip=True)
        target = f"{ROOT}[{extra}]" if extra else str(ROOT)
        if subprocess.call([PYTHON, "-m", "pip", "install", "--quiet", "--editable", target], stdout=sys.stderr):
            sys.exit("The installation failed; pip says why above.")
        stamp.write_text(wanted)


def check() -> int:
    """Runs them all, so that one run shows every fault."""
    install("dev")
    checks = (["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"], ["lint-imports"])
    failed = [subprocess.call([PYTHON.with_name(name), *rest], cwd=ROOT) for name, *rest in checks]
    return int(any(failed))


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Annotator needs Python 3.11 or later.")
    if arguments == ["check"]:
        return check()
    jobs = {"test": ("test", ["-m", "pytest"]), "build": ("build", [str(ROOT / "resources/installer/build.py")])}
    if arguments and arguments[0] in jobs:
        extra, command = jobs[arguments[0]]
        install(extra)
        return subprocess.call([PYTHON, *command, *arguments[1:]], cwd=ROOT)
    install("")
    return subprocess.call([PYTHON, "-m", "annotator", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

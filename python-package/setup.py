"""Puts the engine's libraries in the package. Everything else is declared in pyproject.toml."""

import os
import shutil
import subprocess
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from setuptools.errors import SetupError

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # setuptools before 70.1
    from wheel.bdist_wheel import bdist_wheel

PACKAGE = Path(__file__).resolve().parent
BUILDER = PACKAGE.parent / "scripts" / "build-libraries.sh"


def engine_libraries() -> list[Path]:
    """Take the libraries in NATIVEPEN_LIBRARY_DIR, or else compile them from the repository around this folder."""
    if given := os.environ.get("NATIVEPEN_LIBRARY_DIR"):
        folder = Path(given)
    elif BUILDER.exists():
        folder = PACKAGE.parent / "artifacts" / "native"
        if subprocess.run(["bash", BUILDER, folder], check=False).returncode != 0:
            raise SetupError("NativePen's engine could not be compiled. The lines above say why.")
    else:
        raise SetupError(
            "This copy of nativepen does not hold the engine's sources. Install from a clone of the whole repository, "
            'from its git URL with "#subdirectory=python-package", or from the wheel that "./run package" writes.'
        )
    if not any(folder.glob("libnativepen-portable.*")):
        raise SetupError(f"NativePen's libraries are not in {folder}. Correct or unset NATIVEPEN_LIBRARY_DIR.")
    return sorted(folder.glob("libnativepen-*"))


class BuildWithEngine(build_py):
    """Copies the libraries beside the Python files."""

    def run(self) -> None:
        """Build the package."""
        super().run()
        target = (PACKAGE / "src" if self.editable_mode else Path(self.build_lib)) / "nativepen" / "lib"
        target.mkdir(parents=True, exist_ok=True)
        for library in engine_libraries():
            shutil.copy(library, target)


class PlatformDistribution(Distribution):
    """Holds machine code, though no extension module."""

    def has_ext_modules(self) -> bool:
        """Make the wheel specific to a platform."""
        return True


class AnyPythonWheel(bdist_wheel):
    """The libraries are loaded by ctypes, so one wheel serves every version of Python."""

    def get_tag(self) -> tuple[str, str, str]:
        """Keep only the platform."""
        return "py3", "none", super().get_tag()[2]


setup(distclass=PlatformDistribution, cmdclass={"build_py": BuildWithEngine, "bdist_wheel": AnyPythonWheel})

"""The two packages in dist/, installed outside the checkout on a machine with no .NET."""

import os
import platform
import shutil
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest
from toolbox import BEST, LEVELS, ROOT, fit_in_python, fit_in_r, library_file, run

PIP_INSTALL = (sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--no-build-isolation", "--target")


def built(pattern):
    (package,) = (ROOT / "dist").glob(pattern)
    return package


@pytest.fixture(scope="module")
def without_dotnet(tmp_path_factory):
    """Make a PATH with every program but dotnet."""
    folder = tmp_path_factory.mktemp("bin")
    programs = {path.name: path for entry in reversed(os.get_exec_path()) for path in Path(entry).absolute().glob("*")}
    programs.pop("dotnet", None)
    for name, path in programs.items():
        (folder / name).symlink_to(path)
    return {"PATH": str(folder), "DOTNET_ROOT": ""}


@pytest.fixture
def sources(tmp_path):
    """Copy what an installer needs of the repository, with nothing built."""
    ignore = shutil.ignore_patterns("lib", "build", "*.o", "*.so", "*.egg-info")
    for name in ("scripts", "r-package", "python-package"):
        shutil.copytree(ROOT / name, tmp_path / "sources" / name, ignore=ignore)
    return tmp_path / "sources"


def test_the_wheel_is_for_any_python_on_this_platform():
    assert built("nativepen-*.whl").name.endswith(f"-py3-none-linux_{platform.machine()}.whl")


@pytest.mark.parametrize("level", LEVELS)
def test_both_packages_hold_the_library(level):
    library = library_file(level)
    with zipfile.ZipFile(built("nativepen-*.whl")) as wheel, tarfile.open(built("nativepen_*.tar.gz")) as tarball:
        copies = [
            wheel.read(f"nativepen/lib/{library.name}"),
            tarball.extractfile(f"nativepen/inst/lib/{library.name}").read(),
        ]
    assert copies.count(library.read_bytes()) == 2


def test_the_wheel_installs_and_cross_validates(tmp_path, without_dotnet):
    run(*PIP_INSTALL, tmp_path, built("nativepen-*.whl"), cwd=tmp_path, PYTHONPATH="", **without_dotnet)
    assert f"{tmp_path}/nativepen/lib/libnativepen-{BEST}.so" in fit_in_python(tmp_path, **without_dotnet)


def test_the_r_package_installs_and_cross_validates(tmp_path, without_dotnet):
    install = ("R", "CMD", "INSTALL", "--no-byte-compile", f"--library={tmp_path}")
    run(*install, built("nativepen_*.tar.gz"), cwd=tmp_path, **without_dotnet)
    assert f"{tmp_path}/nativepen/lib/libnativepen-{BEST}.so" in fit_in_r(tmp_path, **without_dotnet)


def test_pip_says_what_to_install_when_the_sdk_is_missing(sources, tmp_path, without_dotnet):
    errors = run(*PIP_INSTALL, tmp_path / "site", sources / "python-package", status=1, **without_dotnet)
    assert "needs the .NET SDK" in errors


def test_r_says_what_to_install_when_the_sdk_is_missing(sources, tmp_path, without_dotnet):
    errors = run("R", "CMD", "INSTALL", f"--library={tmp_path}", sources / "r-package", status=1, **without_dotnet)
    assert "needs the .NET SDK" in errors


def test_r_says_how_to_install_when_it_has_neither_libraries_nor_sources(sources, tmp_path):
    shutil.rmtree(sources / "scripts")
    assert "install_git" in run("R", "CMD", "INSTALL", f"--library={tmp_path}", sources / "r-package", status=1)


def test_an_unknown_level_is_named(tmp_path):
    assert '"sse9"' in run("bash", ROOT / "scripts" / "build-libraries.sh", tmp_path, status=1, NATIVEPEN_LEVELS="sse9")

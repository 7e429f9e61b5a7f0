"""Both packages, installed from a git URL. Each compiles the engine."""

import shutil
import sys

import pytest
from toolbox import ROOT, fit_in_python, fit_in_r, run

SOURCES = ("src", "scripts", "r-package", "python-package")
# Only the portable level, unoptimised, to save time.
QUICKLY = {"NATIVEPEN_LEVELS": "portable", "Optimize": "false"}


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    """Commit the working tree's sources, with nothing built, to a new repository."""
    repository = tmp_path_factory.mktemp("repository")
    for name in SOURCES:
        shutil.copytree(ROOT / name, repository / name)
    for name in ("Directory.Build.props", ".editorconfig", ".gitignore"):
        shutil.copy(ROOT / name, repository)
    git = ("git", "-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false")
    for command in (("init",), ("add", "."), ("commit", "--message=Sources")):
        run(*git, *command, cwd=repository)
    return repository.as_uri()


def test_pip_installs_from_git(url, tmp_path):
    install = (sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--no-build-isolation")
    source = f"git+{url}#subdirectory=python-package"
    run(*install, "--target", tmp_path, source, cwd=tmp_path, seconds=900, PYTHONPATH="", **QUICKLY)
    assert f"{tmp_path}/nativepen/lib/libnativepen-portable.so" in fit_in_python(tmp_path)


def test_remotes_installs_from_git(url, tmp_path):
    script = """
        remotes::install_git(
          commandArgs(TRUE), subdir = "r-package", lib = getwd(), dependencies = FALSE, repos = NULL,
          INSTALL_opts = "--no-byte-compile"
        )
    """
    run("Rscript", "-e", script, url, cwd=tmp_path, seconds=900, **QUICKLY)
    assert f"{tmp_path}/nativepen/lib/libnativepen-portable.so" in fit_in_r(tmp_path)

# shellcheck shell=bash
# The parts of ./run test. Each is a function test_<part>, which may write in the folder $report.

r_built="build_libraries build_r_package install_r_package"
r_suggests="r:glmnet r:bit64 r:data.table r:tibble r:processx r:withr r:future r:lme4 r:MASS r:mice r:modeldata r:ordinal"
for_r="$engine_needs $r_needs"
for_python="$engine_needs $python_needs python:pytest python:hypothesis"

# Name | what it runs | products that it uses | needs. The slowest come first, so that both lanes end together.
parts="\
r             | testthat                                | $r_built             | $for_r $r_suggests r:testthat r:xml2
dotnet        | xUnit, built with the analysers         |                      | dotnet
git-installs  | pip and remotes, from a git URL         |                      | $for_r $for_python $wheel_needs r:remotes program:git
pages         | the code in README.md and docs/         | $r_built             | $for_r $python_needs $page_needs
python        | pytest and doctests of the package      | build_libraries      | $for_python python:pyarrow python:distributed
r-check       | R CMD check, with the help's examples   | $r_built             | $for_r $r_suggests
fuzz          | 500 random calls by each route          | $r_built             | $for_r $python_needs
native        | the C interface and the built packages  | $r_built build_wheel | $for_r $for_python $wheel_needs program:objdump
lintr         | lintr                                   | $r_built             | $for_r r:lintr r:testthat
parity        | R against Python                        | $r_built             | $for_r $for_python
mypy          | mypy --strict                           |                      | $python_needs python:mypy python:pandas-stubs python:scipy-stubs python:tqdm-stubs
examples      | each script in examples/                | $r_built             | $for_r r:glmnet $python_needs
shellcheck    | shellcheck                              |                      | program:shellcheck
dotnet-format | dotnet format                           |                      | dotnet
ruff          | ruff check                              |                      | program:ruff
ruff-format   | ruff format                             |                      | program:ruff
fuzz-all      | 20,000 random calls by each route       | $r_built             | $for_r $python_needs
soak          | 10,000 fits of each estimator           | $r_built             | $for_r $for_python r:testthat r:xml2 r:processx
debian        | both suites on Debian's R and Python    | $r_built             | $for_r"

# These run only when they are named: they are slow, or install packages on the machine.
by_name="fuzz-all soak debian"

# record FOLDER STATUS
record() {
  mkdir -p "$1"
  echo "$2" >"$1/status"
}

# Tells tally.py that an exit status is not enough: this part must report tests.
expect_tests() { touch "$report/expects-tests"; }

# With its default heap, R spends a third of a long run collecting garbage.
roomy_r() { Rscript --min-nsize=8M --min-vsize=256M "$@"; }

run_pytest() {
  expect_tests
  "$PYTHON" -m pytest -q -o cache_dir="$artifacts/pytest-cache" --junit-xml="$report/results.xml" "$@"
}

test_dotnet() {
  expect_tests
  run_dotnet test NativePen.sln --configuration Release --logger trx --results-directory "$report"
}

test_r() {
  expect_tests
  roomy_r scripts/testthat.R "$report/results.xml"
}

test_python() {
  cd python-package || return
  run_pytest
}

test_native() { run_pytest tests/native --ignore tests/native/test_git_installs.py; }

test_git_installs() { run_pytest tests/native/test_git_installs.py; }

test_debian() {
  expect_tests
  bash scripts/debian.sh "$report"
}

test_parity() { run_pytest tests/parity; }

test_r_check() {
  # An empty repository, because the check otherwise goes to the network to look for cycles of dependencies.
  mkdir -p "$report/repository/src/contrib"
  touch "$report/repository/src/contrib/PACKAGES"
  echo "options(repos = c(CRAN = 'file://$report/repository'))" >"$report/Rprofile"
  R_PROFILE_USER=$report/Rprofile NATIVEPEN_LIBRARY_DIR='' _R_CHECK_FORCE_SUGGESTS_=false \
    R CMD check --no-tests --no-manual --install-args=--no-byte-compile --output="$report" "$dist"/nativepen_*.tar.gz
  ! grep -E '^Status:.*(ERROR|WARNING)' "$report/nativepen.Rcheck/00check.log"
}

test_pages() { "$PYTHON" scripts/pages.py; }

test_fuzz() { "$PYTHON" tests/fuzz/fuzz.py --calls 500; }

test_fuzz_all() { "$PYTHON" tests/fuzz/fuzz.py; }

test_soak() {
  export NATIVEPEN_TEST_FITS=10000
  Rscript scripts/testthat.R "$report/r.xml" hazards
  cd python-package || return
  run_pytest tests/test_hazards.py
}

test_examples() {
  local example status=0
  for example in examples/*.R examples/*.py; do
    say "$example"
    run_script "$example" "$report" || status=1
  done
  return "$status"
}

# Its rules of style and its analysers run in the xUnit part's build.
test_dotnet_format() { dotnet format whitespace --folder . --include src/ tests/ --verify-no-changes; }

test_lintr() { roomy_r scripts/lintr.R; }

test_mypy() {
  cd python-package || return
  "$PYTHON" -m mypy --strict --cache-dir="$artifacts/mypy-cache" src
}

test_ruff() { ruff check --no-cache .; }

test_ruff_format() { ruff format --no-cache --diff .; }

test_shellcheck() { shellcheck run .ci/run r-package/configure* scripts/*.sh; }

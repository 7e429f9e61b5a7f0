# shellcheck shell=bash
# Makes the libraries and the two packages, and puts them where R and Python find them.

libraries=$artifacts/native
r_library=$artifacts/r-library
staging=$artifacts/staging
dist=$root/dist

build_libraries() { bash "$root/scripts/build-libraries.sh" "$libraries"; }

# Packages are built from a copy, so that no build product enters the sources and no stale one enters a package.
stage() {
  rm -rf "${staging:?}/$1"
  mkdir -p "$staging" "$dist"
  cp -R "$root/$1" "$staging/$1"
  (cd "$staging/$1" && rm -rf build inst/lib src/nativepen/lib src/*.egg-info)
}

build_r_package() {
  say "Building the R package"
  stage r-package
  mkdir -p "$staging/r-package/inst/lib"
  cp "$libraries"/libnativepen-* "$staging/r-package/inst/lib"
  # R CMD check objects to compiled files that are not declared here.
  (cd "$staging/r-package" && printf '%s\n' inst/lib/* >BinaryFiles)
  rm -f "$dist"/nativepen_*.tar.gz
  (cd "$dist" && quietly R CMD build "$staging/r-package")
}

build_wheel() {
  say "Building the wheel"
  stage python-package
  rm -f "$dist"/nativepen-*.whl
  NATIVEPEN_LIBRARY_DIR=$libraries quietly "$PYTHON" -m pip wheel --no-deps --no-index --no-build-isolation \
    --wheel-dir "$dist" "$staging/python-package"
}

install_r_package() {
  say "Installing the R package in artifacts/r-library"
  rm -rf "$r_library"
  mkdir -p "$r_library"
  NATIVEPEN_LIBRARY_DIR='' quietly R CMD INSTALL --library="$r_library" "$dist"/nativepen_*.tar.gz
}

# From here on, R and Python load this checkout's nativepen and no other.
use_checkout() {
  export NATIVEPEN_LIBRARY_DIR=$libraries
  export R_LIBS=$r_library${R_LIBS:+:$R_LIBS}
  export PYTHONPATH=$root/python-package/src${PYTHONPATH:+:$PYTHONPATH}
}

prepare_both_languages() {
  build_libraries
  build_r_package
  install_r_package
  use_checkout
}

run_script() {
  case $1 in
    *.R) Rscript "$@" ;;
    *) "$PYTHON" "$@" ;;
  esac
}

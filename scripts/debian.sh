#!/usr/bin/env bash
# debian.sh REPORT: runs both packages' tests on Debian's own R and Python, whose releases are the oldest that we support.
source "$(dirname "${BASH_SOURCE[0]}")/command.sh"

report=$1
export PATH=/usr/sbin:/usr/bin:/sbin:/bin PYTHON=/usr/bin/python3 R_LIBS=$report/library
for_r="$r_needs r:testthat r:xml2 r:processx r:withr r:future r:bit64 r:data.table r:MASS"
for_python="$python_needs python:pytest python:hypothesis python:distributed"
needs=$(tr ' ' '\n' <<<"$for_r $for_python")
use_debian_packages "$needs" || die "This part needs Debian, or another system with apt-get."
missing=$(unmet "$needs")
[[ -z $missing ]] || die "This part needs, from Debian's packages:" "$(describe "$missing")"

Rscript -e 'R.version.string'
"$PYTHON" -c 'import numpy, pandas, sklearn; print(*(f"{m.__name__} {m.__version__}" for m in (numpy, pandas, sklearn)))'
mkdir -p "$R_LIBS"
quietly R CMD INSTALL --library="$R_LIBS" "$dist"/nativepen_*.tar.gz

status=0
Rscript scripts/testthat.R "$report/r.xml" || status=1
(cd python-package && "$PYTHON" -m pytest -q -p no:cacheprovider --junit-xml="$report/python.xml") || status=1
exit "$status"

#!/usr/bin/env bash
# ./run test [part ...]: runs the parts in test-parts.sh two at a time, and counts the results in their reports.
source "$(dirname "${BASH_SOURCE[0]}")/command.sh"

source "$root/scripts/test-parts.sh"

if [[ ${1:-} == --list ]]; then
  awk -F ' *[|] *' '{ printf "%-14s %s\n", $1, $2 }' <<<"$parts"
  printf '\nRun only when named: %s\n' "$by_name"
  exit
fi

# Column 1, 3 or 4 of the table, for the chosen parts.
chosen() { awk -F ' *[|] *' -v column="$1" -v names=" $names " 'index(names, " " $1 " ") { print $column }' <<<"$parts"; }

names=${*:-$(cut -d ' ' -f 1 <<<"$parts" | grep -vxF "${by_name// /$'\n'}" | xargs)}
for name in $names; do
  grep -q "^$name " <<<"$parts" || die "There is no part \"$name\". \"./run test --list\" names them."
done
# The engine compiles while the rest is set up. If that fails, the build below says why.
if [[ $(chosen 3) == *build_libraries* ]] && has_dotnet_sdk; then
  say "Compiling the engine, if it has changed"
  build_libraries &>/dev/null &
fi
require "$(chosen 4)" python:xml # For tally.py.
wait

reports=$artifacts/test-reports
rm -rf "$reports"
mkdir -p "$reports"
use_checkout
# Two parts share the machine, so neither gains from a pool of threads in its linear algebra.
export OPENBLAS_NUM_THREADS=1 MPLBACKEND=Agg

# A product that cannot be made is one failure. The parts still run: most of them do not need it.
for product in build_libraries build_r_package install_r_package build_wheel; do
  [[ $(chosen 3) == *$product* ]] || continue
  set +e
  (set -e && "$product")
  status=$?
  set -e
  ((status == 0)) || record "$reports/$product" "$status"
done

chosen 1 | xargs -P 2 -n 1 bash scripts/test-part.sh "$reports"
"$PYTHON" scripts/tally.py "$reports"

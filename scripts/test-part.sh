#!/usr/bin/env bash
# test-part.sh REPORTS PART: runs one part for test.sh, and leaves its output and exit status in REPORTS/PART.
source "$(dirname "${BASH_SOURCE[0]}")/command.sh"

source "$root/scripts/test-parts.sh"

report=$1/$2
mkdir -p "$report"
set +e
(set -e && "test_${2//-/_}") >"$report/output" 2>&1 </dev/null
status=$?
set -e
record "$report" "$status"
if ((status == 0)); then say "$2: finished in $SECONDS s"; else say "$2: FAILED after $SECONDS s"; fi

#!/usr/bin/env bash
# ./run bench [name [arguments]]
source "$(dirname "${BASH_SOURCE[0]}")/command.sh"

name=${1:-penglm}
if [[ -f benchmarks/$name.R ]]; then
  benchmark=benchmarks/$name.R
elif [[ -f benchmarks/$name.py ]]; then
  benchmark=benchmarks/$name.py
else
  die "There is no benchmarks/$name.R or benchmarks/$name.py. That folder holds:" "$(ls benchmarks)"
fi

require "$engine_needs $r_needs r:glmnet $python_needs"
prepare_both_languages
run_script "$benchmark" "${@:2}"

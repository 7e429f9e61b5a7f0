#!/usr/bin/env bash
# ./run demo
source "$(dirname "${BASH_SOURCE[0]}")/command.sh"

require "$engine_needs $r_needs r:glmnet $python_needs"
prepare_both_languages
mkdir -p artifacts/demo
for demo in examples/demo.R examples/veteran.R examples/demo.py; do
  say "$demo"
  run_script "$demo" artifacts/demo
done

#!/usr/bin/env bash
# ./run package
source "$(dirname "${BASH_SOURCE[0]}")/command.sh"

require "$engine_needs $r_needs $wheel_needs"
build_libraries
build_r_package
build_wheel
ls dist/nativepen*

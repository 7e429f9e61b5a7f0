#!/usr/bin/env bash
# ./run build
source "$(dirname "${BASH_SOURCE[0]}")/command.sh"

require "$engine_needs"
build_libraries
ls artifacts/native/libnativepen-*

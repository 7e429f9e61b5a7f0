# shellcheck shell=bash
# Sourced by each command of ./run.
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
source "$root/scripts/setup.sh"
source "$root/scripts/products.sh"
cd "$root" || exit

# shellcheck shell=bash
# Sourced by every script: where things are, and a few small tools.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
artifacts=$root/artifacts
dotnet_major=10

# A build server would outlive the command that started it.
export MSBUILDDISABLENODEREUSE=1 DOTNET_CLI_USE_MSBUILD_SERVER=0 UseSharedCompilation=false
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

say() { printf '== %s\n' "$*" >&2; }

die() {
  printf '%s\n' "$@" >&2
  exit 1
}

has() { command -v "$1" >/dev/null; }

has_dotnet_sdk() {
  local version
  version=$(dotnet --version 2>/dev/null) && [[ ${version%%.*} -ge $dotnet_major ]]
}

# On few cores the compilers finish a third sooner this way. The settings are not exported, because the engine would read them too.
run_dotnet() { DOTNET_TieredPGO=0 DOTNET_gcServer=0 DOTNET_gcConcurrent=0 DOTNET_GCgen0size=8000000 dotnet "$@"; }

# A short hash of standard input.
digest() { if has sha256sum; then sha256sum; else shasum -a 256; fi | cut -c 1-16; }

# Runs a command, and shows its output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || die "$output" "Failed: $*"
}

# Waits until no other process holds the given file, and holds it until this shell ends.
lock() {
  mkdir -p "$(dirname "$1")"
  exec 9>"$1"
  if has flock; then flock 9; fi
}

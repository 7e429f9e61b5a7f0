#!/usr/bin/env bash
# build-libraries.sh FOLDER: compiles the engine into FOLDER, once for each instruction set, unless it is up to date there.
# It installs no tool, because pip and R CMD INSTALL call it too.
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

mkdir -p "${1:?Name the folder for the libraries.}"
folder=$(cd "$1" && pwd)
work=$artifacts/dotnet-aot
cd "$root"

case $(uname -s) in
  Linux) system=linux extension=so ;;
  Darwin) system=osx extension=dylib ;;
  MINGW* | MSYS*) system=win extension=dll ;;
  *) die "NativePen's engine is built on Linux, macOS and Windows only, and this is $(uname -s)." ;;
esac
case $(uname -m) in
  x86_64) processor=x64 levels=(portable avx2 avx512) ;;
  aarch64 | arm64) processor=arm64 levels=(portable) ;;
  *) die "NativePen's engine is built for x86-64 and arm64 only, and this is $(uname -m)." ;;
esac

wanted=${NATIVEPEN_LEVELS:-${levels[*]}}
wanted="portable ${wanted//,/ }" # It tells the packages which of the others to load.
for level in $wanted; do
  [[ " ${levels[*]} " == *" $level "* ]] || die "NATIVEPEN_LEVELS: has \"$level\", but the levels for this processor are: ${levels[*]}."
done

has_dotnet_sdk || die \
  "Building NativePen's engine needs the .NET SDK, version $dotnet_major or later, and no such \"dotnet\" is on the PATH." \
  "Install it (the package dotnet-sdk-$dotnet_major.0, or conda-forge's dotnet-sdk) and try again," \
  "or install a wheel or an R package made by \"./run package\", which needs no .NET."
[[ $system == win ]] || has gcc || has clang || die "Building NativePen's engine needs a linker. Install gcc (on Debian, build-essential) or clang."

fingerprint() {
  {
    echo "$system-$processor $(dotnet --version)"
    find src Directory.* scripts/build-libraries.sh -type f | LC_ALL=C sort | while read -r file; do
      echo "$file"
      cat "$file"
    done
  } | digest
}

lock "$work/lock"
sources=$(fingerprint)
for level in "${levels[@]}"; do
  library=$folder/libnativepen-$level.$extension
  stamp=$folder/.$level.sources
  if [[ -f $library && -f $stamp && $(<"$stamp") == "$sources" ]]; then continue; fi
  if [[ " $wanted " != *" $level "* ]]; then
    rm -f "$library" "$stamp" # Left in place, one from older sources would be loaded.
    continue
  fi

  say "Compiling the engine ($level)"
  rm -rf "$stamp" "$work/published"
  # The analysers run in the tests. Here, a newer SDK's new rule would only break someone's install.
  quietly run_dotnet publish src/NativePen.Native --configuration Release --runtime "$system-$processor" \
    --artifacts-path "$work" --output "$work/published" -p:Level="$level" -p:RunAnalyzers=false \
    -p:GenerateDocumentationFile=false -p:DebugType=none -p:Features=run-nullable-analysis=never
  # A new file, not new contents: a running R or Python may have the old one mapped.
  rm -f "$library"
  mv "$work/published/"*."$extension" "$library"
  echo "$sources" >"$stamp"
done

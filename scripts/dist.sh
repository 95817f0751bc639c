#!/usr/bin/env bash
# Writes an archive for each target to dist/, and their checksums to dist/SHA256SUMS.
#
#   scripts/dist.sh VERSION OS/ARCH...
set -euo pipefail
cd "$(dirname "$0")/.."

version=${1:-devel}
shift
rm -rf dist
mkdir dist

for target in "$@"; do
  os=${target%/*} arch=${target#*/}
  name=pipefit-$version-$os-$arch
  echo "$name"
  mkdir "dist/$name"
  CGO_ENABLED=0 GOOS=$os GOARCH=$arch "${GO:-go}" build -trimpath \
    -ldflags "-s -w -X pipefit/internal/version.stamped=$version" -o "dist/$name/" ./cmd/pipefit
  cp -R LICENSE README.md docs "dist/$name"
  mkdir "dist/$name/scripts" "dist/$name/scenarios"
  cp scripts/sweep.sbatch "dist/$name/scripts"
  cp -R scenarios/examples "dist/$name/scenarios"
  rm "dist/$name"/scenarios/examples/*.go
  if [ "$os" = windows ]; then
    (cd dist && zip -qr "$name.zip" "$name")
  else
    tar -C dist -czf "dist/$name.tar.gz" "$name"
  fi
  rm -r "dist/$name"
done

cd dist
if command -v sha256sum >/dev/null; then
  sha256sum pipefit-* >SHA256SUMS
else
  shasum -a 256 pipefit-* >SHA256SUMS
fi

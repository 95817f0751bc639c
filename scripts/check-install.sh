#!/usr/bin/env bash
# Checks the two ways of getting pipefit: the binary in this machine's archive
# from `make dist`, and one installed from a clone of the last commit. Each must
# size the built-in example outside the checkout.
set -euo pipefail
cd "$(dirname "$0")/.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# try FOLDER: runs the pipefit in that folder as a newcomer would.
try() (
  PATH=$1:$PATH
  cd "$(mktemp -d "$scratch/job.XXXX")"
  pipefit version
  pipefit init
  pipefit run scenario.yaml
  ls out/scenario.{xlsx,sized.inp,json,html} >/dev/null
)

git clone --quiet "file://$PWD" "$scratch/clone"
make -C "$scratch/clone" install GOBIN="$scratch/installed"
try "$scratch/installed"

make -C "$scratch/clone" dist TARGETS="$(go env GOOS)/$(go env GOARCH)"
(cd "$scratch/clone/dist" && sha256sum --check SHA256SUMS)
tar -C "$scratch" -xzf "$scratch"/clone/dist/*.tar.gz
try "$scratch"/pipefit-*

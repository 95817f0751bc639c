#!/usr/bin/env bash
# Runs a sweep as three shards under GNU parallel, merges them, and checks that
# the workbook and the CSV are those of the same sweep run whole.
#
#   scripts/check-shards.sh PIPEFIT SCENARIO [--set KEY=VALUE ...]
set -euo pipefail

sweep=("$1" sweep "${@:2}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"${sweep[@]}" --out "$scratch/whole"
parallel --halt now,fail=1 --jobs 3 --quote -I @@ "${sweep[@]}" --out "$scratch/shards" --jobs 1 --shard @@/3 ::: 1 2 3
"${sweep[@]}" --out "$scratch/shards" --merge
for ending in csv xlsx; do
  cmp "$scratch"/whole/*.sweep.$ending "$scratch"/shards/*.sweep.$ending
done
echo "three shards give the files of the whole sweep"

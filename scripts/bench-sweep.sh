#!/usr/bin/env bash
# Measures how a sweep scales with cores and with variants. Run it on a quiet
# machine with two cores or more. It needs GNU time.
#
#   scripts/bench-sweep.sh PIPEFIT SCENARIO [--set KEY=VALUE ...]
#
# It exits 1 if 100 variants on two threads take over 0.6 of their time on one,
# or give another CSV, or if 1,000 variants take over twice their memory.
set -euo pipefail

pipefit=$1 scenario=$2
shift 2
settings=("$@")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# measure JOBS STEPS: sweeps 10 demands by STEPS pressures, and sets seconds and kilobytes.
measure() {
  local vary="{demand_factor: {from: 0.82, to: 1, steps: 10}, limits.pressure.min: {from: 20, to: 30, steps: $2}}"
  env time --format '%e %M' --output "$scratch/time" \
    "$pipefit" sweep "$scenario" --quiet --jobs "$1" --out "$scratch/$1-$2" \
    --set "sweep={mode: grid, vary: $vary}" "${settings[@]}" >/dev/null
  read -r seconds kilobytes <"$scratch/time"
  printf '%8d %6d %10.2f %9d\n' $((10 * $2)) "$1" "$seconds" $((kilobytes / 1024))
}

# ratio WHAT A B MOST: prints A/B, and fails if it is over MOST.
ratio() {
  awk -v what="$1" -v a="$2" -v b="$3" -v most="$4" \
    'BEGIN { printf "%s: %.2f (at most %s)\n", what, a / b, most; exit (a / b > most) }'
}

printf '%8s %6s %10s %9s\n' variants jobs seconds 'peak MB'
measure 1 10
one_thread=$seconds
measure 2 10
two_threads=$seconds hundred=$kilobytes
measure 2 100

status=0
ratio "time, 2 jobs to 1" "$two_threads" "$one_thread" 0.6 || status=1
ratio "memory, 1,000 variants to 100" "$kilobytes" "$hundred" 2 || status=1
if cmp "$scratch"/1-10/*.sweep.csv "$scratch"/2-10/*.sweep.csv; then
  echo "the CSV is the same for 1 job and 2"
else
  status=1
fi
exit $status

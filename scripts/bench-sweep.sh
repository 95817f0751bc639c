#!/usr/bin/env bash
# Measures how a sweep scales with cores and with variants. Run it on a quiet
# machine with two cores or more. It needs GNU time.
#
#   scripts/bench-sweep.sh PIPEFIT SCENARIO
#
# It exits 1 if 100 variants on two threads take over 0.6 of their time on one,
# or give another CSV, or if 1,000 variants take over twice the memory of 100.
#
# Short searches keep it to a few minutes, and make both ratios harder to meet,
# as the sweep's own work then counts for more. EFFORT=1 times full searches.
set -euo pipefail

pipefit=$1 scenario=$2 effort=${EFFORT:-0.2}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# measure NAME STEPS EFFORT JOBS: sweeps 10 demands by STEPS pressures into the
# folder NAME, and sets seconds and kilobytes.
measure() {
  local vary="{demand_factor: {from: 0.82, to: 1, steps: 10}, limits.pressure.min: {from: 20, to: 30, steps: $2}}"
  env time --format '%e %M' --output "$scratch/time" \
    "$pipefit" sweep "$scenario" --quiet --out "$scratch/$1" --set "effort=$3" --jobs "$4" \
    --set "sweep={mode: grid, vary: $vary}" >/dev/null
  read -r seconds kilobytes <"$scratch/time"
  printf '%8d %7s %5d %8.2f %8d\n' $((10 * $2)) "$3" "$4" "$seconds" $((kilobytes / 1024))
}

# ratio WHAT A B MOST: prints A/B, and fails if it is over MOST.
ratio() {
  awk -v what="$1" -v a="$2" -v b="$3" -v most="$4" \
    'BEGIN { printf "%s: %.2f (at most %s)\n", what, a / b, most; exit (a / b > most) }'
}

printf '%8s %7s %5s %8s %8s\n' variants effort jobs seconds 'peak MB'
measure one 10 "$effort" 1
one_thread=$seconds
measure two 10 "$effort" 2
two_threads=$seconds
measure hundred 10 0 2
hundred=$kilobytes
measure thousand 100 0 2

status=0
ratio "time, 2 jobs to 1" "$two_threads" "$one_thread" 0.6 || status=1
ratio "memory, 1,000 variants to 100" "$kilobytes" "$hundred" 2 || status=1
if cmp "$scratch"/one/*.sweep.csv "$scratch"/two/*.sweep.csv; then
  echo "the CSV is the same for 1 job and 2"
else
  status=1
fi
exit $status

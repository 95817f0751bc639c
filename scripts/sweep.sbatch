#!/usr/bin/env bash
# Runs a sweep as a Slurm job array, one shard a task, and then merges it:
#
#   array=$(sbatch --parsable --array=1-20 sweep.sbatch town.yaml)
#   sbatch --dependency=afterany:$array sweep.sbatch town.yaml
#
# Without --array the job is the merge, which names any shard that did not
# finish. Submitting the same array again does only what is missing.
#
# Further arguments, such as --out and --set, go to pipefit sweep: give both jobs
# the same. Every node must see the scenario and the output folder. PIPEFIT names
# the program, if it is not on the PATH.
#
#SBATCH --job-name=pipefit
#SBATCH --ntasks=1
set -euo pipefail

sweep=("${PIPEFIT:-pipefit}" sweep --jobs "${SLURM_CPUS_PER_TASK:-1}" "$@")

if [ -z "${SLURM_ARRAY_TASK_ID:-}" ]; then
  exec "${sweep[@]}" --merge
fi

# SHARDS keeps the count when only some tasks are submitted again, as in
#   SHARDS=20 sbatch --array=7,12 sweep.sbatch town.yaml
exec "${sweep[@]}" --shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_MAX}"

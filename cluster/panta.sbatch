#!/bin/bash
# Usage: sbatch panta.sbatch CASE OUTPUT_DIR [PANTA_OPTION...]
# Runs a case in a chain of Slurm jobs: one that runs out of time submits the next. The chain ends when the
# run finishes, fails, or is stopped by hand.
#
# Copy this file and set the resources here. Options on sbatch's command line reach the first job only.
#SBATCH --job-name=panta
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=32
#SBATCH --time=12:00:00
#SBATCH --output=panta-%j.log
set -euo pipefail

# Load modules here, and name the program if it is not on the PATH.
panta=${PANTA:-panta}
launch_seconds=30 # for srun to start and end the ranks

if (($# < 2)); then
  echo "Usage: sbatch panta.sbatch CASE OUTPUT_DIR [PANTA_OPTION...]" >&2
  exit 2
fi
case_file=$1
output=$2

# Slurm gives the time left as [[days-]hours:]minutes:seconds, or as a word if there is no limit.
left=$(squeue --noheader --jobs="$SLURM_JOB_ID" --format=%L)
wall_time=()
if [[ $left =~ ((([0-9]+)-)?([0-9]+):)?([0-9]+):([0-9]+) ]]; then
  part=("${BASH_REMATCH[@]}")
  hours=$((10#0${part[3]} * 24 + 10#0${part[4]}))
  seconds=$((hours * 3600 + 10#${part[5]} * 60 + 10#${part[6]} - launch_seconds))
  seconds=$((seconds > 0 ? seconds : 1))
  printf -v limit %02d:%02d:%02d $((seconds / 3600)) $((seconds / 60 % 60)) $((seconds % 60))
  wall_time=(--wall-time "$limit")
fi

srun "$panta" "$case_file" --output "$output" --restart auto ${wall_time[@]+"${wall_time[@]}"} "${@:3}"

if grep -q '"stop_reason": "wall_time"' "$output/summary.json"; then
  sbatch --dependency="afterany:$SLURM_JOB_ID" "$0" "$@"
fi

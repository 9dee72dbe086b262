#!/bin/bash
# Usage: sbatch panta.sbatch CASE OUTPUT_DIR [PANTA_OPTION...]
# Runs a case in a chain of Slurm jobs: one that runs out of time or is preempted submits the next. The chain
# ends when the run finishes, fails, or is stopped by hand.
#
# Copy this file and set the resources here. Options on sbatch's command line reach the first job only.
#SBATCH --job-name=panta
#SBATCH --nodes=1
#SBATCH --ntasks-per-node=32
#SBATCH --time=12:00:00
#SBATCH --output=panta-%j.log
#SBATCH --open-mode=append
set -euo pipefail

# Load modules here, and name the program if it is not on the PATH.
panta=${PANTA:-panta}
launch_seconds=30 # for srun to start and end the ranks

if (($# < 2)); then
  echo "Usage: sbatch panta.sbatch CASE OUTPUT_DIR [PANTA_OPTION...]" >&2
  exit 2
fi
arguments=("$@")
output=$2

# job FIELD: what Slurm knows of this job.
job() { squeue --noheader --states=all --jobs="$SLURM_JOB_ID" --Format="$1:"; }
summary() { cat "$output/summary.json" 2>/dev/null || true; }
checkpoints() { echo "$output"/checkpoints/*.h5; }

# Slurm gives the time left as [[days-]hours:]minutes:seconds, or as a word if there is no limit.
wall_time_option() {
  [[ $(job TimeLeft) =~ ((([0-9]+)-)?([0-9]+):)?([0-9]+):([0-9]+) ]] || return 0
  local part=("${BASH_REMATCH[@]}") hours seconds
  hours=$((10#0${part[3]} * 24 + 10#0${part[4]}))
  seconds=$((hours * 3600 + 10#${part[5]} * 60 + 10#${part[6]} - launch_seconds))
  seconds=$((seconds > 0 ? seconds : 1))
  printf -- '--wall-time %02d:%02d:%02d' $((seconds / 3600)) $((seconds / 60 % 60)) $((seconds % 60))
}

# Where neither the site nor SLURM_MPI_TYPE says how to start MPI, Open MPI needs PMIx.
mpi_option() {
  if [[ -z ${SLURM_MPI_TYPE:-} && $(scontrol show config) =~ MpiDefault\ *=\ (none|\(null\)) &&
    $(srun --mpi=list 2>&1) == *pmix* ]]; then
    echo --mpi=pmix
  fi
}

# submit_next CAUSE. $0 is Slurm's copy of this file, and serves only if the original is gone.
submit_next() {
  local script
  script=$(job Command)
  script=${script%" ${arguments[*]}"}
  [[ -f $script ]] || script=$0
  echo "panta.sbatch: $1; the chain goes on"
  sbatch --dependency="afterany:$SLURM_JOB_ID" "$script" "${arguments[@]}"
}

continue_chain() {
  local news
  news=$(summary)
  [[ $news != "$first_summary" ]] || news= # an earlier job's
  if (($(job RestartCnt) > ${SLURM_RESTART_COUNT:-0})); then
    echo "panta.sbatch: Slurm has queued this job again"
  elif [[ $news == *'"stop_reason": "wall_time"'* ]]; then
    submit_next "the time is up"
  elif [[ -n $news && $news != *'"stop_reason": "SIGTERM"'* ]]; then
    echo "panta.sbatch: the run has finished, failed or been stopped; the chain ends"
  elif [[ $(job PreemptTime) == [0-9]* ]]; then
    submit_next "the job was preempted"
  elif [[ $(job Reason) == TimeLimit* ]]; then
    PANTA_TIMED_OUT_FROM=$first_checkpoints submit_next "the job met Slurm's time limit"
  else
    echo "panta.sbatch: the job was neither out of time nor preempted; the chain ends"
  fi
}

first_summary=$(summary)
first_checkpoints=$(checkpoints)
if [[ ${PANTA_TIMED_OUT_FROM:-} == "$first_checkpoints" ]]; then
  echo "panta.sbatch: the last job met its time limit without a checkpoint; the chain ends" >&2
  exit 1
fi
unset PANTA_TIMED_OUT_FROM

# SIGTERM ends the first wait, so that the next job is queued before SIGKILL can follow.
trap : TERM
# shellcheck disable=SC2046 # the options are words, or nothing
srun $(mpi_option) "$panta" "$1" --output "$output" --restart auto $(wall_time_option) "${@:3}" &
run=$!
wait "$run" || true
trap '' TERM
continue_chain
wait "$run"

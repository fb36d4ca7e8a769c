#!/usr/bin/env bash
# A run on several nodes that stops before its time limit, and requeues itself until it is done.
# Copy this file and fit the #SBATCH lines to your cluster; docs/clusters.md explains them.
#
#SBATCH --job-name=lobeflow
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=4
#SBATCH --cpus-per-task=4
#SBATCH --gpus-per-node=4
#SBATCH --time=24:00:00
#SBATCH --signal=USR1@600
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

usage="usage: [sbatch] lobeflow.sbatch CONFIG RUN_DIR [section.key=value ...]
  LOBEFLOW               the executable (default: lobeflow, on the PATH)
  LOBEFLOW_MAX_REQUEUES  give up after this many (default: 100)"
stopped_early=75

if (($# < 2)); then
    echo "$usage" >&2
    exit 2
fi
config=$1 folder=$2 overrides=("${@:3}")
lobeflow=${LOBEFLOW:-lobeflow}

if [[ -z ${SLURM_JOB_ID:-} ]]; then
    # The job will not have this node's memory, so only a hopeless size is refused here.
    "$lobeflow" check "$config" tasks.memory_gb=1e4 "${overrides[@]}" "output.dir=$folder" >/dev/null
    exec sbatch "$0" "$@"
fi
restarts=${SLURM_RESTART_COUNT:-0}
claim=$folder/slurm_job

checkpoints=("$folder"/checkpoint*.h5)
if [[ -e ${checkpoints[0]} ]]; then
    command=(resume "$folder" "${overrides[@]}")
else
    command=(run "$config" "${overrides[@]}" "output.dir=$folder")
    # A job whose node failed before the first checkpoint starts again, but only over its own files.
    if [[ -f $claim && $(<"$claim") == "$SLURM_JOB_ID" ]]; then
        command+=(output.overwrite=true)
    elif [[ ! -e $folder/parameters.ini ]]; then
        mkdir -p "$folder"
        echo "$SLURM_JOB_ID" >"$claim"
    fi
fi

# After SIGTERM the run also stops early. But a cancelled job must stay so, and Slurm itself
# requeues one that it has preempted. A run that its user stopped with a STOP file leaves STOPPED.
terminated=false
trap 'terminated=true' TERM

# A task that fails must end the step, or the others would wait for it until the time limit. To srun
# any status but 0 is a failure, so a task that stops early says so in a file.
stop_mark=$folder/slurm_stopped
task() {
    trap : USR1 TERM INT # these are for lobeflow, which gets them too
    "${@:3}"
    local status=$?
    ((status == $1)) || return $status
    touch "$2"
}

rm -f "$stop_mark"
status=0
srun --kill-on-bad-exit=1 --cpus-per-task="${SLURM_CPUS_PER_TASK:-1}" --cpu-bind=cores \
    bash -c "$(declare -f task); task \"\$@\"" lobeflow "$stopped_early" "$stop_mark" \
    "$lobeflow" "${command[@]}" || status=$?
if [[ -e $stop_mark ]]; then
    rm "$stop_mark"
    ((status != 0)) || status=$stopped_early
fi
if ((status != stopped_early)) || $terminated || [[ -e $folder/STOPPED ]]; then
    exit "$status"
fi
if ((restarts >= ${LOBEFLOW_MAX_REQUEUES:-100})); then
    echo "lobeflow.sbatch: stopping after $restarts requeues; submit it again to go on" >&2
    exit "$status"
fi
scontrol requeue "$SLURM_JOB_ID"

#!/bin/bash
# Start a one-node Slurm on loopback, and put ppipe through what a cluster does to a run.
# Usage: check_slurm.sh [CASES], the size of the parameter study.
set -euo pipefail

checkout=$(cd "$(dirname "$0")/.." && pwd)
PATH=$checkout/.venv/bin:$PATH:/usr/sbin
if ! command -v slurmctld slurmd sbatch >/dev/null || [ "$(id -u)" != 0 ]; then
    echo "Run this as root, after: apt-get install slurmctld slurmd slurm-client" >&2
    exit 1
fi

cases=${1:-4}
scratch=$(mktemp -d)
started=()
finish() {
    local status=$?
    scancel --partition=check 2>/dev/null || true
    kill "${started[@]}" 2>/dev/null || true
    if [ $status != 0 ]; then  # slurmd may wait for a job's step for ever
        sleep 5
        kill -KILL "${started[@]}" 2>/dev/null || true
    fi
    wait
    if [ $status = 0 ]; then rm -rf "$scratch"; else echo "Failed. The logs are in $scratch"; fi
}
mkdir "$scratch"/{state,spool,study,bin}
export SLURM_CONF=$scratch/slurm.conf
trap finish EXIT

cat >"$SLURM_CONF" <<CONF
ClusterName=check
SlurmctldHost=$(hostname -s)(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmctldPort=16817
SlurmdPort=16818
SlurmUser=root
AuthType=auth/none
CredType=cred/none
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
MinJobAge=3600
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
NodeName=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000
PartitionName=check Nodes=ALL Default=YES MaxTime=INFINITE State=UP
CONF

# The executor drops SLURM_CONF inside a job, and this cluster's file is not in /etc.
printf '#!/bin/sh\nSLURM_CONF=%s exec %s "$@"\n' "$SLURM_CONF" "$(command -v srun)" >"$scratch/bin/srun"
chmod +x "$scratch/bin/srun"
PATH=$scratch/bin:$PATH

await() {  # SECONDS COMMAND...
    local deadline=$((SECONDS + $1))
    until "${@:2}" 2>/dev/null; do
        [ $SECONDS -lt $deadline ] || { echo "Timed out waiting for: ${*:2}" >&2; exit 1; }
        kill -0 "${started[-1]}"  # no use in waiting for a process that has ended
        sleep 0.2
    done
}
node_is_idle() { [ "$(sinfo --noheader --format=%t)" = idle ]; }
queue() { squeue --noheader --sort=i "$@"; }
jobs_of() {  # COMMENT STATES FORMAT
    queue --states="$2" --format="%k $3" | awk -v comment="$1" '$1 ~ comment {print $2}'
}
has_finished() { [ "$(jobs_of "$1" completed %i | wc -l)" -ge "$2" ]; }
is_busy() { [ -n "$(queue --states=pending,running)" ]; }
is_idle() { [ -z "$(queue --states=pending,running)" ]; }
submit() {  # ARGUMENT...; without slurmdbd, sacct has no data
    ppipe run "$checkout/config/quick.yaml" --profile slurm --slurm-status-command squeue \
        --slurm-init-seconds-before-status-checks 1 --seconds-between-status-checks 1 "$@" &
    run=$!
    started+=($run)
}
ended() {
    unset 'started[-1]'
    wait $run
}
cancel_first() {
    local job
    job=$(jobs_of "$1" running %i | sed -n 1p)
    [ -n "$job" ] && scancel "$job"
}

slurmctld -D >"$scratch/slurmctld.log" 2>&1 &
started+=($!)
slurmd -D >"$scratch/slurmd.log" 2>&1 &
started+=($!)
await 60 node_is_idle

cd "$scratch/study"

echo "== A cancelled optimization resumes, and jobs use the CPUs that they get"
submit --slurm-keep-successful-logs --config 'designs=[tracking]' \
    'optimizer={max_evaluations: 100, tolerance: 0}'  # time enough to cancel it
log=results/quick/logs/optimize_tracking.log
await 900 grep -Eq 'evaluation ([2-9]|[0-9]{2})/' $log
cancel_first '^rule_optimize.*_tracking$'
ended
grep -i resum $log
mapfile -t memory < <(jobs_of '^rule_optimize' all %m | numfmt --from=iec)
echo "Its memory went from ${memory[0]} to ${memory[1]} bytes."
[ "${memory[1]}" -gt "${memory[0]}" ]
[ "$(jobs_of '^rule_tolerances' all %C | sort -u)" = 2 ]
[ "$(grep -rh ' threads:' .snakemake/slurm_logs/rule_tolerances | sort -u | xargs)" = "threads: 2" ]
test -s results/quick/report.html

echo "== A job that no node can take says so, and a kill leaves nothing in the queue"
submit --set-threads mesh=64 --config study=wide 2>wide.log
await 60 grep 'will never start' wide.log
kill -KILL $run
ended 2>/dev/null || true
await 20 is_idle

echo "== A parameter study of $cases cases survives a hang-up and a cancelled job"
of_case='^rule_[0-9a-f]+-'  # a group is named after its case's digest
grid=(--config study=grid 'designs=[tracking]' 'mesh={size_mm: 2.5}' 'optimizer={max_evaluations: 3}'
    "parameters={geometry.chamber_depth_mm: [$(seq -s, -f 0.%g 301 $((300 + cases)))]}")
submit "${grid[@]}"
await 900 has_finished $of_case $((cases / 4))
is_busy  # the first two may end together, and then nothing is pending
kill -HUP $run
ended || true
is_idle
before=$(jobs_of $of_case all %i | wc -l)
finished=$(jobs_of $of_case completed %i | wc -l)
submit "${grid[@]}"
await 900 cancel_first $of_case
ended
[ "$(grep -c ',done,' results/grid/comparison.csv)" = $((2 * cases)) ]
after=$(($(jobs_of $of_case all %i | wc -l) - before))
echo "Submissions: $before before the hang-up, of which $finished finished, and $after after it."
[ "$before" -le "$cases" ]
[ "$after" -le $((cases - finished + 1)) ]  # only the cancelled job is repeated
echo "Every study finished on Slurm, in $SECONDS s."

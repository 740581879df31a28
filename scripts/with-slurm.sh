#!/usr/bin/env bash
# Runs a command beside a private one-node Slurm on loopback, and stops that afterwards.
# Needs Debian's slurmctld, slurmd, slurm-client and munge.
set -euo pipefail
PATH="$PATH:/usr/sbin"

host=$(hostname -s)
# The daemons listen on the address of the host's name.
if getent ahostsv4 "$host" | grep -qv '^127\.' || ! getent ahostsv4 "$host" >/dev/null; then
  if [[ -z "${WIDEBIN_OWN_HOSTNAME:-}" ]] && unshare --uts true 2>/dev/null; then
    WIDEBIN_OWN_HOSTNAME=1 exec unshare --uts bash -c 'hostname localhost && exec bash "$@"' bash "$0" "$@"
  fi
  echo "The name $host does not lead to loopback, so Slurm would listen on the network. It was not started." >&2
  exit 1
fi

scratch=$(mktemp -d)
chmod 755 "$scratch"
daemons=()
stop() {
  if ((${#daemons[@]} == 3)); then timeout 5 scancel --user="$(id -un)" || true; fi
  kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$scratch"
}
trap stop EXIT

port=$((20000 + RANDOM % 10000))
export SLURM_CONF="$scratch/slurm.conf"
mkdir "$scratch/state" "$scratch/spool"
cat >"$SLURM_CONF" <<CONF
ClusterName=local
SlurmctldHost=$host(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmctldPort=$port
SlurmdPort=$((port + 1))
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$scratch/munge.sock
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 State=UNKNOWN
PartitionName=main Nodes=ALL Default=YES MaxTime=INFINITE State=UP
CONF

(umask 077 && head -c 128 /dev/urandom >"$scratch/munge.key")
munged --foreground --key-file="$scratch/munge.key" --socket="$scratch/munge.sock" \
  --pid-file="$scratch/munge.pid" --seed-file="$scratch/munge.seed" 2>"$scratch/munge.log" &
daemons+=($!)

await() {
  for _ in {1..100}; do
    if "$@"; then return; fi
    sleep 0.2
  done
  echo "Slurm did not start:" >&2
  tail -n 20 "$scratch"/*.log >&2
  exit 1
}
is_idle() { [[ "$(sinfo --noheader --format=%T 2>/dev/null)" == idle ]]; }

await test -S "$scratch/munge.sock"
slurmctld -D >"$scratch/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D >"$scratch/slurmd.log" 2>&1 &
daemons+=($!)
await is_idle

WIDEBIN_TEST_SLURM=1 "$@"

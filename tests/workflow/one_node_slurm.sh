#!/usr/bin/env bash
# Run the smoke config on a real one-node Slurm and locally, and compare the tables.
#
# For a disposable Debian machine, as root, after `make install`. It installs Slurm and munge,
# binds them to loopback, and at the end stops them and purges what it installed.
# Arguments go to both runs of Snakemake, such as: --config run=directed
set -euo pipefail

root=$(cd "$(dirname "$0")/../.." && pwd)
host=$(hostname -s)

refuse() {
    echo "Error: $1" >&2
    exit 1
}

for trace in /etc/slurm /etc/slurm-llnl /etc/munge; do
    [[ ! -e $trace ]] || refuse "$trace exists, and this script leaves an existing Slurm alone."
done
for program in sbatch slurmctld slurmd munged; do
    ! command -v "$program" >/dev/null ||
        refuse "$program is installed, and this script leaves an existing Slurm alone."
done
[[ $EUID == 0 ]] || refuse "installing Slurm needs root."
[[ -x $root/.venv/bin/snakemake ]] || refuse "run 'make install' first."
addresses=$(getent ahosts "$host" | cut -d ' ' -f 1 | sort -u) || refuse "$host has no address."
! grep -qvE '^(127\.|::1$)' <<<"$addresses" || refuse "the name $host must resolve to loopback."

work=$(mktemp -d)
chmod 755 "$work"
added=()
new_accounts=()
for account in slurm munge; do
    getent passwd "$account" >/dev/null || new_accounts+=("$account")
done
daemons=()

clean_up() {
    local status=$?
    set +e
    if ((${#daemons[@]})); then
        timeout 20 scancel --user root && sleep 3
        kill "${daemons[@]}"
        wait "${daemons[@]}"
    fi
    ((${#added[@]} == 0)) || apt-get purge --yes --quiet "${added[@]}" >>"$work/apt.log"
    rm -rf /etc/slurm
    for account in "${new_accounts[@]}"; do
        userdel "$account" 2>/dev/null
    done
    if ((status == 0)); then rm -rf "$work"; else echo "Failed; the logs are in $work" >&2; fi
}
trap clean_up EXIT

echo "Installing Slurm, and its Snakemake plugin in an environment of its own"
export DEBIAN_FRONTEND=noninteractive
apt-get update --quiet >"$work/apt.log"
install=(apt-get install --yes --quiet --no-install-recommends slurmctld slurmd slurm-client munge)
# In this listing, a package that is only upgraded has its old version as the third word.
mapfile -t added < <("${install[@]}" --simulate | awk '$1 == "Inst" && $3 !~ /^\[/ { print $2 }')
"${install[@]}" >>"$work/apt.log"
"$root/.venv/bin/python" -m venv "$work/venv"
python=$work/venv/bin/python
site='import sysconfig; print(sysconfig.get_path("purelib"))'
echo "import site; site.addsitedir('$("$root/.venv/bin/python" -c "$site")')" \
    >"$("$python" -c "$site")/fadeout.pth"
"$python" -m pip install --quiet --disable-pip-version-check snakemake-executor-plugin-slurm

mkdir -p /etc/slurm "$work"/{state,spool,cluster,local}
cat >/etc/slurm/slurm.conf <<CONF
ClusterName=fadeout
SlurmctldHost=$host(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$work/munge.socket
SlurmUser=root
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
MailProg=/bin/true
MpiDefault=none
NodeName=$host NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=8000
PartitionName=main Nodes=$host Default=YES State=UP
CONF

start() {
    "$@" >"$work/$1.log" 2>&1 &
    daemons+=($!)
}

wait_until() {
    for _ in {1..30}; do
        if "$@"; then return; fi
        sleep 1
    done
    refuse "Slurm did not come up."
}

node_is_idle() {
    [[ $(sinfo --noheader --format %t) == idle ]]
}

mungekey --create --keyfile "$work/munge.key"
start munged --foreground --force --key-file "$work/munge.key" --socket "$work/munge.socket" \
    --pid-file "$work/munged.pid" --seed-file "$work/munged.seed"
wait_until test -S "$work/munge.socket"
start slurmctld -D
start slurmd -D
wait_until node_is_idle

cd "$root"
smoke=(--snakefile "$root/Snakefile" --configfile "$root/config/smoke.yaml" "$@")
echo "Running on Slurm"
# This Slurm keeps no accounts, so sacct, which the plugin would choose, never answers.
"$python" -m snakemake "${smoke[@]}" --directory "$work/cluster" --profile profiles/slurm \
    --slurm-status-command squeue \
    --slurm-init-seconds-before-status-checks 5 --seconds-between-status-checks 5 \
    >"$work/cluster.log" 2>&1
echo "Slurm ran $(grep -c 'submitted with SLURM jobid' "$work/cluster.log") jobs. Running locally"
.venv/bin/snakemake "${smoke[@]}" --directory "$work/local" --cores 1 >"$work/local.log" 2>&1
.venv/bin/python -m tests.workflow.compare "$work/cluster" "$work/local"

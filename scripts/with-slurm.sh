#!/bin/sh
# Runs a command beside a private one-node Slurm on 127.0.0.1, and stops it afterwards.
# Needs root, and Debian's slurmctld, slurmd, slurm-client and munge.
#
#   scripts/with-slurm.sh go test ./internal/simulator -run RealSlurm
set -eu

host=$(hostname -s)
port=${SLURM_TEST_PORT:-16817}
# The daemons listen on the address of the host's name.
if getent ahostsv4 "$(hostname)" | grep -qv '^127\.' || ! getent ahostsv4 "$(hostname)" >/dev/null; then
	echo "with-slurm: $(hostname) must resolve to a loopback address" >&2
	exit 1
fi

dir=$(mktemp -d)
daemons=
stop() {
	# shellcheck disable=SC2086
	kill $daemons 2>/dev/null || :
	wait
	rm -rf "$dir"
}
trap stop EXIT
trap 'exit 1' INT TERM
chmod 755 "$dir"
mkdir "$dir/state" "$dir/spool"

# The node's prolog fails once after a test has made the file fail-prolog, beside SLURM_CONF.
printf '#!/bin/sh\n! /bin/rm "%s/fail-prolog"\n' "$dir" >"$dir/prolog"
chmod +x "$dir/prolog"

export SLURM_CONF="$dir/slurm.conf" HULLFRONT_TEST_SLURM=1
cat >"$SLURM_CONF" <<END
ClusterName=hullfront
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$dir/munge.socket
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
ProctrackType=proctrack/pgid
TaskPlugin=task/none
MpiDefault=none
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
ReturnToService=2
KillWait=5
Prolog=$dir/prolog
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/slurmd.pid
NodeName=$host NodeAddr=127.0.0.1 CPUs=4
PartitionName=test Nodes=ALL Default=YES MaxTime=60 State=UP
END

await() {
	for _ in $(seq 100); do
		if "$@"; then return; fi
		sleep 0.3
	done
	tail -n 20 "$dir"/*.log >&2
	echo "with-slurm: Slurm did not start" >&2
	exit 1
}
idle() { [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]; }

(umask 077 && head -c 128 /dev/urandom >"$dir/munge.key")
munged --foreground --socket="$dir/munge.socket" --key-file="$dir/munge.key" \
	--pid-file="$dir/munged.pid" --seed-file="$dir/munge.seed" >"$dir/munged.log" 2>&1 &
daemons=$!
await test -S "$dir/munge.socket"
slurmctld -D >"$dir/slurmctld.log" 2>&1 &
daemons="$! $daemons"
slurmd -D -N "$host" >"$dir/slurmd.log" 2>&1 &
daemons="$! $daemons"
await idle

"$@"

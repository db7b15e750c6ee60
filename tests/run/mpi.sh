#!/usr/bin/env bash
# Ranks give the report of a serial run, also when a plugin crashes.
# shellcheck source=tests/run/common.sh
. "$AFC_SOURCE/tests/run/common.sh"

cases=(--problem=example1 "--mesh=grid1,grid4" "--ne=4,8" "--plugin=smuas,$UNRULY:fault=crash:nodes=50")
numbers='del(.command, .runs[].seconds, .checks[].command)'
run 1 "${cases[@]}"
jq "$numbers" stdout >serial

if [ ! -e "$AFC_BUILD/uninstalled/plugins/mpi/transport.so" ]; then
    export OMPI_COMM_WORLD_SIZE=2
    OMPI_COMM_WORLD_RANK=0 run 1 "${cases[@]}"
    has stderr "rank 0 works alone"
    OMPI_COMM_WORLD_RANK=1 run 0 "${cases[@]}"
    [ ! -s stdout ] || fail "a second rank reported too"
    skip "afcbench was built without MPI"
fi
need mpirun
mpirun --version | grep -q "Open MPI" || skip "the test knows only Open MPI's flags"
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 ASAN_OPTIONS=detect_leaks=0
export OMPI_MCA_btl=self,vader OMPI_MCA_pml=ob1

# ranks STATUS ARGUMENT...
ranks() {
    local status=0
    mpirun --oversubscribe -n 3 "$AFCBENCH" "${@:2}" --format=json --no-report --out=ranks \
        >stdout 2>stderr </dev/null || status=$?
    [ $status = "$1" ] || fail "mpirun exited with $status, not $1"
}
ranks 1 "${cases[@]}"
jq "$numbers" stdout | cmp - serial || fail "the report differs from the serial one"
ranks 2 --suite=girds
[ "$(grep -c "did you mean" stderr)" = 1 ] || fail "the message is not printed once"

# The launcher of another MPI starts processes that this one does not join.
PMI_SIZE=2 PMI_RANK=0 run 1 "${cases[@]}"
has stderr "the launcher started 2 processes, but MPI joined 1"
PMI_SIZE=2 PMI_RANK=1 run 0 "${cases[@]}"
[ ! -s stdout ] || fail "a second process reported too"

# Each rank takes a case: the three that hang do so at once.
mkfifo pids
exec 3<>pids
UNRULY_PID=pids mpirun --oversubscribe -n 3 "$AFCBENCH" --problem=example1 --ne=2,4,6 --no-report \
    --plugin="$UNRULY:fault=hang" --out=ranks --format=json >stdout 2>stderr </dev/null &
job=$!
workers=()
for _ in 1 2 3; do
    read -r -t 120 -u 3 worker || fail "a rank has no case"
    workers+=("$worker")
done
kill "${workers[@]}"
if wait $job; then fail "the job succeeded"; fi
holds '[.runs[].status] == ["crashed", "crashed", "crashed"]'

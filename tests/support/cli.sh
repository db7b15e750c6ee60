# shellcheck shell=bash
# Sourced by the command-line tests, which then run in an empty folder and stop at the first failure.
set -euo pipefail

: "${AFC_SOURCE:?run the tests with make check}" "${AFC_BUILD:?}"
AFCBENCH=$AFC_BUILD/afcbench
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
    echo "FAIL (line ${BASH_LINENO[-2]}): $*" >&2
    tail -n 40 stdout stderr >&2 2>/dev/null || true
    exit 1
}

skip() {
    echo "SKIP: $*"
    exit 77
}

# need PROGRAM...: skips the test unless they are installed.
need() {
    local program
    for program; do
        command -v "$program" >/dev/null || skip "$program is not installed"
    done
}

# expect STATUS ARGUMENT...: runs afcbench into the files stdout and stderr.
expect() {
    local expected=$1 status=0
    shift
    "$AFCBENCH" "$@" >stdout 2>stderr || status=$?
    [ "$status" = "$expected" ] || fail "afcbench $* exited with $status, not $expected"
}

# has FILE TEXT, lacks FILE TEXT
has() { grep -qF -- "$2" "$1" || fail "$1 lacks '$2'"; }
lacks() { if [ ! -f "$1" ] || grep -qF -- "$2" "$1"; then fail "$1 is missing or has '$2'"; fi; }

# holds FILTER [FILE]: the jq filter gives exactly `true` for the file, by default stdout.
holds() { [ "$(jq "$1" "${2:-stdout}")" = true ] || fail "not true: $1"; }

# shellcheck shell=bash
# shellcheck source=tests/support/cli.sh
. "$AFC_SOURCE/tests/support/cli.sh"
need jq

export UNRULY=$AFC_BUILD/tests/run/.libs/unruly.so

# run STATUS ARGUMENT...: as expect, with JSON and without drawing.
run() { expect "$@" --format=json --no-report; }

# refused TEXT ARGUMENT...: bad input, with the text in the message and nothing on standard output.
refused() {
    local text=$1
    shift
    expect 2 "$@"
    has stderr "$text"
    [ ! -s stdout ] || fail "afcbench $* printed results"
}

# statuses NAME WORDS: the statuses of the checks of that name, in order.
statuses() { holds "[.checks[] | select(.name == \"$1\") | .status] | join(\" \") == \"$2\""; }

# eventually COMMAND...: waits for it to succeed, for as long as a very busy machine may need.
eventually() {
    for _ in $(seq 1200); do
        if "$@"; then return; fi
        sleep 0.05
    done
    fail "never true: $*"
}

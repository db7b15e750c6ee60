# shellcheck shell=bash
# Each test runs the exported code at sample points, and compares it with afcbench's own values.
# shellcheck source=tests/support/cli.sh
. "$AFC_SOURCE/tests/support/cli.sh"

SAMPLES=$AFC_BUILD/test-export-samples
PROBLEMS=$AFC_SOURCE/tests/export/problems

# agrees LANGUAGE PROBLEM...: the test's `evaluate` prints what the file `code` gives for each line
# of the file `samples`.
agrees() {
    local problem
    for problem in "${@:2}"; do
        [ ! -f "$PROBLEMS/$problem.ini" ] || problem=$PROBLEMS/$problem.ini
        "$SAMPLES" "$problem" "$1" >code
        "$SAMPLES" "$problem" >samples
        evaluate >values || fail "the export of $problem does not run: $(tail values)"
        paste -d ' ' samples values | awk '
            { gap = $2 - $4; size = $2 < 0 ? -$2 : $2; room = 1e-11 * size + 1e-14 }
            NF != 4 || $4 !~ /^-?[0-9]/ || gap > room || -gap > room { print; wrong = 1 }
            END { exit wrong || NR == 0 }' || fail "the export of $problem has other values"
    done
}

# need_python MODULE: sets `python` to an interpreter that has it, or skips the test.
need_python() {
    for python in "${PYTHON:-python3}" /usr/bin/python3; do
        if "$python" -c "import $1" 2>/dev/null; then return; fi
    done
    skip "no Python has $1"
}

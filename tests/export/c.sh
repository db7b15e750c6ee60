#!/usr/bin/env bash
# The export to C, which is C++ too, and what no language can be given.
# shellcheck source=tests/export/common.sh
. "$AFC_SOURCE/tests/export/common.sh"

evaluate() {
    cp code problem.h
    {
        printf '#include "problem.h"\n#include <stdio.h>\nint main(void) {\n'
        awk '{ printf "printf(\"%%.17g\\n\", %s(%s));\n", $1, $3 }' samples
        echo '}'
    } >main.c
    $CC -std=c99 -Wall -Wextra -Wconversion -Werror main.c -o main -lm && ./main
}
agrees c functions rounding tensor line law example1 example3
$CXX -Wall -Werror -fsyntax-only -x c++ main.c

printf '[equation]\ndiffusion = 1\n[region clay]\ndiffusion = 2\n' >regions.ini
if "$SAMPLES" regions.ini c >stdout 2>stderr; then fail "regions were exported"; fi
has stderr "cannot be exported"
[ ! -s stdout ] || fail "a refused export printed something"

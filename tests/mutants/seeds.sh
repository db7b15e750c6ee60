#!/usr/bin/env bash
# Every faulty plugin of tests/ must fail on every seed, and no bundled one on any. Run it in the
# build folder, as `make seeds` does.
#     seeds.sh faulty|sound FIRST_SEED LAST_SEED
set -euo pipefail
tests=$(dirname "$0")/..

# with_faults LIBRARY SOURCE: the plugin, once for each word of its option `fault`.
with_faults() {
    if ! grep -q '"fault"' "$2"; then
        echo "$1"
        return
    fi
    tr -d '" \n' <"$2" | grep -oE 'choices=[a-z|-]+' | cut -d= -f2 | tr '|' '\n' |
        grep -vxE 'none|silent' | sed "s|^|$1:fault=|"
}

faulty() {
    local source name
    for source in "$tests"/verify/{faulty,operators}/*.c; do
        name=${source#"$tests"/}
        if [[ ! $name =~ /(limiter|sound[a-z-]*)\.c$ ]]; then
            with_faults "./tests/${name%.c}.so" "$source"
        fi
    done
    with_faults ./tests/transient/.libs/faulty.so "$tests/transient/faulty.c"
}

if [ "$1" = faulty ]; then
    plugins=$(faulty) wrong=pass
else
    plugins=$(./afcbench --list --format=json | jq -r '.plugins[].name') wrong=fail
fi
status=0
for plugin in $plugins; do
    lines=$(./first-failure "$plugin" "$2" "$3")
    echo "$plugin: right on $(grep -cv "^[0-9]* $wrong" <<<"$lines" || true) of $(($3 - $2 + 1)) seeds"
    if grep "^[0-9]* $wrong" <<<"$lines"; then status=1; fi
done
exit "$status"

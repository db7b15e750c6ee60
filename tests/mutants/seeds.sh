#!/usr/bin/env bash
# Every faulty plugin of tests/ must fail on every seed, and no bundled one on any. Run it in the
# build folder, as `make seeds` does.
#     seeds.sh faulty|sound FIRST_SEED LAST_SEED [PLUGIN...]
#     seeds.sh faulty|sound list
set -euo pipefail
tests=$(dirname "$0")/..

# with_faults LIBRARY SOURCE: the plugin, once for each word of its option `fault`.
with_faults() {
    if ! grep -q '"fault"' "$2"; then
        echo "$1"
        return
    fi
    tr -d '" \n' <"$2" | grep -oE 'choices=[a-z|-]+' | cut -d= -f2 | tr '|' '\n' |
        grep -vxE 'none|silent|shy' | sed "s|^|$1:fault=|"
}

# in_settings PLUGIN FAULT WHERE...
in_settings() {
    local where
    for where in "${@:3}"; do
        echo "./tests/verify/local/$1.so:fault=$2:where=$where"
    done
}

faulty() {
    local source name fault
    for source in "$tests"/verify/{faulty,operators}/*.c; do
        name=${source#"$tests"/}
        if [[ ! $name =~ /(limiter|sound[a-z-]*)\.c$ ]]; then
            with_faults "./tests/${name%.c}.so" "$source"
        fi
    done
    with_faults ./tests/transient/.libs/faulty.so "$tests/transient/faulty.c"
    local steady=(lines quadrilaterals mixed tetrahedra hexahedra neumann robin interior seam seam-y
        seam-z source sink diffusion reaction nonlinear later solid-sink)
    local laws=(law law-line law-plane law-y law-z law-sink)
    in_settings diffusion stale nowhere
    in_settings diffusion lax "${steady[@]}" line-neumann line-seam
    in_settings diffusion diffusive "${steady[@]}" line-neumann line-seam "${laws[@]}"
    for fault in diffusion:{jumping,scaled} flux:{lax,jumping,scaled} \
        factors:{lax,globally-lax,jumping,scaled}; do
        in_settings "${fault%:*}" "${fault#*:}" "${steady[@]}" "${laws[@]}" law-seam
    done
    for name in diffusion flux factors; do
        in_settings "$name" fed source sink
    done
    in_settings operator diffusive lines neumann robin interior seam seam-y seam-z line-neumann line-seam \
        backflow mixed
    in_settings diffusion jumping large
    in_settings flux half-fixed law-line law-plane law-z
    in_settings factors diffusive lines quadrilaterals tetrahedra hexahedra seam seam-y seam-z law
    in_settings flux unfixed law-line law-plane law-y law-z law-seam law-sink
}

# The studies of --check do not depend on the seed, so one run stands for all. No search can see
# a fault of the order or the entropy.
studies_fail() {
    local out status=0
    out=$(mktemp -d)
    ./afcbench --plugin="$1" --suite="$2" --jobs=1 --no-report --out="$out" >/dev/null 2>&1 || status=$?
    rm -r "$out"
    [ "$status" = 1 ]
}

judge_faulty() {
    local unseen='bricks-only|fault=(timid|lagging|unfixed|half-fixed|no-reaction)|(operator|factors).so:fault=diffusive'
    if [[ $1 =~ $unseen ]] && studies_fail "$1" check; then
        seq -f '%g fail studies' "$2" "$3"
    else
        ./first-failure "$@"
    fi
}

judge_sound() {
    if [ "$2" = 1 ] && studies_fail "$1" release; then echo "1 fail release"; fi
    ./first-failure "$@"
}

kind=$1
if [ "$kind" = faulty ]; then
    plugins=$(faulty) wrong=pass
else
    plugins=$(./afcbench --list --format=json | jq -r '.plugins[].name') wrong=fail
fi
[ $# -le 3 ] || plugins=${*:4}
if [ "$2" = list ]; then
    echo "$plugins"
    exit
fi
status=0
for plugin in $plugins; do
    if [ "$kind" = faulty ]; then
        lines=$(judge_faulty "$plugin" "$2" "$3")
    else
        lines=$(judge_sound "$plugin" "$2" "$3")
    fi
    echo "$plugin: wrong on $(grep -c "^[0-9]* $wrong" <<<"$lines" || true) of $(($3 - $2 + 1)) seeds"
    if grep "^[0-9]* $wrong" <<<"$lines"; then status=1; fi
done
exit "$status"

# shellcheck shell=bash
# The meshes of ../shared: Galerkin is exact for a linear solution, and no trait changes a result.
# shellcheck source=tests/support/cli.sh
. "$AFC_SOURCE/tests/support/cli.sh"

meshes=$AFC_SOURCE/../shared/meshes
[ -d "$meshes" ] || skip "$meshes is absent"
need jq

printf '[equation]\ndiffusion = 1\nconvection = 1, 2\nexact = 1 + 2*x - 3*y\n' >linear-2.ini
printf '[equation]\ndiffusion = 1\nconvection = 1, 2, 3\nexact = 1 + 2*x - 3*y + z\n' >linear-3.ini
while IFS=$'\t' read -r file _ _ _ _ dim _ _ cells _; do
    expect 0 --problem="linear-$dim.ini" --mesh="$meshes/public/$file" --plugin=galerkin --refine=0 \
        --format=json --no-report --jobs=1
    holds ".runs[0] | .cells == $cells and .errors.max >= 0 and .errors.max < 1e-9"
done < <(tail -n +2 "$meshes/public/SOURCES.tsv")

cat >bump.ini <<'END'
[equation]
diffusion = 0.1
convection = 1, 2
source = 1 + x
[boundary 1]
dirichlet = x * y
END
result() {
    expect 0 --problem=bump.ini --mesh="$1" --plugin=smuas --refine=0,2 --format=json --no-report \
        --jobs=1 --tol=1e-14
    jq -c '[.runs[] | .dofs, .cells, .warnings, ((.max, .quantities.l2_norm) * 1e10 | round)]' stdout
}
base=$(result "$meshes/cases/base.msh")
for file in "$meshes"/cases/*.msh; do
    if [ "${file##*/}" = lines_only.msh ]; then
        expect 2 --problem=bump.ini --mesh="$file" --plugin=smuas
        has stderr "Physical Surface"
    else
        [ "$(result "$file")" = "$base" ] || fail "$file differs from base.msh"
    fi
done

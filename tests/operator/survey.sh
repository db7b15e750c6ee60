#!/usr/bin/env bash
# The coarse levels of --suite=survey, --check on an operator, and the linear methods in time.
# shellcheck source=tests/support/cli.sh
source "$AFC_SOURCE/tests/support/cli.sh"
need jq

expect 0 --suite=survey --study=nonlinear,linear,acute,burman-ern-dmp,layer --max-ne=32 --format=json \
    --no-report
holds '.verdict.fail == 0 and all(.runs[]; .converged)'
holds '["burman-ern", "supg"] - [.checks[] | select(.name == "dmp" and .status == "xfail") | .plugin] == []'
holds '["artificial-diffusion", "burman-ern", "mizukami-hughes", "monotone-lps", "tabata", "xu-zikatanov"]
    - [.checks[] | select(.name == "dmp" and .claimed and .status == "pass") | .plugin] == []'
holds '[.runs[] | select(.problem == "rotating-profile") | {(.plugin): .quantities.first_maximum}] | add
    | .["artificial-diffusion"] < .tabata and .tabata < .["mizukami-hughes"] and .["mizukami-hughes"] < 0.9148'

expect 0 --suite=survey --study=linear --plugin=tabata --max-ne=64 --figures=all
for quantity in first_maximum minimum second_maximum profile_width bump_maximum bump_width; do
    has afcbench-out/figures/linear-reference-distances.gp "error of ${quantity//_/ }"
done

# Not converging is a result here.
expect 0 --suite=survey --study=burman-ern --plugin=burman-ern,burman-ern:c_rho=5 --max-ne=16 \
    --max-iterations=300 --no-report
has stdout 'not converged'

expect 1 --check --study=properties --plugin=tabata,supg --require=continuity,dmp --format=json --no-report
holds '[.checks[] | select(.name == "continuity") | .status] == ["pass", "pass"]'
holds 'any(.checks[]; .plugin == "supg" and .name == "dmp" and .status == "fail")'

expect 0 --problem=rotation --mesh=acute --ne=16 --end-time=0.3 --dt=0.01 --format=json \
    --plugin=artificial-diffusion,tabata,supg --no-report
holds '.runs[:2] | all(.min >= -1e-12 and .max <= 1 + 1e-12)'
holds '.runs[2].min < -0.01 and .runs[2].errors.l2 < .runs[1].errors.l2'
expect 0 --problem=manufactured --mesh=acute --ne=8,16 --end-time=0.2 --format=json --no-report \
    --plugin=supg,tabata,xu-zikatanov
holds '[.runs[].orders.l2 | values] | length == 3 and .[0] > 1.8 and all(. > 0.7)'
expect 2 --problem=rotation --mesh=acute --ne=8 --plugin=monotone-lps
has stderr 'is a nonlinear operator'

# shellcheck shell=bash
# The coarse levels of the suite three-d.
# shellcheck source=tests/support/cli.sh
. "$AFC_SOURCE/tests/support/cli.sh"
need jq

expect 0 --suite=three-d --max-ne=6 --format=json --no-report --jobs=1
holds '[.runs[] | select(.study == "layers")] | length == 24 and all(.[];
    .converged and (.plugin == "kuzmin" or (.min > -1e-8 and .max < 1 + 1e-8)))'
holds '[.runs[] | select(.mesh_label == "tet:distort=0.2").mesh_properties] | length > 0 and all(.[];
    .xu_zikatanov == false and .max_angle > 90 and (has("average_acute") | not))'
holds '[.runs[] | select(.study == "control")] | length == 2 and all(.[];
    .properties.dmp.finding == "violated")'

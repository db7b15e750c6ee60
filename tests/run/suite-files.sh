#!/usr/bin/env bash
# Suite files: sweeps, overrides, the ways people save them, and mistakes.
# shellcheck source=tests/run/common.sh
. "$AFC_SOURCE/tests/run/common.sh"

mkdir study
cat >study/problem.ini <<'END'
[parameters]
eps = 1
[equation]
diffusion = eps
convection = 1, 0
exact = x * x * y
END
cat >study/clean.ini <<'END'
[suite]
title = Sweeps
plugins = low-order, bbk:p={2,10}

[study first]
problems = problem.ini
meshes = grid5:shift={0.1,0.2}
set.eps = 1e-2, 1
ne = 2, 4
more-ne = 6
ranking = l2, seconds

[gate small]
limit = l2 <= 1e+0, min >= -1
END
run 0 --suite=study/clean.ini
holds '(.runs | length) == 24 and ([.runs[].series] | unique | length) == 12'
holds '[.runs[].options.p | values] | unique == ["10", "2"]'
# shellcheck disable=SC2016
holds '. as $all | [.tables[] | select(.kind == "ranking")] | length == 4 and all(.[];
       [.series[] as $name | $all.runs[] | select(.series == $name and .ne == 4) | .errors.l2] | . == sort)'

few=(--plugin=low-order --set=eps=1)
run 0 --suite=study/clean.ini "${few[@]}" --max-ne=6
holds '[.runs[].ne] == [2, 4, 6, 2, 4, 6]'
run 0 --suite=study/clean.ini "${few[@]}"
digest='[[.runs[] | .series, .errors], [.checks[] | .status, .detail]]'
clean=$(jq -c "$digest" stdout)
same() {
    cat >study/saved.ini
    run 0 --suite=study/saved.ini "${few[@]}"
    [ "$(jq -c "$digest" stdout)" = "$clean" ] || fail "$1 changes the result"
}
{ printf '\xef\xbb\xbf' && sed 's/$/\r/' study/clean.ini; } | same "a byte-order mark and CRLF"
iconv -t UTF-16 study/clean.ini | same UTF-16
sed -E 's/^(ne|meshes|limit) = /\U\1\t=\t/; s/^\[study/[Study/; s/^more.*/& ; later/' study/clean.ini |
    same "letter case, tabs and comments"
sed 's/2, 4/2,\n    4/; s/1e+0/1d+0/; s/-1$/\xe2\x88\x921/' study/clean.ini | same "a continued line"

# mistake TEXT LINES: the lines follow a study of four lines.
mistake() {
    printf '[study a]\nproblems = example1\nplugins = low-order\nne = 4\n%b\n' "$2" >bad.ini
    refused "$1" --suite=bad.ini
}
mistake "bad.ini:5: unknown key 'mehses'; did you mean 'meshes'" 'mehses = grid1'
mistake "bad.ini:5: unknown section 'gaet'" '[gaet g]'
mistake "bad.ini:5: '0,5' may hold a decimal comma" 'set.eps = 0,5'
mistake "bad.ini:5: tol must be positive" 'tol = -1'
mistake "bad.ini:5: unknown mesh 'gird1'" 'meshes = gird1'
mistake "bad.ini:1: more-ne must continue" 'more-ne = 2'
mistake "bad.ini:5: the name 'a' is taken" '[study a]\nproblems = example1'
mistake "bad.ini:5: a gate needs exactly one" '[gate g]\nplugins = low-order'
mistake "bad.ini:6: 'l2 > 1' is not of the form" '[gate g]\norder = l2 > 1'
mistake "bad.ini:6: the lower bound comes first" '[gate g]\nbounds = 1, 0'
mistake "bad.ini:7: unknown plugin 'loworder'" '[gate g]\nproperty = dmp\nplugins = loworder'
mistake "bad.ini:5: the gate selects no series" '[gate g]\nproperty = dmp\nset.eps = 7'
mistake "bad.ini:6: format 2" '[suite]\nformat = 2'
mistake "needs a tolerance" '[gate g]\nreference = values.csv'
printf 'ne,l2\n4,0,5\n' >values.csv
mistake "values.csv:2: the row has 3 cells" '[gate g]\nreference = values.csv\ntolerance = 1%'
printf 'ne,l2\n8,0.5\n' >values.csv
mistake "values.csv:2: the row matches no level" '[gate g]\nreference = values.csv\ntolerance = 1%'

printf 'NE;Set.EPS;L2\n4;1e-8;0.25\n' >values.csv
printf '[study]\nproblems = example1\nplugins = low-order\nne = 4\n' >good.ini
printf '[gate]\nreference = values.csv\ntolerance = 5%%\n' >>good.ini
run 0 --suite=good.ini
statuses reference pass

printf '[study]\nproblems = example1\nplugins = low-order, galerkin\nne = 2\nmore-ne = 4\n' >finer.ini
printf 'finer = galerkin\n' >>finer.ini
run 0 --suite=finer.ini
holds '[.runs[] | .plugin, .ne] == ["low-order", 2, "galerkin", 2, "galerkin", 4]'
run 0 --suite=finer.ini --max-ne=2
holds '[.runs[].ne] == [2, 2]'
mistake "unknown plugin under finer 'smuas'" 'finer = smuas'

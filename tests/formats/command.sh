#!/usr/bin/env bash
# --command: the words, the log, failures, and that no earlier file is judged.
# shellcheck source=tests/formats/common.sh
. "$AFC_SOURCE/tests/formats/common.sh"

# Its exact solution, on the mesh that it is given.
cat >'my code' <<'EOF'
#!/bin/sh
echo "level $3, slope $4"
awk -v slope="$4" '{ print } /^\$EndNodes/ { inside = 0 }
    inside && NF == 4 { rows = rows $1 " " slope * $2 "\n"; count++ } /^\$Nodes/ { inside = 1 }
    END { printf "$NodeData\n1\n\"u\"\n0\n3\n0\n1\n%d\n%s$EndNodeData\n", count, rows }' "$1" >"$2.msh"
EOF
chmod +x 'my code'
cat >slope.ini <<'END'
[parameters]
slope = 2
[equation]
diffusion = 1
exact = slope * x
[boundary left, right]
dirichlet = exact
[boundary]
neumann = 0
END
go() { run "$1" --problem=slope.ini --mesh=grid1 --ne=4,8 --jobs=1 --out='a b; c' "${@:2}"; }

go 0 --command="'./my code' {mesh} {solution} {ne} {slope}" --require=dmp,order
holds '[.runs[].ne] == [4, 8] and all(.runs[]; .errors.l2 < 1e-12)'
has "a b; c/$(jq -r '.runs[1].files.log' stdout)" 'level 8, slope 2'

for resume in --no-report --resume; do
    go 1 --command='true {solution}' "$resume"
    holds 'all(.runs[]; .status == "failed" and (.failure | contains("wrote no file")))'
done
go 1 --command='sh -c "seq 100 >&2; exit 7"'
holds '.runs[0].failure | contains("status 7") and endswith("99\n100") and (contains("\n80") | not)'
go 1 --command=./absent
holds '.runs[0].failure | contains("cannot start")'
go 1 --command='sh -c "echo begun; sleep 100"' --timeout=0.3
holds '.runs[0] | .status == "timeout" and (.failure | contains("timed out"))'
go 2 --command="sh -c 'echo \"<VTKFile\" >\"\$0\"' {solution}.vtu"
has stderr 'truncated'

refused 'without a shell' --problem=example1 --command='code > {solution}'
refused 'unclosed' --problem=example1 --command="code 'a"
refused 'not both' --problem=example1 --command=code --solution=a.vtu
refused 'are for --solution' --problem=example1 --plugin=smuas --label=mine

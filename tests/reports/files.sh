# shellcheck shell=bash
# The files of a report: without the tools, beside users' files, and from damaged results.
# shellcheck source=tests/support/cli.sh
. "$AFC_SOURCE/tests/support/cli.sh"
need jq xmllint

mkdir out empty temporary
cp "$AFC_SOURCE/tests/reports/sample.json" out/results.json
export TMPDIR=$PWD/temporary

# report STATUS ARGUMENT...: as `expect`, where afcbench finds only the programs in ./empty.
report() {
    local expected=$1 status=0
    shift
    PATH=$PWD/empty "$AFCBENCH" "$@" >stdout 2>stderr || status=$?
    [ "$status" = "$expected" ] || fail "afcbench $* exited with $status, not $expected"
}

solve=(--problem=example1 --mesh=grid1 --plugin=smuas "--ne=4,8" --jobs=1 --out=solved)
report 0 "${solve[@]}" --pdf
has stderr gnuplot-nox
has stderr texlive-latex-base
has solved/summary.md '# PASS'
has solved/figures/example1-grid1-convergence.gp 'order 2'
lacks solved/index.html '<img'
lacks solved/index.html http://
lacks solved/index.html https://

# The verdict comes first, then each failure with its command, then the tables.
report 0 --report=out --junit=junit.xml
landmarks=$(grep -oE 'class="verdict failed"|signal 11|--plugin=bad --ne=8|id="table-errors"' out/index.html)
[ "${landmarks//$'\n'/ }" = 'class="verdict failed" signal 11 --plugin=bad --ne=8 id="table-errors"' ] ||
    fail "the page is out of order: $landmarks"
has out/summary.md '    afcbench --plugin=bad --ne=16'
for table in errors published quantities ranking; do
    has "out/tables/$table.tex" 'not converged'
done
has out/tables/errors.tex exact
has out/figures/errors.dat 'not converged'
has out/figures/errors.dat '16 0.0101'
lacks out/figures/errors.dat H1 # it is at round-off
[ "$(xmllint --xpath 'concat(count(//testcase), " ", count(//failure), " ", count(//error), " ",
    count(//skipped), " ", //testsuite/@failures)' junit.xml)" = '10 2 1 3 2' ] || fail "JUnit counts"

# A run that fails as a whole is not green in JUnit.
mkdir bare
jq '.runs = [] | .checks = []' out/results.json >bare/results.json
report 0 --report=bare --junit=junit.xml
has junit.xml '<failure'

# An earlier report's files stay off the page, and what a user added or edited is not touched.
echo mine >out/figures/mine.gp
echo mine >out/tables/errors.tex
echo mine >out/tables/ranking.tex
jq '.tables |= .[:1]' "$AFC_SOURCE/tests/reports/sample.json" >out/results.json
report 0 --report=out
has stderr 'tables/errors.tex was not written by afcbench'
[ -s out/tables/quantities.tex ] || fail "an earlier table is gone"
lacks out/index.html tables/quantities.tex
lacks out/index.html tables/errors.tex
for file in figures/mine.gp tables/errors.tex tables/ranking.tex; do
    [ "$(cat "out/$file")" = mine ] || fail "$file was changed"
done

# A user's summary.md would pass for this run's verdict.
echo mine >solved/summary.md
report 2 --report=solved
has stderr 'summary.md was not written by afcbench'
has solved/summary.md mine
rm solved/summary.md

# A gnuplot that fails, and a plot file that is damaged, cost only pictures.
printf '#!/bin/sh\necho "no such terminal"\nexit 1\n' >empty/gnuplot
chmod +x empty/gnuplot
plots=(solved/plots/*)
for plot in "${plots[@]}"; do echo damaged >"$plot"; done
report 0 --report=solved
has stderr 'no such terminal'
has stderr 'is damaged'

# A signal while gnuplot runs ends both programs. This one sends it, and would then take long.
cat >empty/gnuplot <<END
#!/bin/sh
echo \$\$ >'$PWD/drawing'
kill -TERM \$PPID
exec '$(command -v sleep)' 100
END
report 143 --report=solved --jobs=1
if kill -0 "$(cat drawing)" 2>/dev/null; then fail "gnuplot outlived afcbench"; fi

head -c 300 solved/results.json >bare/results.json
report 2 --report=bare
has stderr 'results.json:'

[ -z "$(ls -A temporary)" ] || fail "temporary files are left"

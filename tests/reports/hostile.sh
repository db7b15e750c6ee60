# shellcheck shell=bash
# Names and titles that are code in some format come out as text, and the report compiles.
# shellcheck source=tests/support/cli.sh
. "$AFC_SOURCE/tests/support/cli.sh"
need gnuplot pdflatex jq xmllint
kpsewhich booktabs.sty >/dev/null || skip "booktabs is not installed"

export R=$scratch/ran
hostile=$(
    cat <<'END'
=`>$R`";system'>$R';#_%&\{}<b>|~^^ é日 \input{none}
!>$R ]]> &#x1; \U+0001 \
END
)

# The sample's tables and counterexample, with real pictures.
expect 0 --problem=example1 --mesh=grid1 --plugin=galerkin --ne=4 --jobs=1 --out=solved
mkdir out
cp -r solved/plots out
jq --arg hostile "$hostile" --slurpfile solved solved/results.json '
    .runs[1].files = $solved[0].runs[0].files
    | .tables[0].name = "../../escaped"
    | walk(if type == "string" and test("^(good|bad|p|m|G|B|width|dmp|afcbench|Errors|A paper)$| ")
           then $hostile + . else . end)
    | walk(if type == "object" then
           with_entries(.key |= if test("^(width|cut|acute|excess)$") then $hostile + . else . end)
           else . end)' "$AFC_SOURCE/tests/reports/sample.json" >out/results.json

expect 0 --report=out --pdf --figures=all --junit=junit.xml --jobs=1
lacks stderr failed
[ ! -e ran ] || fail "a name was run"
[ -s out/report.pdf ] || fail "no report.pdf"
[ -s out/tables/escaped.tex ] || fail "a table's name left the folder"
for script in out/figures/*.gp; do
    [ -s "${script%.gp}.pdf" ] || fail "$script was not drawn"
done

xmllint --huge --noout junit.xml out/figures/*.svg
start=${hostile%%|*}
xmllint --xpath 'string(//testcase/@classname)' junit.xml >text
has text "$start"
xmllint --xpath 'string(/)' out/figures/escaped.svg >text
has text "${start:0:20}" # a legend shortens its labels
xmllint --html --xpath 'string(//h1)' out/index.html >text 2>/dev/null
has text "$start"
lacks out/index.html '<b>"'
if grep -v '^    ' out/summary.md | grep -E '<b>|[^\]`'; then fail "markup in summary.md"; fi
if grep -E '(^|,)"?[=@]' out/results.csv out/checks.csv; then fail "a CSV cell is a formula"; fi
[ "$(wc -l <out/results.csv)" = 5 ] || fail "a line break split a CSV row"

# The fragments need booktabs and nothing else, and report.tex compiles without its figures.
cd out
rm figures/*.pdf
{
    printf '%s\n' '\documentclass{article}\usepackage{booktabs}\begin{document}'
    printf '\\begin{table}\\input{%s}\\end{table}\\clearpage\n' tables/*.tex
    printf '%s\n' '\end{document}'
} >paper.tex
for document in paper report; do
    pdflatex -no-shell-escape -interaction=nonstopmode -halt-on-error $document >stdout ||
        fail "$document.tex does not compile"
done

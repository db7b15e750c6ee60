# shellcheck shell=bash
# Every kind of figure is drawn, and every script gives the same image when it is run by hand.
# shellcheck source=tests/support/cli.sh
. "$AFC_SOURCE/tests/support/cli.sh"
need gnuplot xmllint

mkdir sample
cp "$AFC_SOURCE/tests/reports/sample.json" sample/results.json
expect 0 --report=sample
lacks stderr gnuplot
expect 0 --problem=hemker --plugin=smuas,galerkin --adapt=700 --jobs=1 --out=adapted
lacks stderr gnuplot
expect 0 --problem=cube --mesh=tet --ne=2,4 --plugin=muas --jobs=1 --out=solid
lacks stderr gnuplot

for image in sample/figures/{errors,quantities-values}.{svg,pdf} \
    sample/figures/counterexample-bad-dmp.svg solid/figures/*-solution.svg \
    adapted/figures/*-{solution,mesh,cuts,values}.svg \
    adapted/figures/*-surface.png; do
    [ -s "$image" ] || fail "$image is missing"
done
has adapted/figures/*-solution.dat 'violate the DMP'
has solid/figures/*-solution.svg 'z = 0.5'
xmllint --huge --noout ./*/figures/*.svg

for folder in sample adapted solid; do
    cp -r "$folder/figures" by-hand
    rm by-hand/*.svg
    for script in by-hand/*.gp; do
        (cd by-hand && gnuplot --default-settings "${script##*/}") 2>stderr || fail "$script fails"
        if grep -i 'line [0-9]' stderr; then fail "$script warns"; fi
    done
    diff -rq by-hand "$folder/figures" || fail "a script draws something else by hand"
    rm -r by-hand
    while read -r link; do
        [ -s "$folder/$link" ] || fail "the page links to $link, which is missing"
    done < <(grep -oE '(src|href)="[^"#]+' "$folder/index.html" | cut -d'"' -f2)
done

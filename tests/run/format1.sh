#!/usr/bin/env bash
# Files of format 1 keep opening. Never regenerate those in format1/.
# shellcheck source=tests/run/common.sh
. "$AFC_SOURCE/tests/run/common.sh"

cp -R "$AFC_SOURCE/tests/run/format1/." .
chmod -R u+w .

run 0 --suite=suite.ini --baseline=folder/results.json
holds '[.checks[].name] | unique == ["baseline", "bounds", "dmp", "limit", "order", "reference"]'
holds '.verdict.skip == 0 and .changes == []'

expect 0 --report=folder --format=json
holds '.suite.title == "A suite of format 1" and (.runs | length) == 2'
[ -s folder/results.csv ] || fail "no report was drawn"

# Its files are still known as afcbench's own.
run 0 --suite=suite.ini --out=folder --resume

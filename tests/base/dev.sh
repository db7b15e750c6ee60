#!/usr/bin/env bash
# ./dev keeps the installer's output in a log, and shows it on failure. The installer is a mock.
# shellcheck source=tests/support/cli.sh
. "$AFC_SOURCE/tests/support/cli.sh"

mkdir bin
printf '#!/bin/sh\nexit 1\n' >bin/dpkg-query
printf '#!/bin/sh\nexec "$@"\n' >bin/sudo
printf '#!/bin/sh\necho "Unpacking $*"\ncase "$*" in *broken*) exit 100 ;; esac\n' >bin/apt-get
chmod +x bin/*
export PATH=$PWD/bin:$PATH AFC_BUILD_DIR=$PWD/tree

bash "$AFC_SOURCE/dev" install sound >stdout 2>stderr
[ "$(cat stdout stderr)" = "dev: installing sound" ] || fail "the installer was not quiet"
has tree/dev-install.log "Unpacking install"

if bash "$AFC_SOURCE/dev" install broken >stdout 2>stderr; then fail "a failure was hidden"; fi
has stderr "Unpacking install"

#!/usr/bin/env bash
# A limiter in Python within the rest of afcbench: checks, counterexamples, --resume, virtual
# environments and MPI.
# shellcheck source=tests/languages/common.sh
source "$AFC_SOURCE/tests/languages/common.sh"
need_python

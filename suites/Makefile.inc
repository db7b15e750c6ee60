suitedir = $(pkgdatadir)/suites
problemdir = $(suitedir)/problems
referencedir = $(suitedir)/reference

suite_DATA = $(wildcard $(srcdir)/%D%/*.ini)
problem_DATA = $(wildcard $(srcdir)/%D%/problems/*.ini)
reference_DATA = $(wildcard $(srcdir)/%D%/reference/*.csv)
EXTRA_DIST += $(suite_DATA) $(problem_DATA) $(reference_DATA)

# The package `afcbench` reads counterexamples without the bridge too.
bridgedir = $(pkglibdir)/python
apidir = $(bridgedir)/afcbench
dist_api_DATA = \
	%D%/afcbench/__init__.py \
	%D%/afcbench/counterexample.py \
	%D%/afcbench/declarations.py \
	%D%/afcbench/formulas.py \
	%D%/afcbench/graph.py \
	%D%/afcbench/py.typed
EXTRA_DIST += %D%/build_flags.py

ALL_LOCAL += uninstalled-python
PHONY_TARGETS += uninstalled-python
uninstalled-python: $(bridge_LTLIBRARIES)
	@$(MKDIR_P) uninstalled/plugins/python && cd uninstalled/plugins/python && \
	ln -sf '$(abs_srcdir)/%D%/afcbench' '$(abs_srcdir)/%D%/afcbench_bridge' . && rm -f bridge.so && \
	{ test -z '$(bridge_LTLIBRARIES)' || ln -s ../../../%D%/.libs/bridge.so .; }

# Every enumerator of the header, so that a new property or condition needs no change here.
BUILT_SOURCES += header_constants.h
CLEANFILES += header_constants.h
header_constants.h: $(filter %.h,$(plugininclude_HEADERS) $(pkginclude_HEADERS)) core/plugin/arrays.h
	$(AM_V_GEN)sed -n 's/^ *\(AFC_[A-Z_]*\) = .*/CONSTANT(\1)/p' $^ >$@

if HAVE_PYTHON
bridgepackagedir = $(bridgedir)/afcbench_bridge
dist_bridgepackage_DATA = \
	%D%/afcbench_bridge/__init__.py \
	%D%/afcbench_bridge/descriptor.py \
	%D%/afcbench_bridge/faults.py \
	%D%/afcbench_bridge/instance.py \
	%D%/afcbench_bridge/script.py \
	%D%/afcbench_bridge/sources.py

bridge_LTLIBRARIES = %D%/bridge.la
plugins_python_bridge_la_SOURCES = \
	%D%/bridge.c \
	%D%/interpreter.c %D%/interpreter.h \
	%D%/operations.c %D%/operations.h \
	core/plugin/arrays.c
plugins_python_bridge_la_CPPFLAGS = $(PLUGIN_CPPFLAGS) -I$(srcdir)/core $(PYTHON_CFLAGS)
plugins_python_bridge_la_CFLAGS = $(PLUGIN_CFLAGS)
plugins_python_bridge_la_LDFLAGS = $(PLUGIN_LDFLAGS) $(PYTHON_RUN_PATH)
plugins_python_bridge_la_LIBADD = $(PYTHON_LIBS)
endif
EXTRA_DIST += bench/python.sh

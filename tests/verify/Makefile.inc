check_PROGRAMS += test-verify
TESTS += test-verify %D%/cli.sh %D%/command.sh
test_verify_SOURCES = %D%/main.c %D%/harness.c %D%/harness.h \
	%D%/conditions.c %D%/dmp.c %D%/faults.c %D%/jump.c %D%/known.c %D%/program.c %D%/replay.c %D%/same.c
test_verify_LDADD = $(TEST_LDADD)
EXTRA_test_verify_DEPENDENCIES = $(faulty_plugins)

# Built as a user would build a plugin. Those in faulty/ each replace a step of limiter.c.
faulty_sources = $(wildcard $(srcdir)/%D%/faulty/*.c $(srcdir)/%D%/operators/*.c \
	$(srcdir)/%D%/local/*.c)
faulty_plugins = $(patsubst $(srcdir)/%.c,%.so,$(filter-out %/limiter.c,$(faulty_sources)))
faulty_headers = $(wildcard $(srcdir)/%D%/*/*.h $(srcdir)/core/include/afcbench/*.h \
	$(srcdir)/core/include/afcbench/plugin/*.h)
FAULTY_COMPILE = $(MKDIR_P) $(@D) && $(CC) $(PLUGIN_CPPFLAGS) $(PLUGIN_CFLAGS) $(CFLAGS) -fPIC

%D%/faulty/limiter.pic: %D%/faulty/limiter.c $(faulty_headers)
	$(AM_V_CC)$(FAULTY_COMPILE) -c $< -o $@

%D%/faulty/%.so: %D%/faulty/%.c %D%/faulty/limiter.pic
	$(AM_V_CCLD)$(FAULTY_COMPILE) -shared $(LDFLAGS) $^ -lm -o $@

%D%/operators/%.so: %D%/operators/%.c $(faulty_headers)
	$(AM_V_CCLD)$(FAULTY_COMPILE) -shared $(LDFLAGS) $< -lm -o $@

%D%/local/diffusion.so: %D%/faulty/limiter.pic
%D%/local/flux.so: plugins/mcl/mcl.c
%D%/local/factors.so: plugins/fct/fct.c
%D%/local/%.so: %D%/local/%.c $(faulty_headers)
	$(AM_V_CCLD)$(FAULTY_COMPILE) -shared $(LDFLAGS) $(srcdir)/%D%/local/$*.c $(filter %.pic,$^) -lm -o $@

EXTRA_DIST += %D%/command.sh %D%/code/upwind.c %D%/code/upwind.sh $(wildcard $(srcdir)/%D%/innocent/*.json)
EXTRA_DIST += %D%/local/where.h %D%/cli.sh $(faulty_sources) %D%/faulty/limiter.h %D%/operators/viscosity.h
CLEANFILES += $(faulty_plugins) %D%/faulty/limiter.pic

check_PROGRAMS += test-confirm
TESTS += test-confirm
test_confirm_SOURCES = %D%/confirm.c
test_confirm_LDADD = $(TEST_LDADD)

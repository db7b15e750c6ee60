pkglib_LTLIBRARIES += %D%/lpsl.la
plugins_lpsl_lpsl_la_SOURCES = %D%/lpsl.c plugins/lp-common/splitting.c plugins/lp-common/splitting.h
plugins_lpsl_lpsl_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
plugins_lpsl_lpsl_la_CFLAGS = $(PLUGIN_CFLAGS)
plugins_lpsl_lpsl_la_LDFLAGS = $(PLUGIN_LDFLAGS)

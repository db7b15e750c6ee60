pkglib_LTLIBRARIES += %D%/lpfl.la
plugins_lpfl_lpfl_la_SOURCES = %D%/lpfl.c plugins/lp-common/splitting.c plugins/lp-common/splitting.h
plugins_lpfl_lpfl_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
plugins_lpfl_lpfl_la_CFLAGS = $(PLUGIN_CFLAGS)
plugins_lpfl_lpfl_la_LDFLAGS = $(PLUGIN_LDFLAGS)

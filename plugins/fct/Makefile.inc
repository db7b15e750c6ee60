pkglib_LTLIBRARIES += %D%/fct.la
plugins_fct_fct_la_SOURCES = %D%/fct.c
plugins_fct_fct_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
plugins_fct_fct_la_CFLAGS = $(PLUGIN_CFLAGS)
plugins_fct_fct_la_LDFLAGS = $(PLUGIN_LDFLAGS)

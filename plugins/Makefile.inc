pkglib_LTLIBRARIES += %D%/bbk/bbk.la
plugins_bbk_bbk_la_SOURCES = %D%/bbk/bbk.c
plugins_bbk_bbk_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
plugins_bbk_bbk_la_CFLAGS = $(PLUGIN_CFLAGS)
plugins_bbk_bbk_la_LDFLAGS = $(PLUGIN_LDFLAGS)

pkglib_LTLIBRARIES += %D%/bjk/bjk.la
plugins_bjk_bjk_la_SOURCES = %D%/bjk/bjk.c %D%/bjk/hull.c %D%/bjk/hull.h
plugins_bjk_bjk_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
plugins_bjk_bjk_la_CFLAGS = $(PLUGIN_CFLAGS)
plugins_bjk_bjk_la_LDFLAGS = $(PLUGIN_LDFLAGS)

pkglib_LTLIBRARIES += %D%/galerkin/galerkin.la
plugins_galerkin_galerkin_la_SOURCES = %D%/galerkin/galerkin.c
plugins_galerkin_galerkin_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
plugins_galerkin_galerkin_la_CFLAGS = $(PLUGIN_CFLAGS)
plugins_galerkin_galerkin_la_LDFLAGS = $(PLUGIN_LDFLAGS)

pkglib_LTLIBRARIES += %D%/kuzmin/kuzmin.la
plugins_kuzmin_kuzmin_la_SOURCES = %D%/kuzmin/kuzmin.c
plugins_kuzmin_kuzmin_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
plugins_kuzmin_kuzmin_la_CFLAGS = $(PLUGIN_CFLAGS)
plugins_kuzmin_kuzmin_la_LDFLAGS = $(PLUGIN_LDFLAGS)

pkglib_LTLIBRARIES += %D%/low-order/low-order.la
plugins_low_order_low_order_la_SOURCES = %D%/low-order/low-order.c
plugins_low_order_low_order_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
plugins_low_order_low_order_la_CFLAGS = $(PLUGIN_CFLAGS)
plugins_low_order_low_order_la_LDFLAGS = $(PLUGIN_LDFLAGS)

pkglib_LTLIBRARIES += %D%/mc/mc.la
plugins_mc_mc_la_SOURCES = %D%/mc/mc.c
plugins_mc_mc_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
plugins_mc_mc_la_CFLAGS = $(PLUGIN_CFLAGS)
plugins_mc_mc_la_LDFLAGS = $(PLUGIN_LDFLAGS)

pkglib_LTLIBRARIES += %D%/muas/muas.la
plugins_muas_muas_la_SOURCES = %D%/muas/muas.c
plugins_muas_muas_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
plugins_muas_muas_la_CFLAGS = $(PLUGIN_CFLAGS)
plugins_muas_muas_la_LDFLAGS = $(PLUGIN_LDFLAGS)

pkglib_LTLIBRARIES += %D%/smuas/smuas.la
plugins_smuas_smuas_la_SOURCES = %D%/smuas/reflections.c %D%/smuas/reflections.h %D%/smuas/smuas.c
plugins_smuas_smuas_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
plugins_smuas_smuas_la_CFLAGS = $(PLUGIN_CFLAGS)
plugins_smuas_smuas_la_LDFLAGS = $(PLUGIN_LDFLAGS)

include plugins/fct/Makefile.inc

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

pkglib_LTLIBRARIES += %D%/artificial-diffusion/artificial-diffusion.la
plugins_artificial_diffusion_artificial_diffusion_la_SOURCES = %D%/artificial-diffusion/artificial-diffusion.c
plugins_artificial_diffusion_artificial_diffusion_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
plugins_artificial_diffusion_artificial_diffusion_la_CFLAGS = $(PLUGIN_CFLAGS)
plugins_artificial_diffusion_artificial_diffusion_la_LDFLAGS = $(PLUGIN_LDFLAGS)

pkglib_LTLIBRARIES += %D%/burman-ern/burman-ern.la
plugins_burman_ern_burman_ern_la_SOURCES = %D%/burman-ern/burman-ern.c %D%/burman-ern/threshold.c %D%/burman-ern/threshold.h
plugins_burman_ern_burman_ern_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
plugins_burman_ern_burman_ern_la_CFLAGS = $(PLUGIN_CFLAGS)
plugins_burman_ern_burman_ern_la_LDFLAGS = $(PLUGIN_LDFLAGS)

pkglib_LTLIBRARIES += %D%/mizukami-hughes/mizukami-hughes.la
plugins_mizukami_hughes_mizukami_hughes_la_SOURCES = %D%/mizukami-hughes/mizukami-hughes.c
plugins_mizukami_hughes_mizukami_hughes_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
plugins_mizukami_hughes_mizukami_hughes_la_CFLAGS = $(PLUGIN_CFLAGS)
plugins_mizukami_hughes_mizukami_hughes_la_LDFLAGS = $(PLUGIN_LDFLAGS)

pkglib_LTLIBRARIES += %D%/monotone-lps/monotone-lps.la
plugins_monotone_lps_monotone_lps_la_SOURCES = %D%/monotone-lps/monotone-lps.c
plugins_monotone_lps_monotone_lps_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
plugins_monotone_lps_monotone_lps_la_CFLAGS = $(PLUGIN_CFLAGS)
plugins_monotone_lps_monotone_lps_la_LDFLAGS = $(PLUGIN_LDFLAGS)

pkglib_LTLIBRARIES += %D%/supg/supg.la
plugins_supg_supg_la_SOURCES = %D%/supg/supg.c
plugins_supg_supg_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
plugins_supg_supg_la_CFLAGS = $(PLUGIN_CFLAGS)
plugins_supg_supg_la_LDFLAGS = $(PLUGIN_LDFLAGS)

pkglib_LTLIBRARIES += %D%/tabata/tabata.la
plugins_tabata_tabata_la_SOURCES = %D%/tabata/tabata.c
plugins_tabata_tabata_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
plugins_tabata_tabata_la_CFLAGS = $(PLUGIN_CFLAGS)
plugins_tabata_tabata_la_LDFLAGS = $(PLUGIN_LDFLAGS)

pkglib_LTLIBRARIES += %D%/xu-zikatanov/xu-zikatanov.la
plugins_xu_zikatanov_xu_zikatanov_la_SOURCES = %D%/xu-zikatanov/xu-zikatanov.c
plugins_xu_zikatanov_xu_zikatanov_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
plugins_xu_zikatanov_xu_zikatanov_la_CFLAGS = $(PLUGIN_CFLAGS)
plugins_xu_zikatanov_xu_zikatanov_la_LDFLAGS = $(PLUGIN_LDFLAGS)
include plugins/lpfl/Makefile.inc
include plugins/lpsl/Makefile.inc

pkglib_LTLIBRARIES += %D%/bgpv/bgpv.la
plugins_bgpv_bgpv_la_SOURCES = %D%/bgpv/bgpv.c
plugins_bgpv_bgpv_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
plugins_bgpv_bgpv_la_CFLAGS = $(PLUGIN_CFLAGS)
plugins_bgpv_bgpv_la_LDFLAGS = $(PLUGIN_LDFLAGS)

pkglib_LTLIBRARIES += %D%/mcl/mcl.la
plugins_mcl_mcl_la_SOURCES = %D%/mcl/mcl.c
plugins_mcl_mcl_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
plugins_mcl_mcl_la_CFLAGS = $(PLUGIN_CFLAGS)
plugins_mcl_mcl_la_LDFLAGS = $(PLUGIN_LDFLAGS)

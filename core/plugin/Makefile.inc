libafc_a_SOURCES += \
	%D%/descriptor.c %D%/descriptor.h \
	%D%/instance.c %D%/instance.h \
	%D%/locate.c \
	%D%/method.c %D%/method.h \
	%D%/options.c %D%/options.h

plugininclude_HEADERS += core/include/afcbench/plugin/patch.h

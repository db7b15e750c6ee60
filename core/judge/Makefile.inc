libafc_a_SOURCES += \
	%D%/confirm.c %D%/confirm.h \
	%D%/dmp.c %D%/dmp.h \
	%D%/finding.c %D%/finding.h \
	%D%/order.c %D%/order.h \
	%D%/outside/given_data.c %D%/outside/given_data.h \
	%D%/outside/placement.c %D%/outside/placement.h \
	%D%/outside/sites.c %D%/outside/sites.h \
	%D%/outside/steady.c %D%/outside/steady.h \
	%D%/outside/supply.c %D%/outside/supply.h \
	%D%/refinement.c %D%/refinement.h \
	%D%/settle.c %D%/settle.h \
	%D%/shift.c %D%/shift.h \
	%D%/verdict.c %D%/verdict.h \
	%D%/watch.c %D%/watch.h

libafc_a_SOURCES += %D%/export.h %D%/matrix_market.c %D%/order.h %D%/vtu.c

#ifndef _WEIR_LOCALE_H
#define _WEIR_LOCALE_H 1
typedef struct __locale *locale_t;
#endif

#ifndef _WEIR_SEEK_H
#define _WEIR_SEEK_H 1
typedef long ssize_t, off_t;
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2
#endif

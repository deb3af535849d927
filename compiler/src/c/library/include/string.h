#ifndef _STRING_H
#define _STRING_H 1
#include <strings.h>
void *memcpy(void *, const void *, size_t), *memmove(void *, const void *, size_t), *memset(void *, int, size_t);
void *memchr(const void *, int, size_t), *memccpy(void *, const void *, int, size_t);
int memcmp(const void *, const void *, size_t), strncmp(const char *, const char *, size_t);
int strcmp(const char *, const char *), strcoll(const char *, const char *);
size_t strlen(const char *), strnlen(const char *, size_t), strxfrm(char *, const char *, size_t);
size_t strspn(const char *, const char *), strcspn(const char *, const char *);
char *strcpy(char *, const char *), *strncpy(char *, const char *, size_t);
char *stpcpy(char *, const char *), *stpncpy(char *, const char *, size_t);
char *strcat(char *, const char *), *strncat(char *, const char *, size_t);
char *strchr(const char *, int), *strrchr(const char *, int);
char *strstr(const char *, const char *), *strpbrk(const char *, const char *);
char *strtok(char *, const char *), *strtok_r(char *, const char *, char **), *strsep(char **, const char *);
char *strdup(const char *), *strndup(const char *, size_t), *strerror(int), *strsignal(int);
size_t strlcpy(char *, const char *, size_t), strlcat(char *, const char *, size_t);
#ifdef _GNU_SOURCE
void *mempcpy(void *, const void *, size_t), *memrchr(const void *, int, size_t);
void *memmem(const void *, size_t, const void *, size_t);
char *strchrnul(const char *, int), *strcasestr(const char *, const char *);
char *strerror_r(int, char *, size_t) __asm__("__weir_gnu_strerror_r");
#ifndef _LIBGEN_H
char *basename(const char *);
#endif
void *rawmemchr(const void *, int);
int strverscmp(const char *, const char *);
#define strndupa(text, limit) ({ \
        const char *__text = (text); \
        size_t __length = strnlen(__text, limit); \
        char *__copy = __builtin_alloca(__length + 1); \
        __copy[__length] = 0, (char *)memcpy(__copy, __text, __length); \
    })
#define strdupa(text) strndupa(text, -1)
#else
int strerror_r(int, char *, size_t);
#endif
#endif

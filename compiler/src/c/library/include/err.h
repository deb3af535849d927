#ifndef _ERR_H
#define _ERR_H 1
void warn(const char *, ...), vwarn(const char *, __builtin_va_list);
void warnx(const char *, ...), vwarnx(const char *, __builtin_va_list);
_Noreturn void err(int, const char *, ...), verr(int, const char *, __builtin_va_list);
_Noreturn void errx(int, const char *, ...), verrx(int, const char *, __builtin_va_list);
#endif

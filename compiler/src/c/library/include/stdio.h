#ifndef _STDIO_H
#define _STDIO_H 1
#include <weir/base.h>
#include <weir/seek.h>
typedef struct _IO_FILE { int __opaque; } FILE;
typedef struct { long __offset; } fpos_t;
typedef __builtin_va_list va_list;
#define EOF (-1)
#define BUFSIZ 8192
#define FILENAME_MAX 4096
#define FOPEN_MAX 16
#define L_tmpnam 20
#define P_tmpdir "/tmp"
#define TMP_MAX 238328
#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2
extern FILE *const stdin, *const stdout, *const stderr;
#define stdin stdin
#define stdout stdout
#define stderr stderr
FILE *fopen(const char *, const char *), *freopen(const char *, const char *, FILE *);
FILE *fdopen(int, const char *), *tmpfile(void), *popen(const char *, const char *);
FILE *fmemopen(void *, size_t, const char *), *open_memstream(char **, size_t *);
int pclose(FILE *), renameat(int, const char *, int, const char *), ftrylockfile(FILE *);
int feof_unlocked(FILE *), ferror_unlocked(FILE *), fflush_unlocked(FILE *), fileno_unlocked(FILE *);
void clearerr_unlocked(FILE *), setbuffer(FILE *, char *, size_t);
int fclose(FILE *), fflush(FILE *), feof(FILE *), ferror(FILE *), fileno(FILE *);
void clearerr(FILE *), rewind(FILE *), perror(const char *), setbuf(FILE *, char *), setlinebuf(FILE *);
int setvbuf(FILE *, char *, int, size_t), remove(const char *), rename(const char *, const char *);
int fseek(FILE *, long, int), fseeko(FILE *, off_t, int), fgetpos(FILE *, fpos_t *), fsetpos(FILE *, const fpos_t *);
long ftell(FILE *), ftello(FILE *);
int fgetc(FILE *), getc(FILE *), getchar(void), ungetc(int, FILE *);
int fputc(int, FILE *), putc(int, FILE *), putchar(int), fputs(const char *, FILE *), puts(const char *);
int getc_unlocked(FILE *), getchar_unlocked(void), putc_unlocked(int, FILE *), putchar_unlocked(int);
int fgetc_unlocked(FILE *), fputc_unlocked(int, FILE *), fputs_unlocked(const char *, FILE *);
size_t fread_unlocked(void *, size_t, size_t, FILE *), fwrite_unlocked(const void *, size_t, size_t, FILE *);
char *fgets_unlocked(char *, int, FILE *);
void flockfile(FILE *), funlockfile(FILE *);
char *fgets(char *, int, FILE *), *gets(char *), *tmpnam(char *);
size_t fread(void *, size_t, size_t, FILE *), fwrite(const void *, size_t, size_t, FILE *);
ssize_t getline(char **, size_t *, FILE *), getdelim(char **, size_t *, int, FILE *);
int printf(const char *, ...), vprintf(const char *, va_list);
int fprintf(FILE *, const char *, ...), vfprintf(FILE *, const char *, va_list);
int dprintf(int, const char *, ...), vdprintf(int, const char *, va_list);
int sprintf(char *, const char *, ...), vsprintf(char *, const char *, va_list);
int snprintf(char *, size_t, const char *, ...), vsnprintf(char *, size_t, const char *, va_list);
int asprintf(char **, const char *, ...), vasprintf(char **, const char *, va_list);
int scanf(const char *, ...), vscanf(const char *, va_list);
int fscanf(FILE *, const char *, ...), vfscanf(FILE *, const char *, va_list);
int sscanf(const char *, const char *, ...), vsscanf(const char *, const char *, va_list);
#if defined _LARGEFILE64_SOURCE || defined _GNU_SOURCE
#define fopen64 fopen
#define freopen64 freopen
#define fseeko64 fseeko
#define ftello64 ftello
#define tmpfile64 tmpfile
#endif
#endif

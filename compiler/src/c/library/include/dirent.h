#ifndef _DIRENT_H
#define _DIRENT_H 1
#include <sys/types.h>
typedef struct __directory DIR;
struct dirent { ino_t d_ino; off_t d_off; unsigned short d_reclen; unsigned char d_type; char d_name[256]; };
#define DT_UNKNOWN 0
#define DT_FIFO 1
#define DT_CHR 2
#define DT_DIR 4
#define DT_BLK 6
#define DT_REG 8
#define DT_LNK 10
#define DT_SOCK 12
#define _DIRENT_HAVE_D_TYPE 1
#define MAXNAMLEN 255
#define d_fileno d_ino
DIR *opendir(const char *), *fdopendir(int);
struct dirent *readdir(DIR *);
void rewinddir(DIR *), seekdir(DIR *, long);
long telldir(DIR *);
int closedir(DIR *), dirfd(DIR *), readdir_r(DIR *, struct dirent *, struct dirent **);
int scandir(const char *, struct dirent ***, int (*)(const struct dirent *),
            int (*)(const struct dirent **, const struct dirent **));
int alphasort(const struct dirent **, const struct dirent **);
#ifdef _GNU_SOURCE
int versionsort(const struct dirent **, const struct dirent **);
#endif
#endif

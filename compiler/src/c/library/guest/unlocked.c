/* Other names for what streams do. With one thread, no stream needs a lock. */

#include <stdio.h>

int ftrylockfile(FILE *file) { return 0; }
int feof_unlocked(FILE *file) { return feof(file); }
int ferror_unlocked(FILE *file) { return ferror(file); }
int fflush_unlocked(FILE *file) { return fflush(file); }
int fileno_unlocked(FILE *file) { return fileno(file); }
void clearerr_unlocked(FILE *file) { clearerr(file); }
void setbuffer(FILE *file, char *buffer, size_t size) { setbuf(file, buffer); }

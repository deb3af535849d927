// However a descriptor comes to append, it does. `freopen` without a path opens the file afresh.
#include <fcntl.h>
#include <stdio.h>
#include <sys/file.h>
#include <unistd.h>

static FILE *file;
static int fd;

static void check(void) {
    char text[32] = "";
    if (file) fputs("X", file), fclose(file);
    else write(fd, "X", 1), close(fd);
    fgets(text, sizeof text, file = fopen("log", "r")), fclose(file), puts(text);
    fputs("0123456789", file = fopen("log", "w")), fclose(file), file = NULL;
}

int main(void) {
    file = fopen("log", "w"), check();
    file = fdopen(open("log", O_RDWR), "a+"), check();
    file = fdopen(open("log", O_WRONLY), "a"), rewind(file), check();
    fcntl(fd = open("log", O_WRONLY), F_SETFL, O_APPEND), check();
    fcntl(fd = open("log", O_WRONLY | O_APPEND), F_SETFL, 0), check();
    fd = open("log", O_WRONLY), fcntl(dup(fd), F_SETFL, O_APPEND), check();
    file = freopen(NULL, "w", fopen("log", "r+")), check();
    file = freopen(NULL, "a+", fopen("log", "r+")), check();
    file = freopen(NULL, "a", fopen("log", "r")), check();
    file = freopen(NULL, "r+", fopen("log", "a+")), check();

    int first = open("log", O_RDWR), second = open("log", O_RDWR);
    printf("%d ", flock(first, LOCK_EX)), printf("%d ", flock(second, LOCK_SH | LOCK_NB));
    printf("%d ", flock(first, LOCK_UN)), printf("%d ", flock(second, LOCK_SH | LOCK_NB));
    struct flock lock = {F_WRLCK, SEEK_SET, 2, 3};
    printf("%d ", fcntl(first, F_SETLK, &lock)), fcntl(first, F_GETLK, &lock), printf("%d\n", lock.l_type == F_UNLCK);
}

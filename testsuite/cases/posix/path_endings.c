// A path that ends in `/` or `/.` names a directory.
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define SHOW(call) (reset(), printf(" %d", (call) < 0 ? errno : 0))

static void reset(void) {
    remove("file"), remove("folder"), remove("none"), remove("moved");
    close(creat("file", 0666)), mkdir("folder", 0777);
}

int main(void) {
    const char *paths[] = {"file/", "file/.", "folder/", "folder/.", "folder/./", "folder//", "none/", "none/."};
    struct stat found;
    for (int i = 0; i < 8; i++) {
        const char *path = paths[i];
        printf("%s", path);
        SHOW(stat(path, &found)), SHOW(close(open(path, O_RDONLY)) ? open(path, O_RDONLY) : 0), SHOW(unlink(path));
        SHOW(rmdir(path)), SHOW(remove(path)), SHOW(mkdir(path, 0777)), SHOW(chmod(path, 0755));
        SHOW(rename(path, "moved")), SHOW(rename("file", path)), SHOW(rename("folder", path));
        SHOW(open(path, O_WRONLY | O_CREAT, 0666)), SHOW(realpath(path, NULL) ? 0 : -1), puts("");
    }
}

/* Shared libraries, of which none can be loaded. */

#include <dlfcn.h>
#include <weir/refuse.h>

static char *latest_error;

#define NO_LIBRARY (latest_error = "Dynamic loading is not supported", __REFUSE(__NATIVE_CODE, ENOSYS))

void *dlopen(const char *path, int flags) { return NO_LIBRARY, NULL; }
void *dlsym(void *library, const char *name) { return NO_LIBRARY, NULL; }
int dlclose(void *library) { return NO_LIBRARY; }
int dladdr(const void *address, Dl_info *info) { return 0; }

char *dlerror(void) {
    char *message = latest_error;
    latest_error = NULL;
    return message;
}

/* The list of environment variables, which the host keeps up to date once it knows where it is. */

#include <stdlib.h>
#include <string.h>

void __weir_watch_environment(char ***list);

char **environ;

__attribute__((constructor(0))) static void watch(void) { __weir_watch_environment(&environ); }

char *secure_getenv(const char *name) { return getenv(name); }

int clearenv(void) {
    while (environ && *environ) {
        char *name = strndup(*environ, strcspn(*environ, "="));
        int status = name ? unsetenv(name) : -1;
        free(name);
        if (status) return status;
    }
    return 0;
}

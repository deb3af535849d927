/* The list of environment variables, which the host keeps up to date once it knows where it is. */

void __weir_watch_environment(char ***list);

char **environ;

__attribute__((constructor(0))) static void watch(void) { __weir_watch_environment(&environ); }

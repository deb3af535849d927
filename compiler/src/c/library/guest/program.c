/* The name by which the program was started. */

#include <string.h>

char *program_invocation_name = "", *program_invocation_short_name = "";

__attribute__((constructor(0))) static void note_name(int count, char **arguments) {
    if (count == 0) return;
    char *slash = strrchr(program_invocation_name = *arguments, '/');
    program_invocation_short_name = slash ? slash + 1 : *arguments;
}

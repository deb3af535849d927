// A header is skipped only when reading it again would have no effect.
#define SYSTEM <stdio.h>
#include SYSTEM
#include "string.h"

#include "headers/once.h"
#include "headers/../headers/once.h"

#define GUARDED_NAME first
#include "headers/guarded.h"
#include "headers/guarded.h"
#undef GUARDED_H
#undef GUARDED_NAME
#define GUARDED_NAME second
#define QUOTE(x) #x
#define HEADER(name) QUOTE(headers/name.h)
#include HEADER(guarded)

int numbers[] = {
#include "headers/not_guarded.h"
#include "headers/not_guarded.h"
#include "headers/after_guard.h"
#include "headers/after_guard.h"
#include "headers/recursive.h"
};

int main(void) {
    printf("%d %d %d %zu\n", from_once, first, second, strlen("four"));
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) printf("%d\n", numbers[i]);
}

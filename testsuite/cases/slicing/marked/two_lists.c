// The blocks of one recursive constructor are told apart by who called it, also through a hook.
#include <stdio.h>
#include <stdlib.h>

struct node { struct node *kid; int value; };
static void *(*allocate)(size_t, size_t) = calloc;

static struct node *make(int depth) {
    struct node *node = allocate(1, sizeof *node); // kept
    if (depth) node->kid = make(depth - 1); // kept
    return node; // kept
}

int main(void) {
    struct node *a = make(2); // kept
    struct node *b = make(3);
    b->kid->value = 99;
    a->kid->value = 1; // kept
    printf("%d\n", a->kid->value); // criterion
}

// How long memory on the stack lasts, and how much of it a call takes.
#include <alloca.h>
#include <stdio.h>
#include <string.h>

// What `alloca` gives outlives a variable-length array, however the array's scope is left.
static void alloca_beside_arrays(int size) {
    char *names[6];
    int i = 0;
    for (; i < 4; i++) {
        char outer[size];
        sprintf(outer, "item%d", i);
        {
            char inner[size];
            names[i] = strcpy(alloca(16), strcpy(inner, outer));
            if (i == 1) continue;
        }
        char later[size];
        memset(later, '?', size);
    }
again:
    if (i < 6) {
        char scratch[size];
        memset(scratch, '!', size);
        sprintf(names[i] = alloca(16), "late%d", i);
        i++;
        goto again;
    }
    for (i = 0; i < 6; i++) puts(names[i]);
}

// An array that is declared after the call is still freed.
static int arrays_after_alloca(int size) {
    char *kept = strcpy(alloca(8), "kept");
    int sum = 0;
    for (int i = 0; i < 100; i++) {
        char large[size];
        large[size - 1] = 1;
        sum += large[size - 1];
    }
    return sum + kept[0];
}

// Sibling blocks share their memory, so this recursion needs 6 MB and not 50.
static int first(const char *text) { return text[0]; }

#define CASE(k) case k: { char text[1000 + k]; text[0] = k; depth -= first(text) - k; break; }

static int walk(int depth) {
    switch (depth & 7) { CASE(0) CASE(1) CASE(2) CASE(3) CASE(4) CASE(5) CASE(6) CASE(7) }
    return depth ? walk(depth - 1) + 1 : 0;
}

// Objects that exist together never share, be they variables, literals or arguments.
struct row { int cells[40]; };

static struct row row_of(int n) { return (struct row){{n, [39] = -n}}; }
static int gap(struct row a, struct row b) { return a.cells[0] - b.cells[39]; }

static int nest(int depth) {
    int sum = 0;
    {
        struct row outer = row_of(depth), *literal = &(struct row){{7}};
        { struct row a = row_of(1), b = row_of(2); sum += gap(a, b); }
        { struct row c = row_of(3); sum += gap(row_of(4), ({ struct row d = row_of(5); gap(d, c); d; })); }
        { struct row e = row_of(6); sum += depth ? nest(depth - 1) : 0; sum += gap(e, outer); }
        sum += gap(outer, *literal) + literal->cells[0];
    }
    { struct row f = row_of(8), g = f, h = g; sum += gap(g, h); }
    { struct row f = row_of(9), g = f, h = g; sum += gap(g, h); }
    { struct row f = row_of(10), g = f, h = g; sum += gap(g, h); }
    { struct row f = row_of(11), g = f, h = g; sum += gap(g, h); }
    return sum;
}

int main(int count, char **arguments) {
    alloca_beside_arrays(count + 15);
    printf("%d\n", arrays_after_alloca(count + 500000));
    printf("%d\n", walk(6000));
    printf("%d\n", nest(3));
}

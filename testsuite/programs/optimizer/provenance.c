// Values that are sometimes addresses and sometimes numbers. Each function is called through a
// pointer, with a flag that the optimizer cannot see.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int union_of_name_and_index(int named) {
    static char bytes[4], *volatile hidden = bytes;
    char *buffer = hidden;
    union { const char *name; long index; } arg;
    if (named) arg.name = "none"; else arg.index = 2;
    if (named) return arg.name[0];
    int before = buffer[arg.index];
    buffer[2] += 5;
    return buffer[arg.index] - before;
}

static int zero_or_address_subtracted(int relative) {
    int a[2] = {0};
    uintptr_t origin = relative ? (uintptr_t)a : 0, coded = (uintptr_t)a - origin;
    a[0] = 7;
    if (!relative) *(int *)coded = 9;
    return a[0];
}

static int zero_or_address_added(int relative) {
    static int a[2], b[2], *volatile hidden = b;
    uintptr_t origin = relative ? (uintptr_t)a : 0, rest = relative ? 0 : (uintptr_t)hidden;
    b[0] = 7;
    *(int *)(origin + rest) = 9;
    return b[0];
}

static int unassigned_or_address(int relative) {
    static int a[2], b[2], *volatile hidden = b;
    uintptr_t origin, rest = relative ? 0 : (uintptr_t)hidden;
#ifndef __weir__
    origin = 0;
#endif
    if (relative) origin = (uintptr_t)a;
    b[0] = 7;
    *(int *)(origin + rest) = 9;
    return b[0];
}

static int target;
static void store_at(uintptr_t base, uintptr_t offset, int depth) {
    if (depth) store_at(base, offset, depth - 1);
    *(int *)(base + offset) += 2;
}
static void store_at_target(int depth) {
    store_at(0, (uintptr_t)&target, depth);
    if (depth > 5) store_at_target(depth - 1);
}
static int zero_passed_as_a_base(int depth) {
    target = 7;
    store_at_target(depth);
    return target;
}

static void store_from(char *p, uintptr_t offset, int relative) {
    char *base;
#ifndef __weir__
    base = 0;
#endif
    if (relative) base = p;
    if (relative > 5) store_from(p, offset, relative - 1);
    *(int *)((uintptr_t)base + offset) = 9;
}
static void store_near(uintptr_t offset, int relative) {
    static int near;
    store_from((char *)&near, offset, relative);
    if (relative > 5) store_near(offset, relative - 1);
}
static int unassigned_or_parameter(int relative) {
    target = 7;
    store_near(relative ? 0 : (uintptr_t)&target, relative);
    return target;
}

static int failed_allocation_as_a_base(int flag) {
    static int b[2], *volatile hidden = b;
    uintptr_t nothing = (uintptr_t)malloc(SIZE_MAX / 2 - flag);
    b[0] = 7;
    *(int *)(nothing + (uintptr_t)hidden) = 9;
    return b[0];
}

static int one_of_many_objects(int flag) {
    int a = 1, b = 2, c = 3, d = 4, e = 5, n = flag + 3;
    int *p = n == 0 ? &a : n == 1 ? &b : n == 2 ? &c : n == 3 ? &d : &e;
    *p = 10;
    return a + b + c + d + e;
}

static int pointers_that_the_library_gives_back(int flag) {
    char text[] = "12,34,56", *end;
    size_t before = strlen(text);
    strtol(text, &end, 10);
    end[3 * flag] = 0;
    char other[] = "a=b";
    *strchr(other, '=') = ':';
    return 1000 * before + 100 * strlen(text) + other[1];
}

static int an_object_lent_to_the_library(int flag) {
    char text[8] = "abcdef";
    size_t before = strlen(text);
    text[2 + flag] = 0;
    size_t after = strlen(text);
    strcpy(text, "z");
    return 1000 * before + 100 * after + text[0];
}

static int a_block_that_moves(int flag) {
    int *block = malloc(sizeof *block), count = 0;
    *block = 3;
    int *moved = realloc(block, (1 + 999 * flag) * sizeof *block);
    *moved += 1;
    printf("abc%n\n", &count);
    return *moved + count;
}

int (*volatile cases[])(int) = {
    union_of_name_and_index, zero_or_address_subtracted, zero_or_address_added,
    unassigned_or_address, zero_passed_as_a_base, failed_allocation_as_a_base, one_of_many_objects,
    pointers_that_the_library_gives_back, an_object_lent_to_the_library, a_block_that_moves,
    unassigned_or_parameter,
};

int main(int argc, char **argv) {
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        for (int flag = argc - 1; flag < 2; flag++) printf("%zu %d: %d\n", i, flag, cases[i](flag));
}

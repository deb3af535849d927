// Layout, promotion and truncation of bit-fields, packed ones included.
#include <stdio.h>
#include <string.h>

struct mixed { char tag; int small : 3; unsigned wide : 29; long : 0; _Bool flag : 1; short rest : 9; };
struct __attribute__((packed)) tight { unsigned a : 3; unsigned long b : 64; int c : 13; };
struct __attribute__((packed)) three { unsigned a : 4, b : 20; };
#pragma pack(2)
struct capped { char c; int a : 20, b : 20; long l; };
#pragma pack()
struct unnamed { char c; int : 4; };
union overlaid { unsigned low : 4; signed char all; };
enum colour { RED, GREEN, BLUE, GREY };
struct tagged { enum colour colour : 2; unsigned full : 32; };

static void dump(const char *name, const void *object, size_t size, size_t align) {
    printf("%s: size %zu align %zu:", name, size, align);
    for (size_t i = 0; i < size; i++)
        printf(" %02x", ((const unsigned char *)object)[i]);
    printf("\n");
}
#define DUMP(x) dump(#x, &x, sizeof x, _Alignof(__typeof__(x)))

static struct mixed mixed = {1, -2, 0x1234567, 7, -200};
static struct tight tight = {5, 0xfedcba9876543210, -1000};
static struct three three = {9, 0xabcde};
static struct capped capped = {1, -5, 0x7ffff, 2};
static struct unnamed unnamed = {1};

int main(void) {
    DUMP(mixed), DUMP(tight), DUMP(three), DUMP(capped), DUMP(unnamed);
    printf("%d %u %d %d\n", mixed.small, mixed.wide, mixed.flag, mixed.rest);
    printf("%u %lx %d %x\n", tight.a, tight.b, tight.c, three.b);
    tight.b = ~tight.b, tight.c += 5000, three.b++, capped.b++, capped.a *= 3;
    DUMP(tight), DUMP(three), DUMP(capped);

    printf("%d\n", mixed.small = 12);
    printf("%d\n", mixed.small--);
    printf("%d\n", mixed.small);
    printf("%d %d\n", mixed.wide > -1, (unsigned)mixed.wide > -1);
    printf("%d\n", (mixed.wide = 1) - 2 < 0);
    printf("%d\n", mixed.wide /= -1);

    union overlaid overlaid = {.all = -1};
    overlaid.low = 2;
    struct tagged tagged = {GREY, 1};
    printf("%d %d %d\n", overlaid.all, tagged.colour, tagged.full - 2 < 0);
    return 0;
}

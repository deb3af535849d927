#include <stddef.h>

#define HIGH_WORD(n) (sizeof(n) > 4 ? (n) >> 32 : 0)
#define LOG(text)

struct node { struct node *next; };

int *escapes(void) { int local; return &local; } // warning: returns the address of `local`
char *decays(void) { char text[4]; return text; } // warning: returns the address of `text`
size_t length(int row[8]) { return sizeof row; } // warning: the size of a pointer

int slips(int n, char *name) {
    int row[4];
    if (n = 0) n++; // warning: this condition assigns
    if (name = NULL) n++; // warning: this condition assigns
    n == 1; // warning: the result of this comparison is not used
    if (n); // warning: the whole body of the `if`
    if (n & 1 == 0) n++; // warning: `==` binds more tightly than `&`
    if (name == "weir") n++; // warning: use `strcmp`
    n /= 0; // warning: divides by zero
    n = 1 << 40; // warning: the shift count is out of range for `int`
    return row[5]; // warning: the index is out of range for `int[4]`
}

int *idioms(int n, struct node *node, int *row) {
    static int kept[4];
    if ((n = 0)) n++;
    while (node = node->next);
    if (n) LOG("nothing");
    if (n == 1 | n == 2 || n & (n == 0)) n = HIGH_WORD(n) + (1L << 40) + 1.0 / 0;
    return n ? &kept[4] : &row[9];
}

int main(void) {}

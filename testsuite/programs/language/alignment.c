// Arrays of 16 bytes or more are aligned to 16, as on x86-64 Linux, and requests are honoured.
#include <stdint.h>
#include <stdio.h>

#define REST(object, unit) ((int)((uintptr_t)&(object) % (unit)))

char odd = 1, text[17] = "a", other = 2, zeros[19];
_Alignas(256) char page;

int main(void) {
    char first[3] = {0}, second[21] = {0}, third[3] = {0}, fourth[17] = {0};
    static char small[3], large[33];
    _Alignas(64) int line = 0;
    printf("%d %d %d %d %d\n", REST(text, 16), REST(zeros, 16), REST(second, 16), REST(fourth, 16), REST(large, 16));
    printf("%d %d %zu\n", REST(page, 256), REST(line, 64), _Alignof(char[17]));
    return first[0] + third[0] + small[0];
}

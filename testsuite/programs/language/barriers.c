// Assembly with no instructions, which portable code uses to hinder the optimizer.
#include <stdio.h>

int main(void) {
    int row[] = {1, 2, 3}, i = 0;
    __asm__("");
    __asm__ __volatile__("" ::: "memory", "cc");
    asm volatile("" : "+r"(row[i++]));
    asm volatile(" " : [first] "+r"(row[0]), "+m"(row) : "r"(i++), "g"(&i) : "memory");
    asm inline("" : : "m"(*(char(*)[i])row) :);
    printf("%d %d\n", i, row[0]);
}

// Assembly with no instructions, which portable code uses to hinder the optimizer.
#include <stdio.h>

__asm__(".ident \"version 1; built today\"");
asm("");

struct opaque;

int main(void) {
    int row[] = {1, 2, 3}, i = 0;
    __asm__("");
    __asm__ __volatile__("" ::: "memory", "cc");
    asm volatile("" : "+r"(row[i++]));
    asm volatile(" " : [first] "+r"(row[0]), "+m"(row) : "r"(i++), "g"(&i) : "memory");
    asm inline("" : : "m"(*(char(*)[i])row) :);
    printf("%d %d\n", i, row[0]);

    // An output in memory stays as it is.
    char text[] = "ab";
    asm volatile("" : "=m"(text[0]));
    asm volatile("# a comment\n\t.p2align 4; /* another */" : "=m"(text[1]) : "m"(text[1]));
    asm volatile("" : "+m"(*(char(*)[])text) : "m"(*(char(*)[])(text + i++ % 2)));
    printf("%s %d\n", text, i);

    // An output gets the input that shares its register.
    int a = 1, b = 2;
    unsigned long address;
    asm("" : "=r"(a), "=r"(b) : "0"(b), "1"(a));
    asm("" : [out] "=r"(address) : "[out]"(&row[1]));
    printf("%d %d %d\n", a, b, *(int *)address);

    asm goto("" :::: done);
    puts("not skipped");
done:;
}

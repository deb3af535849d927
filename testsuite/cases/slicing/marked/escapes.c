#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
static jmp_buf again;
static int tries, noise;
static void retry(void) {
    noise++;
    if (++tries > 3) // kept
        exit(0); // kept
    longjmp(again, tries); // kept
}
int main(void) {
    setjmp(again); // kept
    printf("%d\n", tries); // criterion
    retry(); // kept
}

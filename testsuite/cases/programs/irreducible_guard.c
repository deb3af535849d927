// The inner cycle has two entrances. The division comes first in the order of the blocks, and yet
// the test of `divisor` runs before it, so it must not leave the outer loop.
int printf(const char *, ...);

int sum_of_quotients(int dividend, int divisor, int count) {
    int sum = 0, i = 0;
    do {
        if (i > count / 2)
            goto divide;
        do {
            if (divisor == 0)
                return -1;
        divide:
            sum += dividend / divisor;
        } while (sum & 1);
    } while (++i < count);
    return sum;
}

int main(int argc, char **argv) {
    printf("%d\n", sum_of_quotients(7, argc - 1, argc + 2));
    return 0;
}

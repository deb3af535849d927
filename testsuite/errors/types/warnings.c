count; // warning: no type is given
int pair[2] = {1, 2, 3}; // warning: excess elements
char word[2] = "long"; // warning: the string is too long

int old(n) int n; { return; } // warning: old-style // warning: `return` without a value

int main(void) {
    const int fixed = 1;
    int *pointer = &fixed; // warning: discards qualifiers
    double *real = pointer; // warning: incompatible pointer types
    pointer = 5; // warning: makes a pointer from an integer
    puts("text"); // warning: implicit declaration of the function `puts`
    return pointer == 1; // warning: lacks a cast
}

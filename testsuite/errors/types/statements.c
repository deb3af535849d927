struct { int x; } record;

int main(int n) {
    break; // error: `break` is outside
    case 1:; // error: `case` is outside
    if (record) n++; // error: a condition must be a number or a pointer
    switch (1.5) {} // error: must be an integer
    switch (n) {
    case 1 ... 5:
        continue; // error: `continue` is outside
    case 2 + 1: // error: already a case for 3
    case n: // error: must be constant
    default:
    default:; // error: already has a `default`
    }
    goto nowhere; // error: the label `nowhere` is not defined
    goto inside; // error: cannot jump into the scope of a variable-length array
    int cells[n];
inside:
inside: // error: already defined
    return 0;
}

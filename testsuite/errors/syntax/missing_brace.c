int first(int n) {
    if (n) {
        return 1;
    return 0;
}

int second(void) { return 2; } // error: is a `}` missing
int third(void) { return 3; }
int main(void) { return first(second()) + third(); }

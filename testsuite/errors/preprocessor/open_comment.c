int main(void) {}
/* never closed // error: no closing `*/`
int x;

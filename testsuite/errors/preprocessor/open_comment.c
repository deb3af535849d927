int main(void) {}
/* never closed // error: the comment has no closing
int x;

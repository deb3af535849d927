#error this won't do // error: this won't do
int main(void) {}

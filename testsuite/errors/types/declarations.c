#include <stdlib.h>

int twice = 1;
int twice = 2; // error: `twice` is already defined
long twice; // error: conflicting types for `twice`: `long` after `int`
double abs(double); // error: conflicting types for `abs`
int open_to_all;
static int open_to_all; // error: static after a declaration that is not
int copy = twice; // error: must be constant
int sized[twice]; // error: constant length at file scope
int negative[-1]; // error: negative
char huge[1L << 31]; // error: the limit is 2 GiB
void empty; // error: incomplete type `void`
int returns_array(void)[2]; // error: a function cannot return `int[2]`
int bounded[2] = {[2] = 1}; // error: the index 2 is out of range
int bare[2] = 1; // error: needs a list in braces
struct same { int a, a; }; // error: already a member named `a`
struct inside { struct inside self; }; // error: incomplete type
struct wide { char bits : 9; }; // error: must be from 1 to 8, not 9
struct early { int n, rest[], last; }; // error: must be the last member
union same *other; // error: already belongs to `struct same`
enum { ONE = 1.0 }; // error: must be an integer
_Alignas(3) int odd; // error: not a power of two
typedef int lanes __attribute__((vector_size(16))); // error: `vector_size` is not supported
_Static_assert(sizeof(int) == 2, "a small machine"); // error: a small machine

int main(int n) {
    int n; // error: already declared in this scope
    static int kept[n]; // error: needs a constant length
    int filled[n] = {1}; // error: cannot be initialized
}

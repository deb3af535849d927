// Atomic types and <stdatomic.h>, with one thread.
#include <stdatomic.h>
#include <stdio.h>

struct pair { int first, second; };
struct odd { char bytes[3]; };
struct node { _Atomic(struct node *) next; int *_Atomic cell; _Atomic struct pair pair; };

static atomic_int counter = ATOMIC_VAR_INIT(5);
static atomic_flag flag = ATOMIC_FLAG_INIT;

static int doubled(_Atomic int value) { return value *= 2; }

static void operators(void) {
    _Atomic unsigned char small = 250;
    _Atomic double real = 1.5;
    atomic_bool truth = 7;
    int row[] = {1, 2, 3}, *_Atomic cursor = row;
    small += 10, real /= 4, cursor += 2, cursor--;
    printf("%d %g %d %d\n", small, real, truth, *cursor);
    printf("%d ", counter++);
    printf("%d\n", doubled(--counter));
}

static void functions(void) {
    atomic_ulong bits;
    atomic_init(&bits, 12);
    printf("%lu ", atomic_fetch_add(&bits, 3));
    printf("%lu ", atomic_fetch_sub_explicit(&bits, 1, memory_order_relaxed));
    printf("%lu ", atomic_fetch_or(&bits, 1ul << 40));
    printf("%lu ", atomic_fetch_and(&bits, ~2));
    printf("%lu ", atomic_fetch_xor(&bits, 5));
    printf("%lu ", atomic_exchange(&bits, 9));
    unsigned long expected = 8;
    printf("%d ", atomic_compare_exchange_strong(&bits, &expected, 1));
    while (!atomic_compare_exchange_weak_explicit(&bits, &expected, expected * 2,
                                                  memory_order_acq_rel, memory_order_acquire)) {}
    atomic_thread_fence(memory_order_seq_cst);
    printf("%lu %lu\n", expected, kill_dependency(atomic_load(&bits)));

    printf("%d ", atomic_flag_test_and_set(&flag));
    printf("%d ", atomic_flag_test_and_set_explicit(&flag, memory_order_acquire));
    atomic_flag_clear(&flag);
    printf("%d\n", atomic_flag_test_and_set(&flag));
}

// Any type can be atomic, and an exchange compares bytes.
static void other_types(void) {
    struct node node = {0};
    struct pair wanted = {1, 2}, other = {3, 4};
    atomic_store(&node.next, &node);
    atomic_store(&node.pair, other);
    printf("%d ", atomic_compare_exchange_strong(&node.pair, &wanted, ((struct pair){5, 6})));
    printf("%d ", atomic_compare_exchange_strong(&node.pair, &wanted, ((struct pair){7, 8})));
    other = atomic_exchange(&node.next->pair, wanted);
    wanted = node.pair;
    printf("%d %d\n", other.second, wanted.first);

    _Atomic float real = -0.0f;
    float zero = 0;
    printf("%d ", atomic_compare_exchange_strong(&real, &zero, 1));
    printf("%g %g\n", zero, atomic_load_explicit(&real, memory_order_consume));
}

static void types(void) {
    printf("%zu %zu %zu\n", _Alignof(_Atomic struct pair), _Alignof(_Atomic struct odd), sizeof(struct node));
    printf("%d ", _Generic(counter, int: 1, default: 0));
    printf("%d ", _Generic(&counter, int *: 0, _Atomic int *: 1));
    printf("%d %d\n", atomic_is_lock_free(&counter), ATOMIC_POINTER_LOCK_FREE);
    _Static_assert(__atomic_always_lock_free(sizeof(long), 0) && !__atomic_always_lock_free(3, 0), "");
    printf("%d\n", __sync_add_and_fetch_4((int[]){1}, 2));
}

int main(void) {
    operators();
    functions();
    other_types();
    types();
}

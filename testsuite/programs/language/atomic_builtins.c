// The atomic builtins of gcc, which libraries use even where there is one thread.
#include <stdio.h>

#define SHOW(call) printf("%ld", (long)(call)), printf(" leaves %d %d\n", cell, expected)

int main(void) {
    unsigned char cell = 250, expected = 9, *pointer = &cell, *other = 0;
    SHOW(__sync_fetch_and_add(pointer++, 10));
    SHOW(__sync_and_and_fetch(--pointer, 6));
    SHOW(__atomic_fetch_or(&cell, 3, __ATOMIC_RELAXED));
    SHOW(__atomic_sub_fetch(&cell, 8, __ATOMIC_SEQ_CST));
    SHOW(__sync_bool_compare_and_swap(&cell, -1, 5));
    SHOW(__sync_val_compare_and_swap(&cell, 4, 6));
    SHOW(__atomic_compare_exchange_n(&cell, &expected, 7, 0, __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE));
    SHOW(__atomic_compare_exchange_n(&cell, &expected, 7, 0, __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE));
    SHOW(__sync_lock_test_and_set(&cell, 1));
    __sync_lock_release(&cell), __sync_synchronize();
    __atomic_store_n(&other, &expected, __ATOMIC_RELEASE);
    SHOW(*__atomic_load_n(&other, __ATOMIC_ACQUIRE));
    SHOW(__sync_nand_and_fetch(&cell, 3));
    SHOW(__atomic_fetch_nand(&cell, 6, __ATOMIC_RELAXED));

    unsigned char desired = 40;
    __atomic_store(&cell, &desired, __ATOMIC_RELEASE), desired++;
    SHOW(__atomic_compare_exchange(&cell, &expected, &desired, 0, __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE));
    SHOW(__atomic_compare_exchange(&cell, &expected, &desired, 0, __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE));
    SHOW((__atomic_exchange(&cell, &expected, &expected, __ATOMIC_SEQ_CST), 0));
    SHOW((__atomic_load(&cell, &expected, __ATOMIC_ACQUIRE), 0));
    __atomic_clear(&cell, __ATOMIC_RELEASE);
    SHOW(__atomic_test_and_set((void *)&cell, __ATOMIC_ACQUIRE));
    SHOW(__atomic_test_and_set(&cell, __ATOMIC_ACQUIRE));

    int row[4], *cursor = row;
    SHOW(__atomic_add_fetch(&cursor, 2 * sizeof *row, __ATOMIC_RELAXED) - row);
    SHOW(__atomic_always_lock_free(sizeof cursor, 0));
    SHOW(__builtin_frame_address(0) != 0);
}

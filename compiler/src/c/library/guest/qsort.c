/* A stable merge sort. It splits ranges as glibc does, so equal elements end in the same order. */

typedef unsigned long size_t;
typedef int Compare(const void *, const void *);
typedef int CompareWith(const void *, const void *, void *);

void *malloc(size_t), free(void *), *memcpy(void *, const void *, size_t);

/* Defines a sort of two or more elements of `SIZE` bytes. `spare` has room for half of them.
 *
 * The left half moves out to `spare`, and the merge fills the range from its start: the output never
 * catches up with the unread part of the right half, and what is left of that is already in place. */
#define MERGE_SORT(name, Order, COMPARE, SIZE, MOVE) \
    static void name(char *out, size_t count, char *spare, Order order) { \
        size_t half = count / 2; \
        char *right = out + half * (SIZE), *end = out + count * (SIZE); \
        if (half > 1) name(out, half, spare, order); \
        if (count > 2) name(right, count - half, spare, order); \
        char *left = memcpy(spare, out, right - out), *left_end = spare + (right - out); \
        for (;;) { \
            if (COMPARE(left, right) <= 0) { \
                MOVE(out, left); \
                out += (SIZE); \
                if ((left += (SIZE)) == left_end) return; \
            } else { \
                MOVE(out, right); \
                out += (SIZE); \
                if ((right += (SIZE)) == end) break; \
            } \
        } \
        memcpy(out, left, left_end - left); \
    }

/* How to order elements of any size, with either kind of comparison. */
struct order {
    size_t size;
    Compare *compare;
    CompareWith *compare_with;
    void *context;
};

#define BY_ORDER(a, b) (order->compare ? order->compare(a, b) : order->compare_with(a, b, order->context))
#define MOVE_4(to, from) (*(int *)(to) = *(int *)(from))
#define MOVE_8(to, from) (*(long *)(to) = *(long *)(from))
#define MOVE_ANY(to, from) memcpy(to, from, order->size)

MERGE_SORT(sort_4, Compare *, order, 4, MOVE_4)
MERGE_SORT(sort_8, Compare *, order, 8, MOVE_8)
MERGE_SORT(sort_any, const struct order *, BY_ORDER, order->size, MOVE_ANY)

static void swap(char *a, char *b, size_t size) {
    for (size_t i = 0; i < size; i++) {
        char kept = a[i];
        a[i] = b[i];
        b[i] = kept;
    }
}

/* Shell's sort, for when there is no memory to merge in. */
static void sort_in_place(char *base, size_t count, const struct order *order) {
    size_t size = order->size;
    for (size_t gap = count; gap > 1;) {
        gap = gap / 3 + 1;
        size_t stride = gap * size;
        for (char *next = base + stride; next < base + count * size; next += size)
            for (char *at = next; at >= base + stride && BY_ORDER(at - stride, at) > 0; at -= stride)
                swap(at - stride, at, size);
    }
}

static void sort(char *base, size_t count, const struct order *order) {
    if (count < 2) return;
    _Alignas(16) char small[512];
    size_t needed = count / 2 * order->size;
    char *spare = needed <= sizeof small ? small : malloc(needed);
    if (!spare) sort_in_place(base, count, order);
    else if (order->compare && order->size == 4) sort_4(base, count, spare, order->compare);
    else if (order->compare && order->size == 8) sort_8(base, count, spare, order->compare);
    else sort_any(base, count, spare, order);
    if (spare != small) free(spare);
}

void qsort(void *base, size_t count, size_t size, Compare *compare) {
    sort(base, count, &(struct order){size, compare});
}

void qsort_r(void *base, size_t count, size_t size, CompareWith *compare, void *context) {
    sort(base, count, &(struct order){size, 0, compare, context});
}

/* Binary search. It probes the same elements as glibc, so it finds the same one among equals. */

typedef unsigned long size_t;

void *bsearch(const void *key, const void *base, size_t count, size_t size,
              int (*compare)(const void *, const void *)) {
    size_t first = 0, end = count;
    while (first < end) {
        size_t middle = first + (end - first) / 2;
        char *element = (char *)base + middle * size;
        int order = compare(key, element);
        if (order == 0) return element;
        if (order < 0) end = middle;
        else first = middle + 1;
    }
    return 0;
}

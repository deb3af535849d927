/* The hash tables, arrays and queues of <search.h>. */

#include <errno.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

static int is_prime(size_t odd) {
    for (size_t divisor = 3; divisor * divisor <= odd; divisor += 2)
        if (odd % divisor == 0) return 0;
    return 1;
}

/* As in glibc, a table holds as many entries as the next prime, and never grows. */
int hcreate_r(size_t count, struct hsearch_data *table) {
    if (table->__entries) return 0;
    if (count >> 32) return errno = ENOMEM, 0;
    size_t size = count < 3 ? 3 : count | 1;
    while (!is_prime(size)) size += 2;
    *table = (struct hsearch_data){calloc(size, sizeof(ENTRY)), size};
    return table->__entries != NULL;
}

void hdestroy_r(struct hsearch_data *table) { free(table->__entries), *table = (struct hsearch_data){0}; }

int hsearch_r(ENTRY item, ACTION action, ENTRY **found, struct hsearch_data *table) {
    size_t hash = 0, size = table->__size;
    for (const char *c = item.key; *c; c++) hash = (hash ^ *c) * 0x100000001b3;
    /* The size is a prime, so any stride reaches every entry. */
    for (size_t tried = 0, index = hash; tried < size; tried++, index += 1 + (hash >> 32) % (size - 1)) {
        ENTRY *entry = &table->__entries[index %= size];
        if (!entry->key && action == FIND) break;
        if (!entry->key) *entry = item;
        if (strcmp(entry->key, item.key) == 0) return *found = entry, 1;
    }
    errno = action == FIND ? ESRCH : ENOMEM;
    return *found = NULL, 0;
}

static struct hsearch_data shared_table;

int hcreate(size_t count) { return hcreate_r(count, &shared_table); }
void hdestroy(void) { hdestroy_r(&shared_table); }

ENTRY *hsearch(ENTRY item, ACTION action) {
    ENTRY *found;
    return hsearch_r(item, action, &found, &shared_table), found;
}

void *lfind(const void *key, const void *base, size_t *count, size_t size, __compar_fn_t compare) {
    for (size_t i = 0; i < *count; i++)
        if (compare(key, (char *)base + i * size) == 0) return (char *)base + i * size;
    return NULL;
}

void *lsearch(const void *key, void *base, size_t *count, size_t size, __compar_fn_t compare) {
    return lfind(key, base, count, size, compare) ?: memcpy((char *)base + (*count)++ * size, key, size);
}

struct links {
    struct links *next, *previous;
};

void insque(void *element, void *after) {
    struct links *new = element, *previous = after;
    new->next = previous ? previous->next : NULL, new->previous = previous;
    if (previous) previous->next = new;
    if (new->next) new->next->previous = new;
}

void remque(void *element) {
    struct links *old = element;
    if (old->next) old->next->previous = old->previous;
    if (old->previous) old->previous->next = old->next;
}

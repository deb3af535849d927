// The tables and trees of <search.h>, and the lists of <sys/queue.h>.
#define _GNU_SOURCE
#include <search.h>
#include <stdio.h>
#include <sys/queue.h>

static int numbers[64], deepest, freed;

static int compare(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }
static void count(void *key) { freed++; }

static void show(const void *node, VISIT visit, int depth) {
    if (depth > deepest) deepest = depth;
    if (visit == postorder || visit == leaf) printf("%d ", **(int **)node);
}

static void search(void) {
    void *root = NULL;
    for (int i = 0; i < 64; i++) numbers[i] = i, tsearch(&numbers[i], &root, compare);
    for (int i = 0; i < 64; i++)
        if (i * 7 % 64 % 3) tdelete(&numbers[i * 7 % 64], &root, compare);
    twalk(root, show);
    printf("| %d %d %d %d\n", deepest < 8, !tfind(&(int){4}, &root, compare), !tdelete(&(int){4}, &root, compare),
           *(int **)tsearch(&(int){9}, &root, compare) == &numbers[9]);
    tdestroy(root, count);

    char *words[] = {"one", "two", "one", "three", "four", "five", "six"};
    hcreate(4);
    for (int i = 0; i < 7; i++) printf("%d", hsearch((ENTRY){words[i], &numbers[i]}, ENTER) != NULL);
    printf(" %d %d %d\n", *(int *)hsearch((ENTRY){"one"}, FIND)->data, !hsearch((ENTRY){"ten"}, FIND), freed);
    hdestroy();

    int list[4] = {5, 6};
    size_t length = 2;
    lsearch(&numbers[6], list, &length, sizeof *list, compare);
    lsearch(&numbers[7], list, &length, sizeof *list, compare);
    printf("%zu %d %d\n", length, list[2], !lfind(numbers, list, &length, sizeof *list, compare));

    struct link { struct link *next, *previous; } a, b, c;
    insque(&a, NULL), insque(&c, &a), insque(&b, &a), remque(&c);
    printf("%d %d %d\n", a.next == &b, b.previous == &a, !b.next);
}

static struct item {
    SLIST_ENTRY(item) single;
    LIST_ENTRY(item) both;
    STAILQ_ENTRY(item) queued;
    TAILQ_ENTRY(item) tailed;
} items[5], *item;

int main(void) {
    search();
    SLIST_HEAD(, item) stack = SLIST_HEAD_INITIALIZER(stack);
    LIST_HEAD(, item) list = LIST_HEAD_INITIALIZER(list);
    STAILQ_HEAD(, item) queue = STAILQ_HEAD_INITIALIZER(queue);
    TAILQ_HEAD(deque, item) deque = TAILQ_HEAD_INITIALIZER(deque), other = TAILQ_HEAD_INITIALIZER(other);
    for (item = items; item < items + 3; item++) {
        SLIST_INSERT_HEAD(&stack, item, single);
        LIST_INSERT_HEAD(&list, item, both);
        STAILQ_INSERT_TAIL(&queue, item, queued);
        TAILQ_INSERT_TAIL(&deque, item, tailed);
    }
    SLIST_REMOVE(&stack, &items[1], item, single);
    LIST_INSERT_BEFORE(&items[1], &items[3], both);
    LIST_REMOVE(&items[2], both);
    STAILQ_REMOVE(&queue, &items[2], item, queued);
    STAILQ_INSERT_TAIL(&queue, &items[4], queued);
    STAILQ_REMOVE_HEAD(&queue, queued);
    TAILQ_INSERT_BEFORE(&items[0], &items[3], tailed);
    TAILQ_REMOVE(&deque, &items[2], tailed);
    TAILQ_INSERT_HEAD(&other, &items[4], tailed);
    TAILQ_CONCAT(&deque, &other, tailed);
    SLIST_FOREACH(item, &stack, single) printf("s%td ", item - items);
    LIST_FOREACH(item, &list, both) printf("l%td ", item - items);
    STAILQ_FOREACH(item, &queue, queued) printf("q%td ", item - items);
    TAILQ_FOREACH_REVERSE(item, &deque, deque, tailed) printf("t%td ", item - items);
    printf("%d\n", TAILQ_EMPTY(&other));
}

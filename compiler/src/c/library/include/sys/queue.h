#ifndef _SYS_QUEUE_H
#define _SYS_QUEUE_H 1
/* BSD's lists. A link back is the address of the pointer that leads to an element. */
#define __LIST_EACH(element, first, step) for ((element) = (first); (element); (element) = (step))
#define __LIST_FIND(link, first, element, member) \
    __auto_type link = &(first); \
    while (*link != (element)) link = &(*link)->member

#define SLIST_HEAD(name, type) struct name { struct type *slh_first; }
#define SLIST_HEAD_INITIALIZER(head) {0}
#define SLIST_ENTRY(type) struct { struct type *sle_next; }
#define SLIST_FIRST(head) ((head)->slh_first)
#define SLIST_NEXT(element, field) ((element)->field.sle_next)
#define SLIST_EMPTY(head) (!SLIST_FIRST(head))
#define SLIST_INIT(head) ((void)(SLIST_FIRST(head) = 0))
#define SLIST_FOREACH(element, head, field) __LIST_EACH(element, SLIST_FIRST(head), SLIST_NEXT(element, field))
#define __SLIST_INSERT(link, new, field) ((void)(SLIST_NEXT(new, field) = (link), (link) = (new)))
#define SLIST_INSERT_HEAD(head, new, field) __SLIST_INSERT(SLIST_FIRST(head), new, field)
#define SLIST_INSERT_AFTER(old, new, field) __SLIST_INSERT(SLIST_NEXT(old, field), new, field)
#define SLIST_REMOVE_HEAD(head, field) ((void)(SLIST_FIRST(head) = SLIST_NEXT(SLIST_FIRST(head), field)))
#define SLIST_REMOVE(head, old, type, field) do { \
        __LIST_FIND(__link, SLIST_FIRST(head), old, field.sle_next); \
        *__link = SLIST_NEXT(*__link, field); \
    } while (0)

#define LIST_HEAD(name, type) struct name { struct type *lh_first; }
#define LIST_HEAD_INITIALIZER(head) {0}
#define LIST_ENTRY(type) struct { struct type *le_next, **le_prev; }
#define LIST_FIRST(head) ((head)->lh_first)
#define LIST_NEXT(element, field) ((element)->field.le_next)
#define LIST_EMPTY(head) (!LIST_FIRST(head))
#define LIST_INIT(head) ((void)(LIST_FIRST(head) = 0))
#define LIST_FOREACH(element, head, field) __LIST_EACH(element, LIST_FIRST(head), LIST_NEXT(element, field))
#define __LIST_INSERT(link, new, field) do { \
        __auto_type __link = (link); \
        __auto_type __new = (new); \
        if ((LIST_NEXT(__new, field) = *__link)) (*__link)->field.le_prev = &LIST_NEXT(__new, field); \
        *(__new->field.le_prev = __link) = __new; \
    } while (0)
#define LIST_INSERT_HEAD(head, new, field) __LIST_INSERT(&LIST_FIRST(head), new, field)
#define LIST_INSERT_AFTER(old, new, field) __LIST_INSERT(&LIST_NEXT(old, field), new, field)
#define LIST_INSERT_BEFORE(old, new, field) __LIST_INSERT((old)->field.le_prev, new, field)
#define LIST_REMOVE(old, field) do { \
        __auto_type __links = (old)->field; \
        if ((*__links.le_prev = __links.le_next)) __links.le_next->field.le_prev = __links.le_prev; \
    } while (0)

#define __QUEUE_CONCAT(head, other, first, last) do { \
        if ((other)->first) *(head)->last = (other)->first, (head)->last = (other)->last; \
        *((other)->last = &(other)->first) = 0; \
    } while (0)

#define STAILQ_HEAD(name, type) struct name { struct type *stqh_first, **stqh_last; }
#define STAILQ_HEAD_INITIALIZER(head) {0, &(head).stqh_first}
#define STAILQ_ENTRY(type) struct { struct type *stqe_next; }
#define STAILQ_FIRST(head) ((head)->stqh_first)
#define STAILQ_NEXT(element, field) ((element)->field.stqe_next)
#define STAILQ_EMPTY(head) (!STAILQ_FIRST(head))
#define STAILQ_INIT(head) ((void)(*((head)->stqh_last = &STAILQ_FIRST(head)) = 0))
#define STAILQ_FOREACH(element, head, field) __LIST_EACH(element, STAILQ_FIRST(head), STAILQ_NEXT(element, field))
#define __STAILQ_INSERT(head, link, new, field) do { \
        __auto_type __link = (link); \
        __auto_type __new = (new); \
        if (!(STAILQ_NEXT(__new, field) = *__link)) (head)->stqh_last = &STAILQ_NEXT(__new, field); \
        *__link = __new; \
    } while (0)
#define STAILQ_INSERT_HEAD(head, new, field) __STAILQ_INSERT(head, &STAILQ_FIRST(head), new, field)
#define STAILQ_INSERT_TAIL(head, new, field) __STAILQ_INSERT(head, (head)->stqh_last, new, field)
#define STAILQ_INSERT_AFTER(head, old, new, field) __STAILQ_INSERT(head, &STAILQ_NEXT(old, field), new, field)
#define STAILQ_REMOVE_HEAD(head, field) STAILQ_REMOVE(head, STAILQ_FIRST(head), , field)
#define STAILQ_REMOVE(head, old, type, field) do { \
        __LIST_FIND(__link, STAILQ_FIRST(head), old, field.stqe_next); \
        if (!(*__link = STAILQ_NEXT(*__link, field))) (head)->stqh_last = __link; \
    } while (0)
#define STAILQ_CONCAT(head, other) __QUEUE_CONCAT(head, other, stqh_first, stqh_last)

#define SIMPLEQ_HEAD STAILQ_HEAD
#define SIMPLEQ_HEAD_INITIALIZER STAILQ_HEAD_INITIALIZER
#define SIMPLEQ_ENTRY STAILQ_ENTRY
#define SIMPLEQ_FIRST STAILQ_FIRST
#define SIMPLEQ_NEXT STAILQ_NEXT
#define SIMPLEQ_EMPTY STAILQ_EMPTY
#define SIMPLEQ_INIT STAILQ_INIT
#define SIMPLEQ_FOREACH STAILQ_FOREACH
#define SIMPLEQ_INSERT_HEAD STAILQ_INSERT_HEAD
#define SIMPLEQ_INSERT_TAIL STAILQ_INSERT_TAIL
#define SIMPLEQ_INSERT_AFTER STAILQ_INSERT_AFTER
#define SIMPLEQ_REMOVE_HEAD STAILQ_REMOVE_HEAD
#define SIMPLEQ_REMOVE STAILQ_REMOVE

/* A head is laid out as the links of an element are, so going back twice and forward once gives the one before. */
#define TAILQ_HEAD(name, type) struct name { struct type *tqh_first, **tqh_last; }
#define TAILQ_HEAD_INITIALIZER(head) {0, &(head).tqh_first}
#define TAILQ_ENTRY(type) struct { struct type *tqe_next, **tqe_prev; }
#define TAILQ_FIRST(head) ((head)->tqh_first)
#define TAILQ_LAST(head, name) (*((struct name *)(head)->tqh_last)->tqh_last)
#define TAILQ_NEXT(element, field) ((element)->field.tqe_next)
#define TAILQ_PREV(element, name, field) (*((struct name *)(element)->field.tqe_prev)->tqh_last)
#define TAILQ_EMPTY(head) (!TAILQ_FIRST(head))
#define TAILQ_INIT(head) ((void)(*((head)->tqh_last = &TAILQ_FIRST(head)) = 0))
#define TAILQ_FOREACH(element, head, field) __LIST_EACH(element, TAILQ_FIRST(head), TAILQ_NEXT(element, field))
#define TAILQ_FOREACH_REVERSE(element, head, name, field) \
    __LIST_EACH(element, TAILQ_LAST(head, name), TAILQ_PREV(element, name, field))
#define __TAILQ_INSERT(link, last, new, field) do { \
        __auto_type __link = (link); \
        __auto_type __new = (new); \
        *((TAILQ_NEXT(__new, field) = *__link) ? &(*__link)->field.tqe_prev : (last)) = &TAILQ_NEXT(__new, field); \
        *(__new->field.tqe_prev = __link) = __new; \
    } while (0)
#define TAILQ_INSERT_HEAD(head, new, field) __TAILQ_INSERT(&TAILQ_FIRST(head), &(head)->tqh_last, new, field)
#define TAILQ_INSERT_TAIL(head, new, field) __TAILQ_INSERT((head)->tqh_last, &(head)->tqh_last, new, field)
#define TAILQ_INSERT_AFTER(head, old, new, field) __TAILQ_INSERT(&TAILQ_NEXT(old, field), &(head)->tqh_last, new, field)
#define TAILQ_INSERT_BEFORE(old, new, field) __TAILQ_INSERT((old)->field.tqe_prev, 0, new, field)
#define TAILQ_REMOVE(head, old, field) do { \
        __auto_type __links = (old)->field; \
        *__links.tqe_prev = __links.tqe_next; \
        *(__links.tqe_next ? &__links.tqe_next->field.tqe_prev : &(head)->tqh_last) = __links.tqe_prev; \
    } while (0)
#define TAILQ_CONCAT(head, other, field) do { \
        if (TAILQ_FIRST(other)) TAILQ_FIRST(other)->field.tqe_prev = (head)->tqh_last; \
        __QUEUE_CONCAT(head, other, tqh_first, tqh_last); \
    } while (0)
#endif

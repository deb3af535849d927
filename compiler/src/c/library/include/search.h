#ifndef _SEARCH_H
#define _SEARCH_H 1
#include <weir/base.h>
typedef enum { FIND, ENTER } ACTION;
typedef enum { preorder, postorder, endorder, leaf } VISIT;
typedef struct entry { char *key; void *data; } ENTRY;
struct hsearch_data { ENTRY *__entries; size_t __size; };
typedef int (*__compar_fn_t)(const void *, const void *);
int hcreate(size_t), hcreate_r(size_t, struct hsearch_data *);
ENTRY *hsearch(ENTRY, ACTION);
int hsearch_r(ENTRY, ACTION, ENTRY **, struct hsearch_data *);
void hdestroy(void), hdestroy_r(struct hsearch_data *), insque(void *, void *), remque(void *);
void *lsearch(const void *, void *, size_t *, size_t, __compar_fn_t);
void *lfind(const void *, const void *, size_t *, size_t, __compar_fn_t);
void *tsearch(const void *, void **, __compar_fn_t), *tfind(const void *, void *const *, __compar_fn_t);
void *tdelete(const void *, void **, __compar_fn_t);
void twalk(const void *, void (*)(const void *, VISIT, int)), tdestroy(void *, void (*)(void *));
#endif

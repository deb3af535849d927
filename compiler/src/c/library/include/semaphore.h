#ifndef _SEMAPHORE_H
#define _SEMAPHORE_H 1
#include <weir/timespec.h>
typedef struct { int __value; } sem_t;
int sem_init(sem_t *, int, unsigned), sem_destroy(sem_t *), sem_post(sem_t *), sem_getvalue(sem_t *, int *);
int sem_wait(sem_t *), sem_trywait(sem_t *), sem_timedwait(sem_t *, const struct timespec *);
#endif

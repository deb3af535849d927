#ifndef _SCHED_H
#define _SCHED_H 1
#include <sys/types.h>
#include <time.h>
#define SCHED_OTHER 0
#define SCHED_FIFO 1
#define SCHED_RR 2
struct sched_param { int sched_priority; };
int sched_yield(void), sched_get_priority_min(int), sched_get_priority_max(int);
int sched_getscheduler(pid_t), sched_setscheduler(pid_t, int, const struct sched_param *);
int sched_getparam(pid_t, struct sched_param *), sched_setparam(pid_t, const struct sched_param *);
typedef struct { unsigned long __bits[16]; } cpu_set_t;
int sched_getaffinity(pid_t, size_t, cpu_set_t *), sched_setaffinity(pid_t, size_t, const cpu_set_t *);
int sched_getcpu(void), __weir_count_processors(const cpu_set_t *), __weir_mark_processor(cpu_set_t *, size_t, int);
#define CPU_SETSIZE 1024
#define CPU_ZERO(set) ((void)__builtin_memset(set, 0, sizeof(cpu_set_t)))
#define CPU_SET(number, set) ((void)__weir_mark_processor(set, number, 1))
#define CPU_CLR(number, set) ((void)__weir_mark_processor(set, number, 0))
#define CPU_ISSET(number, set) __weir_mark_processor((cpu_set_t *)(set), number, -1)
#define CPU_COUNT(set) __weir_count_processors(set)
#endif

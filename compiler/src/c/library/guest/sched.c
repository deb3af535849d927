/* Scheduling, on one processor and under the one ordinary policy. */

#include <sched.h>
#include <weir/refuse.h>

static int priority_bound(int policy, int bound) {
    return policy == SCHED_FIFO || policy == SCHED_RR ? bound : policy == SCHED_OTHER ? 0 : __FAIL(EINVAL);
}

int sched_yield(void) { return 0; }
int sched_getcpu(void) { return 0; }
int sched_get_priority_min(int policy) { return priority_bound(policy, 1); }
int sched_get_priority_max(int policy) { return priority_bound(policy, 99); }
int sched_getscheduler(pid_t process) { return SCHED_OTHER; }
int sched_getparam(pid_t process, struct sched_param *choice) { return choice->sched_priority = 0; }

int sched_setparam(pid_t process, const struct sched_param *choice) {
    return choice->sched_priority ? __FAIL(EINVAL) : 0;
}

int sched_setscheduler(pid_t process, int policy, const struct sched_param *choice) {
    return policy == SCHED_OTHER ? sched_setparam(process, choice) : __FAIL(EPERM);
}

int sched_getaffinity(pid_t process, size_t size, cpu_set_t *set) {
    if (size < sizeof *set->__bits) return __FAIL(EINVAL);
    __builtin_memset(set, 0, size);
    set->__bits[0] = 1;
    return 0;
}

int sched_setaffinity(pid_t process, size_t size, const cpu_set_t *set) {
    return size > 0 && CPU_ISSET(0, set) ? 0 : __FAIL(EINVAL);
}

/* Gives whether a processor is in a set, and adds or removes it unless `is_member` is negative. */
int __weir_mark_processor(cpu_set_t *set, size_t number, int is_member) {
    if (number >= CPU_SETSIZE) return 0;
    unsigned long *word = &set->__bits[number / 64], bit = 1UL << number % 64, old = *word;
    if (is_member >= 0) *word = is_member ? old | bit : old & ~bit;
    return (old & bit) != 0;
}

int __weir_count_processors(const cpu_set_t *set) {
    int count = 0;
    for (int i = 0; i < CPU_SETSIZE / 64; i++) count += __builtin_popcountl(set->__bits[i]);
    return count;
}

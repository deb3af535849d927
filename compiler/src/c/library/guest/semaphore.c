/* Unnamed semaphores, for one thread. */

#include <limits.h>
#include <semaphore.h>
#include <time.h>
#include <weir/refuse.h>

int sem_init(sem_t *semaphore, int is_shared, unsigned value) {
    return value > INT_MAX ? __FAIL(EINVAL) : (semaphore->__value = value, 0);
}

int sem_destroy(sem_t *semaphore) { return 0; }
int sem_getvalue(sem_t *semaphore, int *value) { return *value = semaphore->__value, 0; }
int sem_post(sem_t *semaphore) { return semaphore->__value == INT_MAX ? __FAIL(EOVERFLOW) : (semaphore->__value++, 0); }
int sem_trywait(sem_t *semaphore) { return semaphore->__value ? (semaphore->__value--, 0) : __FAIL(EAGAIN); }
int sem_wait(sem_t *semaphore) { return sem_trywait(semaphore) ? __REFUSE(__THREAD, EDEADLK) : 0; }

int sem_timedwait(sem_t *semaphore, const struct timespec *deadline) {
    if (sem_trywait(semaphore) == 0) return 0;
    return __FAIL(clock_nanosleep(CLOCK_REALTIME, TIMER_ABSTIME, deadline, NULL) ?: ETIMEDOUT);
}

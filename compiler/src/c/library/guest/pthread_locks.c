/* Locks for one thread. What it would wait for could never come, so taking a lock that it holds is an error. */

#include <pthread.h>
#include <stdlib.h>
#include <weir/refuse.h>

static int time_out(clockid_t clock, const struct timespec *deadline) {
    int error;
    while ((error = clock_nanosleep(clock, TIMER_ABSTIME, deadline, NULL)) == EINTR) {}
    return error ?: ETIMEDOUT;
}

/* Callers wait in a loop and expect no error, so returning one would make them spin. */
static _Noreturn void wait_for_nobody(const char *function) {
    __weir_refuse(function, __THREAD);
    abort();
}

int pthread_mutexattr_init(pthread_mutexattr_t *attributes) { return attributes->__kind = 0; }
int pthread_mutexattr_destroy(pthread_mutexattr_t *attributes) { return 0; }
int pthread_mutexattr_setpshared(pthread_mutexattr_t *attributes, int is_shared) { return is_shared & ~1 ? EINVAL : 0; }

int pthread_mutexattr_gettype(const pthread_mutexattr_t *attributes, int *kind) {
    return *kind = attributes->__kind, 0;
}

int pthread_mutexattr_settype(pthread_mutexattr_t *attributes, int kind) {
    return kind < 0 || kind > PTHREAD_MUTEX_ERRORCHECK ? EINVAL : (attributes->__kind = kind, 0);
}

int pthread_mutex_init(pthread_mutex_t *mutex, const pthread_mutexattr_t *attributes) {
    return *mutex = (pthread_mutex_t){attributes ? attributes->__kind : 0}, 0;
}

int pthread_mutex_destroy(pthread_mutex_t *mutex) { return mutex->__depth ? EBUSY : 0; }
int pthread_mutex_lock(pthread_mutex_t *mutex) { return pthread_mutex_trylock(mutex) ? EDEADLK : 0; }

int pthread_mutex_trylock(pthread_mutex_t *mutex) {
    return mutex->__depth && mutex->__kind != PTHREAD_MUTEX_RECURSIVE ? EBUSY : (mutex->__depth++, 0);
}

int pthread_mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *deadline) {
    int error = pthread_mutex_lock(mutex);
    return error && mutex->__kind == PTHREAD_MUTEX_NORMAL ? time_out(CLOCK_REALTIME, deadline) : error;
}

int pthread_mutex_unlock(pthread_mutex_t *mutex) {
    return mutex->__depth ? (mutex->__depth--, 0) : mutex->__kind == PTHREAD_MUTEX_NORMAL ? 0 : EPERM;
}

int pthread_condattr_init(pthread_condattr_t *attributes) { return attributes->__clock = CLOCK_REALTIME, 0; }
int pthread_condattr_destroy(pthread_condattr_t *attributes) { return 0; }

int pthread_condattr_setclock(pthread_condattr_t *attributes, clockid_t clock) {
    return clock == CLOCK_REALTIME || clock == CLOCK_MONOTONIC ? (attributes->__clock = clock, 0) : EINVAL;
}

int pthread_cond_init(pthread_cond_t *condition, const pthread_condattr_t *attributes) {
    return condition->__clock = attributes ? attributes->__clock : CLOCK_REALTIME, 0;
}

int pthread_cond_destroy(pthread_cond_t *condition) { return 0; }
int pthread_cond_signal(pthread_cond_t *condition) { return 0; }
int pthread_cond_broadcast(pthread_cond_t *condition) { return 0; }
int pthread_cond_wait(pthread_cond_t *condition, pthread_mutex_t *mutex) { wait_for_nobody(__func__); }

int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex, const struct timespec *deadline) {
    return time_out(condition->__clock, deadline);
}

int pthread_rwlockattr_init(pthread_rwlockattr_t *attributes) { return 0; }
int pthread_rwlockattr_destroy(pthread_rwlockattr_t *attributes) { return 0; }

int pthread_rwlock_init(pthread_rwlock_t *lock, const pthread_rwlockattr_t *attributes) {
    return *lock = (pthread_rwlock_t){0}, 0;
}

int pthread_rwlock_destroy(pthread_rwlock_t *lock) { return 0; }
int pthread_rwlock_tryrdlock(pthread_rwlock_t *lock) { return lock->__is_written ? EBUSY : (lock->__readers++, 0); }
int pthread_rwlock_rdlock(pthread_rwlock_t *lock) { return pthread_rwlock_tryrdlock(lock) ? EDEADLK : 0; }
int pthread_rwlock_wrlock(pthread_rwlock_t *lock) { return pthread_rwlock_trywrlock(lock) ? EDEADLK : 0; }

int pthread_rwlock_trywrlock(pthread_rwlock_t *lock) {
    return lock->__is_written || lock->__readers ? EBUSY : (lock->__is_written = 1, 0);
}

int pthread_rwlock_unlock(pthread_rwlock_t *lock) {
    if (lock->__readers) return lock->__readers--, 0;
    return lock->__is_written ? lock->__is_written = 0 : EPERM;
}

int pthread_spin_init(pthread_spinlock_t *is_held, int is_shared) { return *is_held = 0; }
int pthread_spin_destroy(pthread_spinlock_t *is_held) { return 0; }
int pthread_spin_trylock(pthread_spinlock_t *is_held) { return *is_held ? EBUSY : (*is_held = 1, 0); }
int pthread_spin_lock(pthread_spinlock_t *is_held) { return pthread_spin_trylock(is_held) ? EDEADLK : 0; }
int pthread_spin_unlock(pthread_spinlock_t *is_held) { return *is_held = 0; }

int pthread_barrier_init(pthread_barrier_t *barrier, const pthread_barrierattr_t *attributes, unsigned count) {
    return count ? (barrier->__count = count, 0) : EINVAL;
}

int pthread_barrier_destroy(pthread_barrier_t *barrier) { return 0; }

int pthread_barrier_wait(pthread_barrier_t *barrier) {
    if (barrier->__count > 1) wait_for_nobody(__func__);
    return PTHREAD_BARRIER_SERIAL_THREAD;
}

/* The threads of ISO C, by way of those of POSIX. */

#include <pthread.h>
#include <threads.h>
#include <weir/refuse.h>

static int outcome(int error) {
    return error == 0 ? thrd_success : error == EBUSY ? thrd_busy : error == ETIMEDOUT ? thrd_timedout : thrd_error;
}

int thrd_create(thrd_t *thread, thrd_start_t start, void *argument) {
    __weir_refuse(__func__, __THREAD);
    return thrd_error;
}

int thrd_join(thrd_t thread, int *result) { return outcome(pthread_join(thread, NULL)); }
int thrd_detach(thrd_t thread) { return outcome(pthread_detach(thread)); }
int thrd_equal(thrd_t a, thrd_t b) { return a == b; }

int thrd_sleep(const struct timespec *duration, struct timespec *left) {
    return nanosleep(duration, left) == 0 ? 0 : errno == EINTR ? -1 : -2;
}

thrd_t thrd_current(void) { return pthread_self(); }
void thrd_yield(void) {}
void thrd_exit(int result) { pthread_exit(NULL); }
void call_once(once_flag *flag, void (*function)(void)) { pthread_once(&flag->__is_done, function); }

int mtx_init(mtx_t *mutex, int kind) {
    pthread_mutexattr_t attributes = {kind & mtx_recursive ? PTHREAD_MUTEX_RECURSIVE : PTHREAD_MUTEX_NORMAL};
    return outcome(pthread_mutex_init(mutex, &attributes));
}

int mtx_lock(mtx_t *mutex) { return outcome(pthread_mutex_lock(mutex)); }
int mtx_trylock(mtx_t *mutex) { return outcome(pthread_mutex_trylock(mutex)); }
int mtx_timedlock(mtx_t *mutex, const struct timespec *end) { return outcome(pthread_mutex_timedlock(mutex, end)); }
int mtx_unlock(mtx_t *mutex) { return outcome(pthread_mutex_unlock(mutex)); }
void mtx_destroy(mtx_t *mutex) {}

int cnd_init(cnd_t *condition) { return outcome(pthread_cond_init(condition, NULL)); }
int cnd_signal(cnd_t *condition) { return thrd_success; }
int cnd_broadcast(cnd_t *condition) { return thrd_success; }
int cnd_wait(cnd_t *condition, mtx_t *mutex) { return outcome(pthread_cond_wait(condition, mutex)); }
void cnd_destroy(cnd_t *condition) {}

int cnd_timedwait(cnd_t *condition, mtx_t *mutex, const struct timespec *end) {
    return outcome(pthread_cond_timedwait(condition, mutex, end));
}

int tss_create(tss_t *key, tss_dtor_t destructor) { return outcome(pthread_key_create(key, destructor)); }
int tss_set(tss_t key, void *value) { return outcome(pthread_setspecific(key, value)); }
void *tss_get(tss_t key) { return pthread_getspecific(key); }
void tss_delete(tss_t key) { pthread_key_delete(key); }

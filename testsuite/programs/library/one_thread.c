// Locks, keys and the like work for the one thread that there is.
#define _GNU_SOURCE
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdio.h>
#include <threads.h>

#define SHOW(call) printf("%d ", call)

static void greet(void) { printf("once "); }
static void say(void *text) { puts(text); }

int main(void) {
    static pthread_mutex_t plain = PTHREAD_MUTEX_INITIALIZER, checked = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
    static pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
    static const struct timespec past = {1};
    SHOW(pthread_mutex_lock(&plain)), SHOW(pthread_mutex_trylock(&plain)), SHOW(pthread_mutex_timedlock(&plain, &past));
    SHOW(pthread_cond_timedwait(&condition, &plain, &past)), SHOW(pthread_mutex_destroy(&plain));
    SHOW(pthread_mutex_unlock(&plain)), SHOW(pthread_mutex_unlock(&checked));
    SHOW(pthread_mutex_lock(&checked)), SHOW(pthread_mutex_lock(&checked));

    pthread_rwlock_t shared = PTHREAD_RWLOCK_INITIALIZER;
    SHOW(pthread_rwlock_rdlock(&shared)), SHOW(pthread_rwlock_trywrlock(&shared)), SHOW(pthread_rwlock_unlock(&shared));
    SHOW(pthread_rwlock_wrlock(&shared)), SHOW(pthread_rwlock_tryrdlock(&shared));

    mtx_t nested;
    mtx_init(&nested, mtx_plain | mtx_recursive);
    SHOW(mtx_lock(&nested)), SHOW(mtx_trylock(&nested)), SHOW(mtx_unlock(&nested)), SHOW(mtx_unlock(&nested));
    SHOW(mtx_unlock(&nested) == thrd_error);

    sem_t tokens;
    sem_init(&tokens, 0, 1), SHOW(sem_wait(&tokens)), SHOW(sem_trywait(&tokens)), SHOW(sem_post(&tokens));

    cpu_set_t set;
    CPU_ZERO(&set);
    CPU_SET(70, &set);
    SHOW(CPU_COUNT(&set)), SHOW(CPU_ISSET(70, &set)), SHOW(sched_getaffinity(0, sizeof set, &set));
    SHOW(sched_yield()), SHOW(sched_get_priority_max(SCHED_FIFO)), SHOW(pthread_equal(pthread_self(), thrd_current()));

    static pthread_once_t once = PTHREAD_ONCE_INIT;
    static once_flag flag = ONCE_FLAG_INIT;
    for (int i = 0; i < 2; i++) pthread_once(&once, greet), call_once(&flag, greet);

    pthread_key_t key;
    tss_t other;
    pthread_key_create(&key, say), tss_create(&other, say);
    SHOW(!pthread_getspecific(key)), pthread_setspecific(key, "destroyed"), tss_set(other, "kept"), say(tss_get(other));
    tss_delete(other);
    pthread_cleanup_push(say, "cleaned up");
    pthread_exit(NULL);
    pthread_cleanup_pop(0);
}

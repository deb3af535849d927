/* The one thread that a program has: its keys, its handlers and its end. No other can be made. */

#include <limits.h>
#include <pthread.h>
#include <stdlib.h>
#include <weir/refuse.h>

enum { SELF = 1, DESTRUCTOR_ROUNDS = 4 };

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*start)(void *), void *argument) {
    __weir_refuse(__func__, __THREAD);
    return EAGAIN;
}

pthread_t pthread_self(void) { return SELF; }
int pthread_equal(pthread_t a, pthread_t b) { return a == b; }
int pthread_join(pthread_t thread, void **result) { return thread == SELF ? EDEADLK : ESRCH; }
int pthread_detach(pthread_t thread) { return thread == SELF ? 0 : ESRCH; }

/* Since `fork` always fails, there is never a child to prepare for. */
int pthread_atfork(void (*prepare)(void), void (*in_parent)(void), void (*in_child)(void)) { return 0; }

int pthread_attr_init(pthread_attr_t *attributes) { return *attributes = (pthread_attr_t){0, 8 << 20}, 0; }
int pthread_attr_destroy(pthread_attr_t *attributes) { return 0; }
int pthread_attr_setscope(pthread_attr_t *attributes, int scope) { return scope == PTHREAD_SCOPE_SYSTEM ? 0 : ENOTSUP; }

int pthread_attr_getdetachstate(const pthread_attr_t *attributes, int *state) {
    return *state = attributes->__detach_state, 0;
}

int pthread_attr_getstacksize(const pthread_attr_t *attributes, size_t *size) {
    return *size = attributes->__stack_size, 0;
}

int pthread_attr_setstacksize(pthread_attr_t *attributes, size_t size) {
    return size < PTHREAD_STACK_MIN ? EINVAL : (attributes->__stack_size = size, 0);
}

/* Sets what is either 0 or 1. */
static int choose(int *setting, int choice, int *old) {
    if (choice != 0 && choice != 1) return EINVAL;
    if (old) *old = *setting;
    *setting = choice;
    return 0;
}

int pthread_attr_setdetachstate(pthread_attr_t *attributes, int state) {
    return choose(&attributes->__detach_state, state, NULL);
}

int pthread_once(pthread_once_t *is_done, void (*function)(void)) {
    if (!*is_done) *is_done = 1, function();
    return 0;
}

static struct key {
    int is_used;
    void *value, (*destructor)(void *);
} keys[PTHREAD_KEYS_MAX];

static int is_key(pthread_key_t key) { return key < PTHREAD_KEYS_MAX && keys[key].is_used; }

int pthread_key_create(pthread_key_t *created, void (*destructor)(void *)) {
    pthread_key_t key = 0;
    while (is_key(key)) key++;
    if (key == PTHREAD_KEYS_MAX) return EAGAIN;
    keys[*created = key] = (struct key){1, NULL, destructor};
    return 0;
}

int pthread_key_delete(pthread_key_t key) { return is_key(key) ? (keys[key] = (struct key){0}, 0) : EINVAL; }
void *pthread_getspecific(pthread_key_t key) { return is_key(key) ? keys[key].value : NULL; }

int pthread_setspecific(pthread_key_t key, const void *value) {
    return is_key(key) ? (keys[key].value = (void *)value, 0) : EINVAL;
}

static struct __cleanup *innermost;

void __weir_push_cleanup(struct __cleanup *handler) { handler->__outer = innermost, innermost = handler; }

void __weir_pop_cleanup(int runs) {
    struct __cleanup *handler = innermost;
    innermost = handler->__outer;
    if (runs) handler->__function(handler->__argument);
}

/* When the last thread ends, so does the program. */
void pthread_exit(void *result) {
    while (innermost) __weir_pop_cleanup(1);
    for (int round = 0; round < DESTRUCTOR_ROUNDS; round++)
        for (struct key *key = keys; key < keys + PTHREAD_KEYS_MAX; key++) {
            void *value = key->value;
            key->value = NULL;
            if (value && key->destructor) key->destructor(value);
        }
    exit(0);
}

static int cancel_state, cancel_type, is_cancelled;

int pthread_setcancelstate(int state, int *old) { return choose(&cancel_state, state, old); }
int pthread_setcanceltype(int type, int *old) { return choose(&cancel_type, type, old); }

void pthread_testcancel(void) {
    if (is_cancelled && cancel_state == PTHREAD_CANCEL_ENABLE) is_cancelled = 0, pthread_exit(PTHREAD_CANCELED);
}

int pthread_cancel(pthread_t thread) {
    if (thread != SELF) return ESRCH;
    is_cancelled = 1;
    if (cancel_type == PTHREAD_CANCEL_ASYNCHRONOUS) pthread_testcancel();
    return 0;
}

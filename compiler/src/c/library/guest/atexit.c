/* Exit handlers. A program that registers none uses the host's `exit` and `quick_exit`. */

void *malloc(unsigned long);
int fflush(void *);
_Noreturn void _Exit(int);

struct handler {
    void (*function)(void);
    struct handler *earlier;
};

static struct handler *on_exit, *on_quick_exit;

static int add(struct handler **list, void (*function)(void)) {
    struct handler *handler = malloc(sizeof *handler);
    if (!handler) return -1;
    handler->function = function;
    handler->earlier = *list;
    *list = handler;
    return 0;
}

/* A handler may register another, so each leaves the list before it runs. */
static void run(struct handler **list) {
    while (*list) {
        struct handler *latest = *list;
        *list = latest->earlier;
        latest->function();
    }
}

int atexit(void (*function)(void)) { return add(&on_exit, function); }
int at_quick_exit(void (*function)(void)) { return add(&on_quick_exit, function); }

void exit(int status) {
    run(&on_exit);
    fflush(0);
    _Exit(status);
}

void quick_exit(int status) {
    run(&on_quick_exit);
    _Exit(status);
}

// `setjmp`, `longjmp`, signals and exit handlers: control that leaves by the side door.
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

static jmp_buf *catcher, trapped;
static volatile sig_atomic_t received;

static int descend(int depth, int code) {
    char room[depth + 1];
    room[depth] = depth;
    if (depth == 0) longjmp(*catcher, code);
    return descend(depth - 1, code) + room[depth];
}

static void attempt(int level) {
    jmp_buf here, *outer = catcher;
    volatile int steps = 0;
    catcher = &here;
    switch (setjmp(here)) {
    case 0:
        steps++;
        if (level) attempt(level - 1);
        descend(50, 0);
    case 1:
        if (++steps < 1000) descend(50, 1);
    default:
        printf("level %d after %d steps\n", level, steps);
    }
    if ((catcher = outer)) longjmp(*catcher, 9);
}

static int leave_sort(const void *a, const void *b) { longjmp(trapped, 3); }
static void note(int number) { received += number; }
static void note_old_style() { received++; }
static void (*jump)(jmp_buf, int) = longjmp;
static void escape(int number) { jump(trapped, number); }
static void last(void) { puts("last"); }
static void added(void) { puts("added during exit"); }
static void first(void) { puts("first"), atexit(added); }

int main(void) {
    attempt(2);
    int numbers[] = {2, 1};
    if (setjmp(trapped) == 0) qsort(numbers, 2, sizeof *numbers, leave_sort);
    signal(SIGUSR1, note), raise(SIGUSR1), raise(SIGUSR1);
    printf("%d", signal(SIGUSR1, SIG_IGN) == note);
    raise(SIGUSR1), signal(SIGINT, note_old_style), raise(SIGINT);
    printf(" %d %d\n", received, signal(SIGKILL, note) == SIG_ERR);
    signal(SIGABRT, escape);
    if (setjmp(trapped) == 0) abort();
    atexit(last), atexit(first);
    exit(0);
}

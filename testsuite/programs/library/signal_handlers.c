// A handler blocks its signal and its mask, and `siglongjmp` restores the mask that was saved.
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>

static sigjmp_buf landing;
static int depth;

static int is_blocked(int number) {
    sigset_t set;
    return sigprocmask(SIG_BLOCK, NULL, &set), sigismember(&set, number);
}

static void again(int number) {
    printf("in %d ", ++depth);
    if (depth < 2) raise(number);
    printf("out ");
}

static void note(int number) { printf("got %d ", number); }
static void leave(int number) { siglongjmp(landing, 1); }

static void inform(int number, siginfo_t *info, void *context) {
    raise(SIGUSR2), printf("info %d %d ", info->si_signo, info->si_code);
}

int main(void) {
    sigaction(SIGINT, &(struct sigaction){.sa_handler = again}, NULL), raise(SIGINT), puts("deferred");
    depth = 0, signal(SIGINT, again), raise(SIGINT), puts("deferred");
    depth = 0, sigaction(SIGINT, &(struct sigaction){.sa_handler = again, .sa_flags = SA_NODEFER}, NULL);
    raise(SIGINT), puts("nested");

    struct sigaction action = {.sa_sigaction = inform, .sa_flags = SA_SIGINFO};
    sigemptyset(&action.sa_mask), sigaddset(&action.sa_mask, SIGUSR2);
    sigaction(SIGUSR1, &action, NULL), signal(SIGUSR2, note), raise(SIGUSR1), puts("masked");

    sigset_t set, none;
    int number;
    signal(SIGUSR1, note), sigemptyset(&none), sigemptyset(&set), sigaddset(&set, SIGUSR1), sigaddset(&set, SIGUSR2);
    sigprocmask(SIG_BLOCK, &set, NULL), raise(SIGUSR1), raise(SIGUSR2), printf("%d\n", sigsuspend(&none));
    raise(SIGUSR2), sigwait(&set, &number), raise(SIGUSR1), signal(SIGUSR1, SIG_IGN), sigpending(&set);
    printf("%d %d\n", number, sigismember(&set, SIGUSR1));

    signal(SIGTERM, leave);
    if (!sigsetjmp(landing, 1)) raise(SIGTERM);
    printf("%d ", is_blocked(SIGTERM));
    if (!sigsetjmp(landing, 0)) raise(SIGTERM);
    printf("%d\n", is_blocked(SIGTERM));
}

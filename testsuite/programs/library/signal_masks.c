// A blocked signal waits, and `sigaction` can ask for a handler that runs only once.
#include <errno.h>
#include <signal.h>
#include <stdio.h>

static void note(int number) { printf("got %d\n", number); }

int main(void) {
    struct sigaction once = {.sa_handler = note, .sa_flags = SA_RESETHAND}, current;
    sigset_t set, old;
    sigemptyset(&once.sa_mask), sigaction(SIGUSR1, &once, NULL);
    sigemptyset(&set), sigaddset(&set, SIGUSR1);

    sigprocmask(SIG_BLOCK, &set, NULL), raise(SIGUSR1), raise(SIGUSR1), puts("blocked");
    sigprocmask(SIG_UNBLOCK, &set, &old), sigaction(SIGUSR1, NULL, &current);
    printf("%d %d\n", sigismember(&old, SIGUSR1), current.sa_handler == SIG_DFL);

    sigfillset(&set), sigdelset(&set, SIGINT);
    printf("%d %d\n", sigismember(&set, SIGINT), sigismember(&set, SIGTERM));
    int status = sigaddset(&set, 0);
    printf("%d %d\n", status, errno == EINVAL);
}

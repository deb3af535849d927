// The timer's signal ends a wait. It repeats, so it also comes during a wait that begins late.
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/time.h>
#include <unistd.h>

static void tick(int number) {}

int main(void) {
    printf("%d ", alarm(1000)), printf("%d ", alarm(0) > 900);
    signal(SIGALRM, tick), setitimer(ITIMER_REAL, &(struct itimerval){{0, 2000}, {0, 2000}}, NULL);
    printf("%d ", pause() == -1 && errno == EINTR), printf("%d ", sleep(100) > 0);
    printf("%d ", poll(NULL, 0, -1) == -1 && errno == EINTR);
    printf("%d ", select(0, NULL, NULL, NULL, &(struct timeval){100}));
    signal(SIGALRM, SIG_IGN), printf("%d\n", usleep(5000)), alarm(0);
}

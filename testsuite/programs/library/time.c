// Calendar time in UTC, and clocks that do not run backwards.
#include <stdio.h>
#include <sys/time.h>
#include <time.h>

static void show(time_t seconds) {
    char text[200];
    strftime(text, sizeof text, "%F %T %a %B %j %U %W %G-%V-%u %I%p %y %e %D %z %%", gmtime(&seconds));
    printf("%s | %s", text, asctime(gmtime(&seconds)));
}

int main(void) {
    show(0), show(-86401), show(951782400), show(1609459200), show(4102444799);
    struct tm date = {.tm_year = 124, .tm_mon = 13, .tm_mday = 31, .tm_hour = -1, .tm_sec = 3601};
    time_t seconds = mktime(&date);
    printf("%ld %d-%d-%d %d %d %g\n", seconds, date.tm_year, date.tm_mon, date.tm_mday, date.tm_wday, date.tm_yday,
           difftime(seconds, 0));
    char small[4];
    printf("%zu %s", strftime(small, sizeof small, "%Y", localtime(&seconds)), ctime(&seconds));

    struct timespec before, after;
    struct timeval now;
    clock_t start = clock();
    clock_gettime(CLOCK_MONOTONIC, &before);
    nanosleep(&(struct timespec){0, 1000}, NULL);
    clock_gettime(CLOCK_MONOTONIC, &after);
    gettimeofday(&now, NULL);
    printf("%d %d %d\n", (after.tv_sec - before.tv_sec) * 1000000000 + after.tv_nsec - before.tv_nsec >= 1000,
           clock() >= start, now.tv_sec > 1000000000 && time(NULL) > 1000000000);
}

// What glibc accepts beyond the standard: more flags in formats, time zones, and streams that are opened anew.
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

static void formats(void) {
    char text[100];
    time_t seconds = 951800700;
    strftime(text, sizeof text, "%#b %#Z %#p %^P %#d %^_10a %_-m %-_m %^-10B|", gmtime(&seconds));
    int number = 0, count = sscanf("7 12", "%*'d %'d", &number);
    printf("%s %d [%I4d]\n", text, count, number);
    printf("%s|%s|%s\n", strerror(15), strerror(41), strerror(133));
}

static void zones(void) {
    char text[100];
    struct tm date = {.tm_year = 100, .tm_mday = 1, .tm_gmtoff = -19800, .tm_zone = "XYZ"};
    strftime(text, sizeof text, "%Z %z", &date);
    date.tm_isdst = -1, date.tm_zone = NULL;
    printf("%s %zu", text, strftime(text + 50, 50, "[%Z%z]", &date));
    printf(" %ld", mktime(&date));
    strftime(text, sizeof text, "%H %Z %z", &date);
    printf(" %s\n", text);
}

static void reopening(void) {
    fclose(stdin);
    printf("%d", freopen("/dev/null", "r", stdin) == stdin);
    printf(" %d", getchar());
    printf(" %d %d", !!feof(stdin), fileno(stdin));
    printf(" %d", freopen("no/such/file", "r", stdin) == NULL);
    printf(" %d", errno == ENOENT);
    printf(" %d\n", close(0));
}

int main(void) {
    formats(), zones(), reopening();
    struct stat status;
    printf("%d", stat("/dev/null", &status));
    printf(" %d %d\n", S_ISCHR(status.st_mode), access("/dev/null", W_OK));
}

// Functions of POSIX and GNU that only compute.
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <errno.h>
#include <langinfo.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static void underflow(const char *text) {
    errno = 0;
    double wide = strtod(text, NULL);
    printf("%a %d ", wide, errno == ERANGE), errno = 0;
    float narrow = strtof(text, NULL);
    printf("%a %d\n", narrow, errno == ERANGE);
}

static void numbers(void) {
    char exact[1100];
    underflow("2.2250738585072012e-308"), underflow("2.2250738585072013e-308"), underflow("4.9406564584124654e-324");
    underflow("0x1.fffffffffffffp-1023"), underflow("0x1.fffffffffffff8p-1023"), underflow("0x1.ffffffp-127");
    underflow("1.17549430e-38"), underflow("1.17549433e-38");
    sprintf(exact, "%.1074f", 0x1p-1074), underflow(exact), underflow(strcat(exact, "1"));
    sprintf(exact, "%.200e", 0x3p-149), underflow(exact);

    unsigned short state[3] = {1, 2, 3};
    printf("%ld ", nrand48(state)), printf("%ld ", jrand48(state));
    srand48(5), printf("%d ", seed48(state)[1]), printf("%ld ", lrand48());
    lcong48((unsigned short[]){1, 2, 3, 5, 6, 7, 9}), printf("%ld ", mrand48()), printf("%a ", erand48(state));
    locale_t plain = newlocale(LC_NUMERIC_MASK, "C", NULL), old = uselocale(plain);
    printf("%g %d ", strtod_l("2.5", NULL, plain), old == LC_GLOBAL_LOCALE && uselocale(old) == plain);
    int sign;
    lgamma_r(-0.5, &sign), printf("%d %d\n", sign, arc4random_uniform(3) < 3);
}

static void read_time(const char *text, const char *format) {
    struct tm time = {0};
    char *rest = strptime(text, format, &time), shown[64];
    strftime(shown, sizeof shown, "%F %T %a %j %z", &time);
    printf("%s [%s]\n", rest ? shown : "none", rest ?: "");
}

static void times(void) {
    read_time("2024-02-29T23:59:07 +05:30!", "%FT%T %z"), read_time("friday 3 SEPT", "%A %e %b");
    read_time("12/31/68 12:05:00 am", "%x %r"), read_time("1999 60", "%Y %j"), read_time("86399", "%s");
    read_time("13", "%m");
    for (int summer = -1; summer <= 1; summer++) {
        struct tm time = {.tm_year = 100, .tm_mday = 1, .tm_isdst = summer}, copy = time;
        printf("%ld %ld ", mktime(&time), timegm(&copy)), printf("%d %d\n", time.tm_hour, time.tm_isdst);
    }
}

int main(void) {
    numbers(), times();
    char text[64], options[] = "ro,size=4,odd", *rest = options, *value;
    printf("%s|", strerror_r(2, text, 4));
    printf("%s|%s|%s\n", strerror_r(-5, text, 64), basename("a/b/"), nl_langinfo(ABMON_3));
    while (*rest) printf("%d ", getsubopt(&rest, (char *[]){"ro", "size", NULL}, &value)), printf("%s ", value ?: "-");
    const char *versions[] = {"000", "00", "01", "010", "09", "0", "1", "9", "10", "a2", "a10"};
    for (int i = 0; i < 10; i++) printf("%d", strverscmp(versions[i], versions[i + 1]) < 0);

    const char *addresses[] = {"::", "1:0:0:2:0:0:0:3", "::FFFF:1.2.3.4", "1::", "1:::2", "1:2:3:4:5:6:7"};
    struct in6_addr address;
    for (int i = 0; i < 6; i++)
        printf(" %s", inet_pton(AF_INET6, addresses[i], &address) ? inet_ntop(AF_INET6, &address, text, 64) : "bad");
    printf(" %s %d\n", inet_ntoa((struct in_addr){inet_addr("0x7f.1")}), inet_pton(AF_INET, "1.2.3.04", &address));
}

/* Times read from text. */

#include <ctype.h>
#include <langinfo.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* What has been read, but can only be applied at the end. */
struct reading {
    struct tm *time;
    int century, has_short_year, is_twelve_hour, is_afternoon;
    int has_date, has_month, has_day, has_weekday, has_day_of_year;
};

static const char *skip_space(const char *text) { return text + strspn(text, " \t\n\v\f\r"); }

/* Reads as many digits as `most` has, or fewer if one more would pass it. Stores the number less `bias`. */
static const char *read_number(const char *text, int least, int most, int *to, int bias) {
    if (!isdigit(*(text = skip_space(text)))) return NULL;
    int value = 0;
    for (int left = most; left && isdigit(*text) && value * 10 <= most; left /= 10) value = value * 10 + *text++ - '0';
    return value >= least && value <= most ? (*to = value - bias, text) : NULL;
}

/* Reads one of some names, whole or in three letters. */
static const char *read_name(const char *text, nl_item first, int count, int *to) {
    for (int i = 0; i < count; i++) {
        const char *name = nl_langinfo(first + i);
        size_t length = strncasecmp(text, name, strlen(name)) ? 3 : strlen(name);
        if (!strncasecmp(text, name, length)) return *to = i, text + length;
    }
    return NULL;
}

static const char *read_offset(const char *text, long *seconds) {
    if (*(text = skip_space(text)) == 'Z') return *seconds = 0, text + 1;
    if ((*text != '+' && *text != '-') || !isdigit(text[1]) || !isdigit(text[2])) return NULL;
    int sign = *text == '-' ? -1 : 1, hours, minutes = 0;
    text = read_number(text + 1, 0, 99, &hours, 0);
    if (isdigit(text[*text == ':'])) text = read_number(text + (*text == ':'), 0, 59, &minutes, 0);
    *seconds = sign * (hours * 3600 + minutes * 60);
    return text;
}

static const char *read_format(const char *text, const char *format, struct reading *r);

static const char *read_field(const char *text, char conversion, struct reading *r) {
    struct tm *time = r->time;
    int ignored;
    char *end;
    r->has_date |= conversion && strchr("bBhCdemyY", conversion);
    switch (conversion) {
    case 'a': case 'A': return r->has_weekday = 1, read_name(text, DAY_1, 7, &time->tm_wday);
    case 'b': case 'B': case 'h': return r->has_month = 1, read_name(text, MON_1, 12, &time->tm_mon);
    case 'c': return read_format(text, nl_langinfo(D_T_FMT), r);
    case 'C': return read_number(text, 0, 99, &r->century, 0);
    case 'd': case 'e': return r->has_day = 1, read_number(text, 1, 31, &time->tm_mday, 0);
    case 'D': case 'x': return read_format(text, nl_langinfo(D_FMT), r);
    case 'F': return read_format(text, "%Y-%m-%d", r);
    case 'g': return read_number(text, 0, 99, &ignored, 0);
    case 'G': return read_number(text, 0, 9999, &ignored, 0);
    case 'H': case 'k': return r->is_twelve_hour = 0, read_number(text, 0, 23, &time->tm_hour, 0);
    case 'I': case 'l': return r->is_twelve_hour = 1, read_number(text, 1, 12, &time->tm_hour, 0);
    case 'j': return r->has_day_of_year = 1, read_number(text, 1, 366, &time->tm_yday, 1);
    case 'm': return r->has_month = 1, read_number(text, 1, 12, &time->tm_mon, 1);
    case 'M': return read_number(text, 0, 59, &time->tm_min, 0);
    case 'n': case 't': return skip_space(text);
    case 'p': return read_name(text, AM_STR, 2, &r->is_afternoon);
    case 'r': return read_format(text, nl_langinfo(T_FMT_AMPM), r);
    case 'R': return read_format(text, "%H:%M", r);
    case 's': return isdigit(*text) && localtime_r(&(time_t){strtol(text, &end, 10)}, time) ? end : NULL;
    case 'S': return read_number(text, 0, 61, &time->tm_sec, 0);
    case 'T': case 'X': return read_format(text, nl_langinfo(T_FMT), r);
    case 'u':
        text = read_number(text, 1, 7, &time->tm_wday, 0);
        return time->tm_wday %= 7, r->has_weekday = 1, text;
    case 'U': case 'V': case 'W': return read_number(text, 0, 53, &ignored, 0);
    case 'w': return r->has_weekday = 1, read_number(text, 0, 6, &time->tm_wday, 0);
    case 'y': return r->has_short_year = 1, read_number(text, 0, 99, &time->tm_year, 0);
    case 'Y': return r->has_short_year = 0, read_number(text, 0, 9999, &time->tm_year, 1900);
    case 'z': return read_offset(text, &time->tm_gmtoff);
    case 'Z': return text = skip_space(text), text + strcspn(text, " \t\n\v\f\r");
    case '%': return *text == '%' ? text + 1 : NULL;
    default: return NULL;
    }
}

static const char *read_format(const char *text, const char *format, struct reading *r) {
    for (; text && *format; format++) {
        if (isspace(*format)) text = skip_space(text);
        else if (*format != '%') text = *text == *format ? text + 1 : NULL;
        else format += 1 + strspn(format + 1, "_-^#0123456789EO"), text = read_field(text, *format, r);
    }
    return text;
}

/* Works out the fields of the date that follow from those that were read. */
static void complete_date(const struct reading *r) {
    struct tm *time = r->time, date = {.tm_year = time->tm_year};
    if (r->has_day_of_year && !r->has_weekday && !(r->has_month && r->has_day)) {
        date.tm_mday = time->tm_yday + 1, timegm(&date);
        if (!r->has_month) time->tm_mon = date.tm_mon;
        if (!r->has_day) time->tm_mday = date.tm_mday;
    }
    date = (struct tm){.tm_year = time->tm_year, .tm_mday = 1};
    time_t new_year = timegm(&date);
    date.tm_mon = time->tm_mon, date.tm_mday = time->tm_mday;
    int day_of_year = (timegm(&date) - new_year) / 86400;
    if (!r->has_weekday) time->tm_wday = date.tm_wday;
    if (!r->has_day_of_year) time->tm_yday = day_of_year;
}

char *strptime(const char *text, const char *format, struct tm *time) {
    struct reading r = {time, .century = -1};
    if (!(text = read_format(text, format, &r))) return NULL;
    if (r.is_twelve_hour) time->tm_hour = time->tm_hour % 12 + 12 * r.is_afternoon;
    if (r.century >= 0) time->tm_year = (r.has_short_year ? time->tm_year : 0) + (r.century - 19) * 100;
    else if (r.has_short_year && time->tm_year < 69) time->tm_year += 100;
    if (r.has_date) complete_date(&r);
    return (char *)text;
}

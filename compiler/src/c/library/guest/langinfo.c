/* The words of the C locale, in which no message has a translation. */

#include <langinfo.h>
#include <libintl.h>

char *nl_langinfo(nl_item item) {
    static char *const texts[] = {
        "ANSI_X3.4-1968", ".", "", "^[yY]", "^[nN]", "-", "%a %b %e %H:%M:%S %Y", "%m/%d/%y", "%H:%M:%S", "%I:%M:%S %p",
        "AM", "PM", "Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday",
        "Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat",
        "January", "February", "March", "April", "May", "June", "July", "August", "September", "October", "November",
        "December", "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec",
    };
    return item >= 0 && item <= ABMON_12 ? texts[item] : "";
}

char *gettext(const char *text) { return (char *)text; }
char *dgettext(const char *domain, const char *text) { return (char *)text; }
char *dcgettext(const char *domain, const char *text, int category) { return (char *)text; }
char *ngettext(const char *one, const char *many, unsigned long count) { return (char *)(count == 1 ? one : many); }

char *dngettext(const char *domain, const char *one, const char *many, unsigned long count) {
    return ngettext(one, many, count);
}

char *bindtextdomain(const char *domain, const char *directory) { return (char *)(directory ?: "/usr/share/locale"); }
char *bind_textdomain_codeset(const char *domain, const char *encoding) { return (char *)encoding; }

char *textdomain(const char *domain) {
    static const char *current = "messages";
    return (char *)(current = domain ?: current);
}

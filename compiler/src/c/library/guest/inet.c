/* Internet addresses as text, which needs no network. */

#include <arpa/inet.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <weir/refuse.h>

const struct in6_addr in6addr_any = IN6ADDR_ANY_INIT, in6addr_loopback = IN6ADDR_LOOPBACK_INIT;

uint16_t (htons)(uint16_t n) { return htons(n); }
uint16_t (ntohs)(uint16_t n) { return ntohs(n); }
uint32_t (htonl)(uint32_t n) { return htonl(n); }
uint32_t (ntohl)(uint32_t n) { return ntohl(n); }

/* Up to four numbers in any base, of which the last fills all the bytes that are left. */
int inet_aton(const char *text, struct in_addr *address) {
    uint32_t value = 0;
    for (int bits = 32; isdigit(*text); bits -= 8) {
        char *end;
        unsigned long part = strtoul(text, &end, 0);
        if (*end != '.') {
            if (part >> bits || (*end && !isspace(*end))) return 0;
            if (address) address->s_addr = htonl(value | part);
            return 1;
        }
        if (part > 255 || bits == 8) return 0;
        value |= part << (bits - 8);
        text = end + 1;
    }
    return 0;
}

in_addr_t inet_addr(const char *text) {
    struct in_addr address;
    return inet_aton(text, &address) ? address.s_addr : INADDR_NONE;
}

static int read_version_4(const char *text, unsigned char *bytes) {
    for (int i = 0; i < 4; i++) {
        size_t length = strspn(text, "0123456789");
        if (length == 0 || length > 3 || (length > 1 && *text == '0') || atoi(text) > 255) return 0;
        if (text[length] != (i < 3 ? '.' : 0)) return 0;
        bytes[i] = atoi(text);
        text += length + 1;
    }
    return 1;
}

static int read_version_6(const char *text, unsigned char *bytes) {
    int size = 0, gap = -1;
    if (text[0] == ':' && *++text != ':') return 0;
    while (*text) {
        size_t length = strspn(text, "0123456789abcdefABCDEF");
        if (*text == ':' && gap < 0) {
            gap = size, text++;
        } else if (text[length] == '.') {
            if (size > 12 || !read_version_4(text, bytes + size)) return 0;
            size += 4;
            break;
        } else {
            if (length == 0 || length > 4 || size == 16) return 0;
            unsigned group = strtoul(text, NULL, 16);
            bytes[size++] = group >> 8, bytes[size++] = group;
            text += length;
            if (*text && (*text++ != ':' || !*text)) return 0;
        }
    }
    if (gap < 0 || size == 16) return gap < 0 && size == 16;
    memmove(bytes + 16 - (size - gap), bytes + gap, size - gap);
    memset(bytes + gap, 0, 16 - size);
    return 1;
}

int inet_pton(int family, const char *text, void *address) {
    unsigned char bytes[16];
    if (family != AF_INET && family != AF_INET6) return __FAIL(EAFNOSUPPORT);
    if (!(family == AF_INET ? read_version_4 : read_version_6)(text, bytes)) return 0;
    memcpy(address, bytes, family == AF_INET ? 4 : 16);
    return 1;
}

static void write_version_4(char *text, const unsigned char *bytes) {
    sprintf(text, "%d.%d.%d.%d", bytes[0], bytes[1], bytes[2], bytes[3]);
}

/* The first of the longest runs of two or more zero groups becomes `::`. */
static void write_version_6(char *text, const unsigned char *bytes) {
    int groups[8], gap = -1, gap_size = 1;
    for (int i = 0, run = 0; i < 8; i++) {
        groups[i] = bytes[2 * i] << 8 | bytes[2 * i + 1];
        run = groups[i] ? 0 : run + 1;
        if (run > gap_size) gap = i + 1 - run, gap_size = run;
    }
    int ends_in_version_4 = gap == 0 && (gap_size == 6 || (gap_size == 5 && groups[5] == 0xffff));
    for (int i = 0; i < (ends_in_version_4 ? 6 : 8); i++) {
        if (i == gap) text = stpcpy(text, i ? ":" : "::"), i += gap_size - 1;
        else text += sprintf(text, i < 7 ? "%x:" : "%x", groups[i]);
    }
    if (ends_in_version_4) write_version_4(text, bytes + 12);
}

const char *inet_ntop(int family, const void *address, char *to, socklen_t room) {
    char text[INET6_ADDRSTRLEN];
    if (family != AF_INET && family != AF_INET6) return errno = EAFNOSUPPORT, NULL;
    (family == AF_INET ? write_version_4 : write_version_6)(text, address);
    return strlen(text) < room ? strcpy(to, text) : (errno = ENOSPC, NULL);
}

char *inet_ntoa(struct in_addr address) {
    static char text[INET_ADDRSTRLEN];
    write_version_4(text, (unsigned char *)&address);
    return text;
}

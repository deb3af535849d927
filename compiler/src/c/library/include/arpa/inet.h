#ifndef _ARPA_INET_H
#define _ARPA_INET_H 1
/* Only the conversions of byte order: there is no network. */
#include <endian.h>
#include <stdint.h>
#define htons(n) __builtin_bswap16(n)
#define ntohs(n) __builtin_bswap16(n)
#define htonl(n) __builtin_bswap32(n)
#define ntohl(n) __builtin_bswap32(n)
#endif

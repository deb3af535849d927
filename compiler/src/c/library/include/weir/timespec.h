#ifndef _WEIR_TIMESPEC_H
#define _WEIR_TIMESPEC_H 1
typedef long time_t, clock_t, suseconds_t;
struct timespec { time_t tv_sec; long tv_nsec; };
struct timeval { time_t tv_sec; suseconds_t tv_usec; };
#endif

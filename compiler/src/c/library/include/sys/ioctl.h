#ifndef _SYS_IOCTL_H
#define _SYS_IOCTL_H 1
struct winsize { unsigned short ws_row, ws_col, ws_xpixel, ws_ypixel; };
#define TIOCGWINSZ 0x5413
#define FIONREAD 0x541B
#define FIONBIO 0x5421
#define FIONCLEX 0x5450
#define FIOCLEX 0x5451
/* These all fail. */
#define TIOCSCTTY 0x540E
#define TIOCSWINSZ 0x5414
#define TIOCMGET 0x5415
#define TIOCMBIS 0x5416
#define TIOCMBIC 0x5417
#define TIOCMSET 0x5418
#define TIOCNOTTY 0x5422
#define TIOCSBRK 0x5427
#define TIOCCBRK 0x5428
#define TIOCM_DTR 2
#define TIOCM_RTS 4
#define TIOCM_CTS 0x20
#define TIOCM_CAR 0x40
#define TIOCM_CD TIOCM_CAR
#define TIOCM_RNG 0x80
#define TIOCM_RI TIOCM_RNG
#define TIOCM_DSR 0x100
int ioctl(int, unsigned long, ...);
#endif

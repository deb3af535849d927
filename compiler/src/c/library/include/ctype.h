#ifndef _CTYPE_H
#define _CTYPE_H 1
int isalnum(int), isalpha(int), isascii(int), isblank(int), iscntrl(int), isdigit(int), isgraph(int);
int islower(int), isprint(int), ispunct(int), isspace(int), isupper(int), isxdigit(int);
int toascii(int), tolower(int), toupper(int);
#define _tolower(c) tolower(c)
#define _toupper(c) toupper(c)
#endif

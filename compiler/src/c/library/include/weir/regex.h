#ifndef _WEIR_REGEX_H
#define _WEIR_REGEX_H 1
/* For the library's own sources: the program that `regcomp` makes and `regexec` runs. */
#include <regex.h>
enum __operation {
    /* These take a character: the operand, or one from the set that it numbers. */
    __CHARACTER, __SET,
    /* This takes the text of the group that the operand numbers. */
    __REFERENCE,
    /* This goes on if the anchor that the operand spells holds, as `^` or `b` does. */
    __ANCHOR,
    /* This stores the position in a register. Group N has the registers 2N and 2N + 1, and loops have the rest. */
    __SAVE,
    /* This goes on if the position is no longer that in the operand's register. */
    __PROGRESS,
    /* These go forward by the operand: always, or after the next step has been tried. */
    __JUMP, __FORK,
    __MATCH,
};
struct __step { enum __operation __operation; int __operand, __fork_number; };
struct __set { unsigned long __bits[4]; };
struct __regex {
    struct __step *__steps;
    struct __set *__sets;
    int __flags, __registers, __forks, __has_references;
};
#define __HAS(set, c) ((set)->__bits[(c) / 64] >> (c) % 64 & 1)
#endif

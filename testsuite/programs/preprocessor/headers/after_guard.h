#ifndef AFTER_GUARD_H
#define AFTER_GUARD_H
#endif
3,

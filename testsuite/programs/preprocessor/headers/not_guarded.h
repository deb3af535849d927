#ifndef NOT_GUARDED_H
#define NOT_GUARDED_H
1,
#else
2,
#endif

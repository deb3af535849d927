#ifndef GUARDED_H
#define GUARDED_H
#include "once.h"
int GUARDED_NAME = 2;
#endif

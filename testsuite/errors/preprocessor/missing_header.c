#include "absent.h" // error: cannot find the header "absent.h"
absent_t x = ABSENT;

#include <threads.h> // error: threads are not supported

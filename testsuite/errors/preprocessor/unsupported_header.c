#include <omp.h> // error: threads are not supported

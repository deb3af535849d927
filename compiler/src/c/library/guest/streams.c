/* The standard streams. A `FILE *` is a handle that the host numbers from 1, not an address. */

struct _IO_FILE *const stdin = (void *)1, *const stdout = (void *)2, *const stderr = (void *)3;

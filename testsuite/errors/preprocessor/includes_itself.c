#include "includes_itself.c" // error: nested more than 200 deep

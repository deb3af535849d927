#if // error: expected a value
#elif 1 + // error: expected a value
#elif (1 // error: expected `)`
#elif 1 2 // error: expected an operator
#elif 1 / 0 // error: division by zero
#elif 1.5 // error: only integers
#elif "text" // error: expected a value
#elif defined(1) // error: needs a macro name
#elif 1 ? 2 // error: expected `:`
#else
#else // error: `#else` after `#else`
#endif
#endif // error: `#endif` without `#if`
#ifdef // error: needs a macro name
#endif
#ifndef OPEN // error: no `#endif`
int main(void) {}

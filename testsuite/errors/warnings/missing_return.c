#include <assert.h>
#include <stdlib.h>

int forgets(int n) { n++; } // warning: `forgets` can end without a `return`, but must return `int`
char *one_arm(int n) { if (n) return "yes"; } // warning: must return `char *`
int breaks_out(int n) { for (;;) if (n--) break; else return 1; } // warning: can end without
int no_default(int n) { switch (n) { case 0: return 1; } } // warning: can end without
int jumps_back(int n) { goto test; out: goto end; test: if (n) goto out; return 1; end:; } // warning: can end

enum light { RED, GREEN };
int lacks_green(enum light light) { switch (light) { case RED: return 1; } } // warning: can end without

// None of these can reach its end.
static void die(void);
_Noreturn void halt(void) __attribute__((weak));
void stop(void) __attribute__((noreturn, weak));
int both_arms(int n) { if (n) return 1; else return 2; }
int endless(int n) { while (!0) if (n++) return n; }
int every_light(enum light light) { switch (light) { case RED: return 1; case GREEN: return 2; } }
int with_default(int n) { switch (n) { case 0: break; default: return 1; } do return 2; while (0); }
int exits(int n) { if (n) exit(1); else if (n > 1) halt(); else stop(); }
int asserts(void) { assert(!"reached"); }
int dies(void) { die(); }
int gives_up(void) { __builtin_unreachable(); }
static void die(void) { abort(); }
int main(void) {}

/* Signals that a program sends to itself. One that handles none uses the host's `abort`. */

#include <errno.h>
#include <signal.h>
#include <unistd.h>

/* Ends the program as the signal does by default. */
_Noreturn void __weir_die_of(int number);
void __weir_report_assertion(const char *condition, const char *file, unsigned line, const char *function);

#define BIT(number) ((sigset_t)1 << ((number) - 1))
#define UNCATCHABLE (BIT(SIGKILL) | BIT(SIGSTOP))

/* These would stop a process or go unnoticed. Nothing could resume a stopped guest, so it goes on. */
#define HARMLESS \
    (BIT(SIGCHLD) | BIT(SIGCONT) | BIT(SIGSTOP) | BIT(SIGTSTP) | BIT(SIGTTIN) | BIT(SIGTTOU) | BIT(SIGURG) | \
     BIT(SIGWINCH))

static struct sigaction actions[NSIG];
static sigset_t blocked, pending;

static int is_signal(int number) { return number > 0 && number < NSIG; }

static int fail(int error) {
    errno = error;
    return -1;
}

static void deliver(int number) {
    __sighandler_t handler = actions[number].sa_handler;
    if (handler == SIG_DFL && !(HARMLESS & BIT(number))) __weir_die_of(number);
    if (handler == SIG_DFL || handler == SIG_IGN) return;
    if (actions[number].sa_flags & SA_RESETHAND) actions[number].sa_handler = SIG_DFL;
    handler(number);
}

static void deliver_pending(void) {
    while (pending & ~blocked) {
        int number = __builtin_ffsl(pending & ~blocked);
        pending &= ~BIT(number);
        deliver(number);
    }
}

int raise(int number) {
    if (number == 0) return 0;
    if (!is_signal(number)) return fail(EINVAL);
    pending |= BIT(number);
    deliver_pending();
    return 0;
}

int kill(pid_t process, int number) { return process == 0 || process == getpid() ? raise(number) : fail(ESRCH); }

int sigaction(int number, const struct sigaction *action, struct sigaction *old) {
    if (!is_signal(number) || (action && UNCATCHABLE & BIT(number))) return fail(EINVAL);
    struct sigaction previous = actions[number];
    if (action) actions[number] = *action;
    if (old) *old = previous;
    return 0;
}

__sighandler_t signal(int number, __sighandler_t handler) {
    struct sigaction action = {handler};
    return sigaction(number, &action, &action) == 0 ? action.sa_handler : SIG_ERR;
}

int sigprocmask(int how, const sigset_t *set, sigset_t *old) {
    sigset_t previous = blocked;
    if (set && how == SIG_BLOCK) blocked |= *set;
    else if (set && how == SIG_UNBLOCK) blocked &= ~*set;
    else if (set && how == SIG_SETMASK) blocked = *set;
    else if (set) return fail(EINVAL);
    blocked &= ~UNCATCHABLE;
    if (old) *old = previous;
    deliver_pending();
    return 0;
}

static int assign(sigset_t *set, sigset_t members) {
    *set = members;
    return 0;
}

int sigemptyset(sigset_t *set) { return assign(set, 0); }
int sigfillset(sigset_t *set) { return assign(set, -1); }
int sigaddset(sigset_t *set, int number) { return is_signal(number) ? assign(set, *set | BIT(number)) : fail(EINVAL); }
int sigdelset(sigset_t *set, int number) { return is_signal(number) ? assign(set, *set & ~BIT(number)) : fail(EINVAL); }
int sigismember(const sigset_t *set, int number) { return is_signal(number) ? !!(*set & BIT(number)) : fail(EINVAL); }

void abort(void) {
    deliver(SIGABRT);
    __weir_die_of(SIGABRT);
}

void __assert_fail(const char *condition, const char *file, unsigned line, const char *function) {
    __weir_report_assertion(condition, file, line, function);
    abort();
}

/* Signals that a program sends to itself. One that handles none uses the host's `abort`. */

#include <signal.h>
#include <weir/refuse.h>

pid_t getpid(void);
/* Null unless the program uses the timer. */
__attribute__((weak)) int __weir_await_timer(void);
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
/* The signals that were last sent by `kill`. */
static sigset_t killed;
/* A wait ends with `EINTR` if this count changes. */
unsigned __weir_handled_signals;

static int is_signal(int number) { return number > 0 && number < NSIG; }

static int is_ignored(int number) {
    return actions[number].sa_handler == SIG_IGN || (actions[number].sa_handler == SIG_DFL && HARMLESS & BIT(number));
}

static void deliver_pending(void);

/* While a handler runs, its own signal and those of its mask wait. */
static void deliver(int number) {
    struct sigaction action = actions[number];
    sigset_t outer = blocked;
    if (is_ignored(number)) return;
    if (action.sa_handler == SIG_DFL) __weir_die_of(number);
    if (action.sa_flags & SA_RESETHAND) actions[number].sa_handler = SIG_DFL;
    blocked |= (action.sa_mask | (action.sa_flags & SA_NODEFER ? 0 : BIT(number))) & ~UNCATCHABLE;
    /* As on Linux, a signal that is still pending interrupts the handler before that has begun. */
    deliver_pending();
    siginfo_t info = {number, .si_code = killed & BIT(number) ? SI_USER : SI_TKILL, .si_pid = getpid()};
    __weir_handled_signals++;
    if (action.sa_flags & SA_SIGINFO) action.sa_sigaction(number, &info, NULL);
    else action.sa_handler(number);
    blocked = outer;
}

/* Takes the lowest of some pending signals. */
static int take(sigset_t set) {
    int number = __builtin_ffsl(set);
    pending &= ~BIT(number);
    return number;
}

static void deliver_pending(void) {
    while (pending & ~blocked) deliver(take(pending & ~blocked));
}

static int send(int number, int is_by_kill) {
    if (number == 0) return 0;
    if (!is_signal(number)) return __FAIL(EINVAL);
    pending |= BIT(number);
    killed = is_by_kill ? killed | BIT(number) : killed & ~BIT(number);
    deliver_pending();
    return 0;
}

int raise(int number) { return send(number, 0); }

int kill(pid_t process, int number) {
    return process == 0 || process == getpid() || process == -getpid() ? send(number, 1) : __FAIL(ESRCH);
}

int killpg(pid_t group, int number) { return kill(-group, number); }
int pthread_kill(unsigned long thread, int number) { return raise(number) ? EINVAL : 0; }

int sigaction(int number, const struct sigaction *action, struct sigaction *old) {
    if (!is_signal(number) || (action && UNCATCHABLE & BIT(number))) return __FAIL(EINVAL);
    struct sigaction previous = actions[number];
    if (action) actions[number] = *action;
    if (action && is_ignored(number)) pending &= ~BIT(number);
    if (old) *old = previous;
    return 0;
}

__sighandler_t signal(int number, __sighandler_t handler) {
    struct sigaction action = {.sa_handler = handler, .sa_mask = is_signal(number) ? BIT(number) : 0,
                               .sa_flags = SA_RESTART};
    return sigaction(number, &action, &action) == 0 ? action.sa_handler : SIG_ERR;
}

int sigprocmask(int how, const sigset_t *set, sigset_t *old) {
    sigset_t previous = blocked;
    if (set && how == SIG_BLOCK) blocked |= *set;
    else if (set && how == SIG_UNBLOCK) blocked &= ~*set;
    else if (set && how == SIG_SETMASK) blocked = *set;
    else if (set) return __FAIL(EINVAL);
    blocked &= ~UNCATCHABLE;
    if (old) *old = previous;
    deliver_pending();
    return 0;
}

int pthread_sigmask(int how, const sigset_t *set, sigset_t *old) { return sigprocmask(how, set, old) ? EINVAL : 0; }
int sigpending(sigset_t *set) { return *set = pending, 0; }

/* Only the timer can raise a signal while the program waits. */
static int await_timer(void) { return __weir_await_timer && __weir_await_timer(); }

static int suspend(const char *function, const sigset_t *mask) {
    sigset_t outer;
    unsigned handled = __weir_handled_signals;
    sigprocmask(SIG_SETMASK, mask, &outer);
    while (handled == __weir_handled_signals && await_timer()) {}
    int is_interrupted = handled != __weir_handled_signals;
    sigprocmask(SIG_SETMASK, &outer, NULL);
    if (!is_interrupted) __weir_refuse(function, __SIGNAL);
    return __FAIL(is_interrupted ? EINTR : ENOSYS);
}

int sigsuspend(const sigset_t *mask) { return suspend(__func__, mask); }
int pause(void) { return suspend(__func__, NULL); }

int sigwait(const sigset_t *set, int *number) {
    while (!(pending & *set))
        if (!await_timer()) return __REFUSE(__SIGNAL, ENOSYS), ENOSYS;
    return *number = take(pending & *set), 0;
}

/* Only waits are interrupted, and those never start again. */
int siginterrupt(int number, int interrupts) { return is_signal(number) ? 0 : __FAIL(EINVAL); }

/* The stack is only kept to be read back: an overflow is a trap, which no handler sees. */
int sigaltstack(const stack_t *stack, stack_t *old) {
    static stack_t current = {.ss_flags = SS_DISABLE};
    stack_t previous = current;
    if (stack) current = *stack;
    if (old) *old = previous;
    return 0;
}

static int assign(sigset_t *set, sigset_t members) {
    *set = members;
    return 0;
}

int sigemptyset(sigset_t *set) { return assign(set, 0); }
int sigfillset(sigset_t *set) { return assign(set, -1); }

int sigaddset(sigset_t *set, int number) {
    return is_signal(number) ? assign(set, *set | BIT(number)) : __FAIL(EINVAL);
}

int sigdelset(sigset_t *set, int number) {
    return is_signal(number) ? assign(set, *set & ~BIT(number)) : __FAIL(EINVAL);
}

int sigismember(const sigset_t *set, int number) { return is_signal(number) ? !!(*set & BIT(number)) : __FAIL(EINVAL); }

void abort(void) {
    deliver(SIGABRT);
    __weir_die_of(SIGABRT);
}

void __assert_fail(const char *condition, const char *file, unsigned line, const char *function) {
    __weir_report_assertion(condition, file, line, function);
    abort();
}

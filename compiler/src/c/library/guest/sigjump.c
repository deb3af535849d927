/* The mask of signals that `sigsetjmp` saves. */

#include <setjmp.h>
#include <signal.h>

/* Words of the buffer. `setjmp` leaves them as they are, so an unlikely number says that the mask was saved. */
enum { MARK = 2, MASK, SAVED = 0x6d61736b };

struct __jmp_buf *__weir_save_mask(sigjmp_buf buffer, int saves_mask) {
    buffer->__words[MARK] = saves_mask ? SAVED : 0;
    sigprocmask(SIG_BLOCK, 0, (sigset_t *)&buffer->__words[MASK]);
    return buffer;
}

void siglongjmp(sigjmp_buf buffer, int value) {
    if (buffer->__words[MARK] == SAVED) sigprocmask(SIG_SETMASK, (sigset_t *)&buffer->__words[MASK], 0);
    longjmp(buffer, value);
}

#ifndef _SETJMP_H
#define _SETJMP_H 1
typedef struct __jmp_buf { long __words[25]; } jmp_buf[1], sigjmp_buf[1];
int setjmp(jmp_buf), _setjmp(jmp_buf), sigsetjmp(sigjmp_buf, int);
_Noreturn void longjmp(jmp_buf, int), _longjmp(jmp_buf, int), siglongjmp(sigjmp_buf, int);
/* The buffer also keeps the mask of signals, past the words that the jump needs. */
struct __jmp_buf *__weir_save_mask(sigjmp_buf, int);
#define sigsetjmp(buffer, saves_mask) setjmp(__weir_save_mask(buffer, saves_mask))
#endif

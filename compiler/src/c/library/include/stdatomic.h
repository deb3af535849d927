#ifndef _STDATOMIC_H
#define _STDATOMIC_H 1
typedef enum {
    memory_order_relaxed, memory_order_consume, memory_order_acquire,
    memory_order_release, memory_order_acq_rel, memory_order_seq_cst
} memory_order;
typedef _Atomic _Bool atomic_bool;
typedef _Atomic char atomic_char;
typedef _Atomic signed char atomic_schar, atomic_int_least8_t, atomic_int_fast8_t;
typedef _Atomic unsigned char atomic_uchar, atomic_char8_t, atomic_uint_least8_t, atomic_uint_fast8_t;
typedef _Atomic short atomic_short, atomic_int_least16_t;
typedef _Atomic unsigned short atomic_ushort, atomic_char16_t, atomic_uint_least16_t;
typedef _Atomic int atomic_int, atomic_wchar_t, atomic_int_least32_t;
typedef _Atomic unsigned atomic_uint, atomic_char32_t, atomic_uint_least32_t;
typedef _Atomic long atomic_long, atomic_int_least64_t, atomic_intptr_t, atomic_ptrdiff_t, atomic_intmax_t;
typedef _Atomic long atomic_int_fast16_t, atomic_int_fast32_t, atomic_int_fast64_t;
typedef _Atomic unsigned long atomic_ulong, atomic_uint_least64_t, atomic_uintptr_t, atomic_size_t, atomic_uintmax_t;
typedef _Atomic unsigned long atomic_uint_fast16_t, atomic_uint_fast32_t, atomic_uint_fast64_t;
typedef _Atomic long long atomic_llong;
typedef _Atomic unsigned long long atomic_ullong;
typedef _Atomic struct { _Bool __is_set; } atomic_flag;

#define ATOMIC_BOOL_LOCK_FREE 2
#define ATOMIC_CHAR_LOCK_FREE 2
#define ATOMIC_CHAR8_T_LOCK_FREE 2
#define ATOMIC_CHAR16_T_LOCK_FREE 2
#define ATOMIC_CHAR32_T_LOCK_FREE 2
#define ATOMIC_WCHAR_T_LOCK_FREE 2
#define ATOMIC_SHORT_LOCK_FREE 2
#define ATOMIC_INT_LOCK_FREE 2
#define ATOMIC_LONG_LOCK_FREE 2
#define ATOMIC_LLONG_LOCK_FREE 2
#define ATOMIC_POINTER_LOCK_FREE 2
#define ATOMIC_FLAG_INIT {0}
#define ATOMIC_VAR_INIT(value) (value)
#define kill_dependency(value) (value)
#define atomic_is_lock_free(object) __atomic_is_lock_free(sizeof *(object), object)
#define atomic_init(object, ...) atomic_store(object, __VA_ARGS__)

/* The operands are `...`, since a compound literal may bring commas of its own. */
#define atomic_load(...) __atomic_load_n(__VA_ARGS__, memory_order_seq_cst)
#define atomic_load_explicit(...) __atomic_load_n(__VA_ARGS__)
#define atomic_store(...) __atomic_store_n(__VA_ARGS__, memory_order_seq_cst)
#define atomic_store_explicit(...) __atomic_store_n(__VA_ARGS__)
#define atomic_exchange(...) __atomic_exchange_n(__VA_ARGS__, memory_order_seq_cst)
#define atomic_exchange_explicit(...) __atomic_exchange_n(__VA_ARGS__)
#define atomic_fetch_add(...) __atomic_fetch_add(__VA_ARGS__, memory_order_seq_cst)
#define atomic_fetch_add_explicit(...) __atomic_fetch_add(__VA_ARGS__)
#define atomic_fetch_sub(...) __atomic_fetch_sub(__VA_ARGS__, memory_order_seq_cst)
#define atomic_fetch_sub_explicit(...) __atomic_fetch_sub(__VA_ARGS__)
#define atomic_fetch_and(...) __atomic_fetch_and(__VA_ARGS__, memory_order_seq_cst)
#define atomic_fetch_and_explicit(...) __atomic_fetch_and(__VA_ARGS__)
#define atomic_fetch_or(...) __atomic_fetch_or(__VA_ARGS__, memory_order_seq_cst)
#define atomic_fetch_or_explicit(...) __atomic_fetch_or(__VA_ARGS__)
#define atomic_fetch_xor(...) __atomic_fetch_xor(__VA_ARGS__, memory_order_seq_cst)
#define atomic_fetch_xor_explicit(...) __atomic_fetch_xor(__VA_ARGS__)
/* Nothing here depends on the orders, or on whether an exchange is weak. */
#define atomic_compare_exchange_strong(...) __atomic_compare_exchange_n(__VA_ARGS__)
#define atomic_compare_exchange_strong_explicit(...) __atomic_compare_exchange_n(__VA_ARGS__)
#define atomic_compare_exchange_weak(...) __atomic_compare_exchange_n(__VA_ARGS__)
#define atomic_compare_exchange_weak_explicit(...) __atomic_compare_exchange_n(__VA_ARGS__)

static inline void atomic_thread_fence(memory_order __order) {}
static inline void atomic_signal_fence(memory_order __order) {}
static inline _Bool atomic_flag_test_and_set(volatile atomic_flag *__flag) {
    return __atomic_test_and_set(__flag, memory_order_seq_cst);
}
static inline _Bool atomic_flag_test_and_set_explicit(volatile atomic_flag *__flag, memory_order __order) {
    return __atomic_test_and_set(__flag, __order);
}
static inline void atomic_flag_clear(volatile atomic_flag *__flag) {
    __atomic_clear(__flag, memory_order_seq_cst);
}
static inline void atomic_flag_clear_explicit(volatile atomic_flag *__flag, memory_order __order) {
    __atomic_clear(__flag, __order);
}
#endif

version 1
entry @_start
global @catcher size 8 align 8
global @trapped size 200 align 16
global @received size 4 align 4
constant @jump size 8 align 8 [0: @longjmp]
constant @string size 25 align 1 = "level %d after %d steps\n"
constant @string.1 size 5 align 1 = "last"
constant @string.2 size 18 align 1 = "added during exit"
constant @string.3 size 6 align 1 = "first"
constant @string.4 size 3 align 1 = "%d"
constant @string.5 size 8 align 1 = " %d %d\n"
global @on_exit size 8 align 8
global @pending size 8 align 8
global @actions size 1560 align 16
constant @blocked size 8 align 8

function @descend(depth: i32, code: i32) -> i32 {
    var t0: i64, t1: i32, room: i64, t4: i64, t5: i64, t6: i64, t7: i32, t8: i32
    var t11: i32, t12: i32, t13: i64, t14: i64, t15: i64, t16: i64
b0:
    t1 = depth + 1                           !1
    t0 = sext t1                             !1
    room = stack_alloc(t0)                   !2
    t15 = sext depth                         !3
    t13 = room + t15                         !3
    i8[t13] = depth                          !3
    if depth == 0 goto b1 else b2            !4
b1:
    t6 = i64[@catcher]                       !5
    long_jump(t6, code)                      !5
    trap unreachable                         !5
b2:
    t8 = depth + -1                          !6
    t7 = @descend(t8, code)                  !6
    t16 = sext depth                         !6
    t14 = room + t16                         !6
    t11 = i8[t14]                            !6
    t12 = t7 + t11                           !6
    return t12                               !6
}

function @attempt(level: i32) {
    var outer: i64, steps: i32, t0: i32, t1: i32, t2: i64, t3: i64, t4: i64
    slot $here size 200 align 16
    slot $s1 size 16 align 8
b0:
    outer = i64[@catcher]                    !9
    steps = 0                                !10
    i64[@catcher] = $here                    !11
    t0 = set_jump($here)                     !12
    switch t0 [0: b1, 1: b4] else b6         !12
b1:
    steps = steps + 1                        !13
    if level != 0 goto b2 else b3            !14
b2:
    t1 = level - 1                           !15
    @attempt(t1)                             !15
    goto b3                                  !14
b3:
    @descend(50, 0)                          !16
    goto b4                                  !16
b4:
    steps = steps + 1                        !17
    if steps < 1000 goto b5 else b6          !17
b5:
    @descend(50, 1)                          !18
    goto b6                                  !17
b6:
    t2 = sext level                          !19
    i64[$s1] = t2                            !19
    t3 = sext steps                          !19
    i64[($s1 + 8)] = t3                      !19
    @printf(@string, $s1)                    !19
    i64[@catcher] = outer                    !20
    if outer != 0 goto b7 else b8            !20
b7:
    t4 = i64[@catcher]                       !21
    long_jump(t4, 9)                         !21
    trap unreachable                         !21
b8:
    return                                   !8
}

function @leave_sort(a: i64, b: i64) -> i32 {
b0:
    long_jump(@trapped, 3)                   !23
    trap unreachable                         !23
}

function @note(number: i32) {
    var t0: i32, t1: i32
b0:
    t0 = i32[@received]                      !25
    t1 = t0 + number                         !25
    i32[@received] = t1                      !25
    return                                   !24
}

function @note_old_style() {
    var t0: i32, t1: i32
b0:
    t0 = i32[@received]                      !27
    t1 = t0 + 1                              !27
    i32[@received] = t1                      !27
    return                                   !26
}

function @escape(number: i32) {
b0:
    @longjmp(@trapped, number)               !29
    return                                   !28
}

function @last() {
b0:
    @puts(@string.1)                         !31
    return                                   !30
}

function @added() {
b0:
    @puts(@string.2)                         !33
    return                                   !32
}

function @first() {
    var handler: i64, t1: i64
b0:
    @puts(@string.3)                         !35
    handler = @malloc(16)                    !399
    if handler != 0 goto b2 else b1          !400
b1:
    return                                   !34
b2:
    i64[handler] = @added                    !402
    t1 = i64[@on_exit]                       !403
    i64[handler + 8] = t1                    !403
    i64[@on_exit] = handler                  !404
    return                                   !34
}

function @main() -> i32 {
    var t0: i32, t1: i64, t2: i32, t3: i64, t4: i64, t5: i32, t6: i64, t7: i32
    var t8: i64, t9: i32
    slot $numbers size 8 align 4
    slot $s1 size 8 align 8
    slot $s2 size 16 align 8
b0:
    @attempt(2)                              !37
    i32[$numbers] = 2                        !38
    i32[($numbers + 4)] = 1                  !38
    t0 = set_jump(@trapped)                  !39
    if t0 == 0 goto b1 else b2               !39
b1:
    @qsort($numbers)                         !40
    goto b2                                  !39
b2:
    @signal.1(10)                            !41
    @raise(10)                               !41
    @raise(10)                               !41
    t1 = @signal(10, 1)                      !42
    t2 = t1 == @note                         !42
    t3 = sext t2                             !42
    i64[$s1] = t3                            !42
    @printf(@string.4, $s1)                  !42
    @raise(10)                               !43
    @signal.2(2)                             !43
    @raise(2)                                !43
    t4 = @signal.1(9)                        !44
    t5 = t4 == -1                            !44
    t6 = sext t5                             !44
    i64[($s2 + 8)] = t6                      !44
    t7 = i32[@received]                      !44
    t8 = sext t7                             !44
    i64[$s2] = t8                            !44
    @printf(@string.5, $s2)                  !44
    @signal.3(6)                             !45
    t9 = set_jump(@trapped)                  !46
    if t9 == 0 goto b3 else b4               !46
b3:
    @abort()                                 !47
    goto b4                                  !46
b4:
    @atexit()                                !48
    @atexit.1()                              !48
    @exit(0)                                 !49
    return 0                                 !36
}
import @printf(i64, i64) -> i32
import @puts(i64) -> i32

function @qsort(base: i64) {
    slot $s0 size 32 align 8
b0:
    fill_memory($s0, 0, 32)                  !178
    i64[$s0] = 4                             !178
    i64[$s0 + 8] = @leave_sort               !178
    @sort(base, $s0)                         !178
    return                                   !177
}

function @signal(number: i32, handler: i64) -> i64 {
    var t0: i64, t3: i32, t4: i64, t5: i64, t6: i64, t11: i64, t12: i64, t13: i64
    var t14: i64
b0:
    if number > 0 goto b1 else b4            !381
b1:
    if number < 65 goto b2 else b4           !381
b2:
    t3 = number + -1                         !380
    t4 = sext t3                             !380
    t5 = 1 << t4                             !380
    t6 = t5 & 262400                         !380
    if t6 != 0 goto b4 else b3               !380
b3:
    t11 = sext number                        !385
    t12 = t11 * 24                           !385
    t13 = t12 + @actions                     !385
    t0 = i64[t13]                            !385
    i64[t13] = handler                       !387
    i64[t13 + 8] = 0                         !387
    i64[t13 + 16] = 0                        !387
    return t0                                !221
b4:
    t14 = @__errno_location()                !383
    i32[t14] = 22                            !383
    return -1                                !221
}

function @raise(number: i32) -> i32 {
    var t2: i64, t3: i32, t4: i64, t5: i64, t7: i64, t15: i32, t19: i32, t20: i64
    var t21: i64, t22: i64, t23: i64, handler: i64, t24: i64, t25: i64, t26: i64, t30: i64
    var t34: i32, t35: i32, t39: i64
b0:
    if number == 0 goto b1 else b2           !201
b1:
    return 0                                 !202
b2:
    if number > 0 goto b3 else b8            !379
b3:
    if number < 65 goto b4 else b8           !379
b4:
    t2 = i64[@pending]                       !205
    t3 = number + -1                         !205
    t4 = sext t3                             !205
    t5 = 1 << t4                             !205
    t7 = t2 | t5                             !205
    i64[@pending] = t7                       !205
    if t7 != 0 goto b5 else b14              !363
b5:
    t20 = ctz t7                             !364
    t19 = wrap t20                           !364
    t15 = t19 + 1                            !364
    t21 = 1 << t20                           !365
    t22 = not t21                            !365
    t23 = t7 & t22                           !365
    i64[@pending] = t23                      !365
    t24 = sext t15                           !367
    t25 = t24 * 24                           !367
    t26 = t25 + @actions                     !367
    handler = i64[t26]                       !367
    if handler == 0 goto b6 else b9          !368
b6:
    t30 = t21 & 142540800                    !368
    if t30 != 0 goto b13 else b7             !368
b7:
    @__weir_die_of(t15)                      !369
    t7 = i64[@pending]                       !363
    if t7 != 0 goto b5 else b14              !363
b8:
    t39 = @__errno_location()                !377
    i32[t39] = 22                            !377
    return -1                                !204
b9:
    if handler == 1 goto b13 else b10        !370
b10:
    t34 = i32[t26 + 16]                      !372
    t35 = t34 & -2147483648                  !372
    if t35 != 0 goto b11 else b12            !372
b11:
    i64[t26] = 0                             !373
    goto b12                                 !372
b12:
    call handler as (i32) with (t15)         !374
    goto b13                                 !375
b13:
    t7 = i64[@pending]                       !363
    if t7 != 0 goto b5 else b14              !363
b14:
    return 0                                 !207
}

function @abort() {
    var handler: i64, t10: i32, t11: i32
b0:
    handler = i64[@actions + 144]            !354
    if handler == 0 goto b1 else b2          !355
b1:
    @__weir_die_of(6)                        !356
    goto b6                                  !355
b2:
    if handler == 1 goto b6 else b3          !357
b3:
    t10 = i32[@actions + 160]                !359
    t11 = t10 & -2147483648                  !359
    if t11 != 0 goto b4 else b5              !359
b4:
    i64[@actions + 144] = 0                  !360
    goto b5                                  !359
b5:
    call handler as (i32) with (6)           !361
    goto b6                                  !362
b6:
    @__weir_die_of(6)                        !252
    return                                   !250
}

function @exit(status: i32) {
    var t0: i64, t1: i64, t2: i64
b0:
    t0 = i64[@on_exit]                       !349
    if t0 != 0 goto b1 else b2               !349
b1:
    t1 = i64[t0 + 8]                         !351
    i64[@on_exit] = t1                       !351
    t2 = i64[t0]                             !352
    call t2 as () with ()                    !352
    t0 = i64[@on_exit]                       !349
    if t0 != 0 goto b1 else b2               !349
b2:
    @fflush(0)                               !75
    @_Exit(status)                           !76
    return                                   !73
}

function @longjmp(buffer: i64, value: i32) {
b0:
    long_jump(buffer, value)                 !51
    trap unreachable                         !51
}

function @sort(base: i64, order: i64) {
    var needed: i64, spare: i64, t2: i64, t3: i64, size: i64, next: i64, at: i64, t12: i32
    var t13: i64, t17: i64, t18: i64, i: i64, kept: i32, t21: i64, t23: i32, t24: i64
    var t25: i64, t26: i64, t27: i64, t28: i64, t29: i64, kept.1: i32, t32: i32, kept.2: i32
    var t35: i32, kept.3: i32, t40: i32, kept.4: i32, t45: i32, t48: i64, t50: i64, t60: i64
    var t61: i64, t62: i64, t63: i64
    slot $small size 512 align 16
b0:
    needed = i64[order]                      !166
    if needed leu 512 goto b1 else b5        !167
b1:
    spare = $small                           !167
    goto b2                                  !167
b2:
    t2 = i64[order + 8]                      !170
    if t2 != 0 goto b3 else b23              !170
b3:
    t3 = i64[order]                          !170
    if t3 == 4 goto b4 else b20              !170
b4:
    @sort_4(base, 2, spare, t2)              !171
    goto b24                                 !170
b5:
    spare = @malloc(needed)                  !167
    if spare != 0 goto b2 else b6            !168
b6:
    size = i64[order]                        !329
    t27 = size << 1                          !335
    t28 = base + t27                         !335
    next = base + size                       !334
    t25 = next                               !334
    if next ltu t28 goto b7 else b24         !335
b7:
    at = next                                !336
    if next geu t25 goto b8 else b19         !337
b8:
    t13 = i64[order + 8]                     !337
    if t13 != 0 goto b9 else b10             !337
b9:
    t26 = at - size                          !337
    t12 = call t13 as (i64, i64) -> i32 with (t26, at) !337
    goto b11                                 !337
b10:
    t26 = at - size                          !337
    t17 = i64[order + 24]                    !337
    t18 = i64[order + 16]                    !337
    t12 = call t18 as (i64, i64, i64) -> i32 with (t26, at, t17) !337
    goto b11                                 !337
b11:
    if t12 > 0 goto b12 else b19             !337
b12:
    i = 0                                    !340
    if size != 0 goto b13 else b18           !341
b13:
    t29 = size + -3                          !341
    if t29 ltu size goto b14 else b17        !341
b14:
    if size != 3 goto b15 else b17           !341
b15:
    t48 = t26 + i                            !342
    kept.1 = i8[t48]                         !342
    t50 = at + i                             !343
    t32 = i8[t50]                            !343
    i8[t48] = t32                            !343
    i8[t50] = kept.1                         !344
    kept.2 = i8[t48 + 1]                     !342
    t35 = i8[t50 + 1]                        !343
    i8[t48 + 1] = t35                        !343
    i8[t50 + 1] = kept.2                     !344
    kept.3 = i8[t48 + 2]                     !342
    t40 = i8[t50 + 2]                        !343
    i8[t48 + 2] = t40                        !343
    i8[t50 + 2] = kept.3                     !344
    kept.4 = i8[t48 + 3]                     !342
    t45 = i8[t50 + 3]                        !343
    i8[t48 + 3] = t45                        !343
    i8[t50 + 3] = kept.4                     !344
    i = i + 4                                !345
    if i ltu t29 goto b15 else b16           !341
b16:
    if i ltu size goto b17 else b18          !341
b17:
    t60 = t26 + i                            !342
    kept = i8[t60]                           !342
    t62 = at + i                             !343
    t23 = i8[t62]                            !343
    t61 = t26 + i                            !343
    i8[t61] = t23                            !343
    t63 = at + i                             !344
    i8[t63] = kept                           !344
    i = i + 1                                !345
    if i ltu size goto b17 else b18          !341
b18:
    at = t26                                 !339
    if t26 geu t25 goto b8 else b19          !337
b19:
    next = next + size                       !347
    if next ltu t28 goto b7 else b24         !335
b20:
    if t2 != 0 goto b21 else b23             !172
b21:
    if t3 == 8 goto b22 else b23             !172
b22:
    @sort_8(base, 2, spare, t2)              !173
    goto b24                                 !172
b23:
    @sort_any(base, 2, spare, order)         !174
    goto b24                                 !172
b24:
    if spare != $small goto b25 else b26     !175
b25:
    @free(spare)                             !176
    return                                   !163
b26:
    return                                   !163
}
import @__weir_die_of(i32)
import @fflush(i64) -> i32
import @_Exit(i32)
import @malloc(i64) -> i64

function @sort_4(out: i64, count: i64, left: i64, order: i64) {
    var spare: i64, half: i64, right: i64, t0: i64, end: i64, t1: i64, t2: i64, left_end: i64
    var t5: i32, t6: i32, t7: i32, t8: i64
b0:
    half = count shru 1                      !81
    t0 = half << 2                           !82
    right = out + t0                         !82
    t1 = count << 2                          !83
    end = out + t1                           !83
    if half gtu 1 goto b1 else b2            !84
b1:
    @sort_4(out, half, left, order)          !85
    goto b2                                  !84
b2:
    if count gtu 2 goto b3 else b4           !86
b3:
    t2 = count - half                        !87
    @sort_4(right, t2, left, order)          !87
    goto b4                                  !86
b4:
    copy_memory(left, out, t0)               !88
    left_end = left + t0                     !89
    goto b5                                  !90
b5:
    t5 = call order as (i64, i64) -> i32 with (left, right) !91
    if t5 <= 0 goto b6 else b8               !91
b6:
    t6 = i32[left]                           !92
    i32[out] = t6                            !92
    out = out + 4                            !93
    left = left + 4                          !94
    if left == left_end goto b7 else b5      !94
b7:
    return                                   !95
b8:
    t7 = i32[right]                          !96
    i32[out] = t7                            !96
    out = out + 4                            !97
    right = right + 4                        !98
    if right == end goto b9 else b5          !98
b9:
    t8 = left_end - left                     !100
    copy_memory(out, left, t8)               !100
    return                                   !80
}

function @sort_8(out: i64, count: i64, left: i64, order: i64) {
    var spare: i64, half: i64, right: i64, t0: i64, end: i64, t1: i64, t2: i64, left_end: i64
    var t5: i32, t6: i64, t7: i64, t8: i64
b0:
    half = count shru 1                      !102
    t0 = half << 3                           !103
    right = out + t0                         !103
    t1 = count << 3                          !104
    end = out + t1                           !104
    if half gtu 1 goto b1 else b2            !105
b1:
    @sort_8(out, half, left, order)          !106
    goto b2                                  !105
b2:
    if count gtu 2 goto b3 else b4           !107
b3:
    t2 = count - half                        !108
    @sort_8(right, t2, left, order)          !108
    goto b4                                  !107
b4:
    copy_memory(left, out, t0)               !109
    left_end = left + t0                     !110
    goto b5                                  !111
b5:
    t5 = call order as (i64, i64) -> i32 with (left, right) !112
    if t5 <= 0 goto b6 else b8               !112
b6:
    t6 = i64[left]                           !113
    i64[out] = t6                            !113
    out = out + 8                            !114
    left = left + 8                          !115
    if left == left_end goto b7 else b5      !115
b7:
    return                                   !116
b8:
    t7 = i64[right]                          !117
    i64[out] = t7                            !117
    out = out + 8                            !118
    right = right + 8                        !119
    if right == end goto b9 else b5          !119
b9:
    t8 = left_end - left                     !121
    copy_memory(out, left, t8)               !121
    return                                   !101
}

function @sort_any(out: i64, count: i64, left: i64, order: i64) {
    var spare: i64, half: i64, right: i64, t1: i64, end: i64, t2: i64, t3: i64, t4: i64
    var left_end: i64, t7: i32, t8: i64, t10: i64, t11: i64, t12: i64, t14: i64, t15: i64
    var t17: i64, t18: i64
b0:
    half = count shru 1                      !123
    t2 = i64[order]                          !124
    t1 = half * t2                           !124
    right = out + t1                         !124
    t3 = count * t2                          !125
    end = out + t3                           !125
    if half gtu 1 goto b1 else b2            !126
b1:
    @sort_any(out, half, left, order)        !127
    goto b2                                  !126
b2:
    if count gtu 2 goto b3 else b4           !128
b3:
    t4 = count - half                        !129
    @sort_any(right, t4, left, order)        !129
    goto b4                                  !128
b4:
    copy_memory(left, out, t1)               !130
    left_end = left + t1                     !131
    goto b5                                  !132
b5:
    t8 = i64[order + 8]                      !133
    if t8 != 0 goto b6 else b7               !133
b6:
    t7 = call t8 as (i64, i64) -> i32 with (left, right) !133
    goto b8                                  !133
b7:
    t10 = i64[order + 24]                    !133
    t11 = i64[order + 16]                    !133
    t7 = call t11 as (i64, i64, i64) -> i32 with (left, right, t10) !133
    goto b8                                  !133
b8:
    if t7 <= 0 goto b9 else b11              !133
b9:
    t12 = i64[order]                         !134
    copy_memory(out, left, t12)              !134
    t14 = i64[order]                         !135
    out = out + t14                          !135
    left = left + t14                        !136
    if left == left_end goto b10 else b5     !136
b10:
    return                                   !137
b11:
    t15 = i64[order]                         !138
    copy_memory(out, right, t15)             !138
    t17 = i64[order]                         !139
    out = out + t17                          !139
    right = right + t17                      !140
    if right == end goto b12 else b5         !140
b12:
    t18 = left_end - left                    !142
    copy_memory(out, left, t18)              !142
    return                                   !122
}
import @free(i64)
pure import @__errno_location() -> i64

export function @_start(t0: i32, t1: i64, t2: i64) -> i32 {
    var t3: i32, t4: i64, t5: i64, t6: i64
b0:
    t3 = @main()                             !39
    t4 = i64[@on_exit]                       !408
    if t4 != 0 goto b1 else b2               !408
b1:
    t5 = i64[t4 + 8]                         !410
    i64[@on_exit] = t5                       !410
    t6 = i64[t4]                             !411
    call t6 as () with ()                    !411
    t4 = i64[@on_exit]                       !408
    if t4 != 0 goto b1 else b2               !408
b2:
    @fflush(0)                               !406
    @_Exit(t3)                               !413
    return t3                                !39
}

function @atexit() -> i32 {
    var handler: i64, t1: i64
b0:
    handler = @malloc(16)                    !277
    if handler != 0 goto b2 else b1          !278
b1:
    return -1                                !70
b2:
    i64[handler] = @last                     !280
    t1 = i64[@on_exit]                       !281
    i64[handler + 8] = t1                    !281
    i64[@on_exit] = handler                  !282
    return 0                                 !70
}

function @atexit.1() -> i32 {
    var handler: i64, t1: i64
b0:
    handler = @malloc(16)                    !263
    if handler != 0 goto b2 else b1          !264
b1:
    return -1                                !70
b2:
    i64[handler] = @first                    !266
    t1 = i64[@on_exit]                       !267
    i64[handler + 8] = t1                    !267
    i64[@on_exit] = handler                  !268
    return 0                                 !70
}

function @signal.1(number: i32) -> i64 {
    var t0: i64, t3: i32, t4: i64, t5: i64, t6: i64, t11: i64, t12: i64, t13: i64
    var t14: i64
b0:
    if number > 0 goto b1 else b4            !319
b1:
    if number < 65 goto b2 else b4           !319
b2:
    t3 = number + -1                         !318
    t4 = sext t3                             !318
    t5 = 1 << t4                             !318
    t6 = t5 & 262400                         !318
    if t6 != 0 goto b4 else b3               !318
b3:
    t11 = sext number                        !323
    t12 = t11 * 24                           !323
    t13 = t12 + @actions                     !323
    t0 = i64[t13]                            !323
    i64[t13] = @note                         !325
    i64[t13 + 8] = 0                         !325
    i64[t13 + 16] = 0                        !325
    return t0                                !221
b4:
    t14 = @__errno_location()                !321
    i32[t14] = 22                            !321
    return -1                                !221
}

function @signal.2(number: i32) -> i64 {
    var t0: i64, t3: i32, t4: i64, t5: i64, t6: i64, t11: i64, t12: i64, t13: i64
    var t14: i64
b0:
    if number > 0 goto b1 else b4            !308
b1:
    if number < 65 goto b2 else b4           !308
b2:
    t3 = number + -1                         !307
    t4 = sext t3                             !307
    t5 = 1 << t4                             !307
    t6 = t5 & 262400                         !307
    if t6 != 0 goto b4 else b3               !307
b3:
    t11 = sext number                        !312
    t12 = t11 * 24                           !312
    t13 = t12 + @actions                     !312
    t0 = i64[t13]                            !312
    i64[t13] = @note_old_style               !314
    i64[t13 + 8] = 0                         !314
    i64[t13 + 16] = 0                        !314
    return t0                                !221
b4:
    t14 = @__errno_location()                !310
    i32[t14] = 22                            !310
    return -1                                !221
}

function @signal.3(number: i32) -> i64 {
    var t0: i64, t3: i32, t4: i64, t5: i64, t6: i64, t11: i64, t12: i64, t13: i64
    var t14: i64
b0:
    if number > 0 goto b1 else b4            !297
b1:
    if number < 65 goto b2 else b4           !297
b2:
    t3 = number + -1                         !296
    t4 = sext t3                             !296
    t5 = 1 << t4                             !296
    t6 = t5 & 262400                         !296
    if t6 != 0 goto b4 else b3               !296
b3:
    t11 = sext number                        !301
    t12 = t11 * 24                           !301
    t13 = t12 + @actions                     !301
    t0 = i64[t13]                            !301
    i64[t13] = @escape                       !303
    i64[t13 + 8] = 0                         !303
    i64[t13 + 16] = 0                        !303
    return t0                                !221
b4:
    t14 = @__errno_location()                !299
    i32[t14] = 22                            !299
    return -1                                !221
}

file 0 "jumps.c"
file 1 "<library>/longjmp.c"
file 2 "<library>/atexit.c"
file 3 "<library>/qsort.c"
file 4 "<library>/signal.c"
!0 = head 0:10:1 bytes 243 282
!1 = simple 0:11:10 bytes 294 309
!2 = simple 0:11:10 bytes 294 298
!3 = simple 0:12:5 bytes 315 335
!4 = test 0:13:9 bytes 344 354
!5 = simple 0:13:21 bytes 356 380
!6 = jump 0:14:5 bytes 385 431
!7 = simple 0:11:10 bytes 294 298
!8 = head 0:17:1 bytes 435 465
!9 = simple 0:18:19 bytes 486 502
!10 = simple 0:19:18 bytes 521 530
!11 = simple 0:20:5 bytes 536 552
!12 = test 0:21:13 bytes 565 577
!13 = simple 0:23:9 bytes 601 609
!14 = test 0:24:13 bytes 622 627
!15 = simple 0:24:20 bytes 629 648
!16 = simple 0:25:9 bytes 657 672
!17 = test 0:27:13 bytes 697 711
!18 = simple 0:27:29 bytes 713 728
!19 = simple 0:29:9 bytes 750 800
!20 = test 0:31:9 bytes 815 832
!21 = simple 0:31:28 bytes 834 855
!22 = head 0:34:1 bytes 859 910
!23 = simple 0:34:55 bytes 913 933
!24 = head 0:35:1 bytes 936 964
!25 = simple 0:35:32 bytes 967 986
!26 = head 0:36:1 bytes 989 1017
!27 = simple 0:36:32 bytes 1020 1031
!28 = head 0:38:1 bytes 1079 1109
!29 = simple 0:38:34 bytes 1112 1134
!30 = head 0:39:1 bytes 1137 1159
!31 = simple 0:39:26 bytes 1162 1175
!32 = head 0:40:1 bytes 1178 1201
!33 = simple 0:40:27 bytes 1204 1230
!34 = head 0:41:1 bytes 1233 1256
!35 = simple 0:41:27 bytes 1259 1288
!36 = head 0:43:1 bytes 1292 1306
!37 = simple 0:44:5 bytes 1313 1324
!38 = simple 0:45:9 bytes 1333 1351
!39 = test 0:46:9 bytes 1361 1381
!40 = simple 0:46:31 bytes 1383 1430
!41 = simple 0:47:5 bytes 1435 1489
!42 = simple 0:48:5 bytes 1494 1541
!43 = simple 0:49:5 bytes 1546 1608
!44 = simple 0:50:5 bytes 1613 1676
!45 = simple 0:51:5 bytes 1681 1705
!46 = test 0:52:9 bytes 1714 1734
!47 = simple 0:52:31 bytes 1736 1744
!48 = simple 0:53:5 bytes 1749 1777
!49 = simple 0:54:5 bytes 1782 1790
!50 = head 1:3:1 bytes 92 129
!51 = simple 1:3:41 bytes 132 165
!52 = head 1:4:1 bytes 168 206
!53 = simple 1:4:42 bytes 209 242
!54 = head 1:5:1 bytes 245 285
!55 = simple 1:5:44 bytes 288 321
!56 = head 2:14:1 bytes 297 358
!57 = simple 2:15:20 bytes 380 414
!58 = test 2:16:9 bytes 424 432
!59 = jump 2:16:19 bytes 434 444
!60 = simple 2:17:5 bytes 449 478
!61 = simple 2:18:5 bytes 483 508
!62 = simple 2:19:5 bytes 513 529
!63 = jump 2:20:5 bytes 534 543
!64 = head 2:24:1 bytes 625 663
!65 = test 2:25:12 bytes 677 682
!66 = simple 2:26:24 bytes 709 724
!67 = simple 2:27:9 bytes 734 758
!68 = simple 2:28:9 bytes 767 786
!69 = head 2:32:1 bytes 796 830
!70 = jump 2:32:38 bytes 833 864
!71 = head 2:33:1 bytes 867 908
!72 = jump 2:33:45 bytes 911 948
!73 = head 2:35:1 bytes 952 973
!74 = simple 2:36:5 bytes 980 994
!75 = simple 2:37:5 bytes 999 1009
!76 = simple 2:38:5 bytes 1014 1028
!77 = head 2:41:1 bytes 1032 1059
!78 = simple 2:42:5 bytes 1066 1086
!79 = simple 2:43:5 bytes 1091 1105
!80 = head 3:47:1 bytes 1958 2005
!81 = simple 3:47:1 bytes 1958 2005
!82 = simple 3:47:1 bytes 1958 2005
!83 = simple 3:47:1 bytes 1958 2005
!84 = test 3:47:1 bytes 1958 2005
!85 = simple 3:47:12 bytes 1969 2005
!86 = test 3:47:1 bytes 1958 2005
!87 = simple 3:47:12 bytes 1969 2005
!88 = simple 3:47:1 bytes 1958 2005
!89 = simple 3:47:1 bytes 1958 2005
!90 = test 3:47:1 bytes 1958 2005
!91 = test 3:47:31 bytes 1988 2005
!92 = simple 3:47:41 bytes 1998 2005
!93 = simple 3:47:1 bytes 1958 2005
!94 = test 3:47:1 bytes 1958 2005
!95 = jump 3:47:1 bytes 1958 2005
!96 = simple 3:47:41 bytes 1998 2005
!97 = simple 3:47:1 bytes 1958 2005
!98 = test 3:47:1 bytes 1958 2005
!99 = jump 3:47:1 bytes 1958 2005
!100 = simple 3:47:1 bytes 1958 2005
!101 = head 3:48:1 bytes 2006 2053
!102 = simple 3:48:1 bytes 2006 2053
!103 = simple 3:48:1 bytes 2006 2053
!104 = simple 3:48:1 bytes 2006 2053
!105 = test 3:48:1 bytes 2006 2053
!106 = simple 3:48:12 bytes 2017 2053
!107 = test 3:48:1 bytes 2006 2053
!108 = simple 3:48:12 bytes 2017 2053
!109 = simple 3:48:1 bytes 2006 2053
!110 = simple 3:48:1 bytes 2006 2053
!111 = test 3:48:1 bytes 2006 2053
!112 = test 3:48:31 bytes 2036 2053
!113 = simple 3:48:41 bytes 2046 2053
!114 = simple 3:48:1 bytes 2006 2053
!115 = test 3:48:1 bytes 2006 2053
!116 = jump 3:48:1 bytes 2006 2053
!117 = simple 3:48:41 bytes 2046 2053
!118 = simple 3:48:1 bytes 2006 2053
!119 = test 3:48:1 bytes 2006 2053
!120 = jump 3:48:1 bytes 2006 2053
!121 = simple 3:48:1 bytes 2006 2053
!122 = head 3:49:1 bytes 2054 2129
!123 = simple 3:49:1 bytes 2054 2129
!124 = simple 3:49:1 bytes 2054 2129
!125 = simple 3:49:1 bytes 2054 2129
!126 = test 3:49:1 bytes 2054 2129
!127 = simple 3:49:12 bytes 2065 2129
!128 = test 3:49:1 bytes 2054 2129
!129 = simple 3:49:12 bytes 2065 2129
!130 = simple 3:49:1 bytes 2054 2129
!131 = simple 3:49:1 bytes 2054 2129
!132 = test 3:49:1 bytes 2054 2129
!133 = test 3:49:44 bytes 2097 2129
!134 = simple 3:49:67 bytes 2120 2129
!135 = simple 3:49:1 bytes 2054 2129
!136 = test 3:49:1 bytes 2054 2129
!137 = jump 3:49:1 bytes 2054 2129
!138 = simple 3:49:67 bytes 2120 2129
!139 = simple 3:49:1 bytes 2054 2129
!140 = test 3:49:1 bytes 2054 2129
!141 = jump 3:49:1 bytes 2054 2129
!142 = simple 3:49:1 bytes 2054 2129
!143 = head 3:51:1 bytes 2131 2178
!144 = simple 3:52:17 bytes 2197 2202
!145 = test 3:52:24 bytes 2204 2212
!146 = simple 3:53:14 bytes 2234 2245
!147 = simple 3:54:9 bytes 2255 2267
!148 = simple 3:55:9 bytes 2276 2288
!149 = simple 3:52:34 bytes 2214 2217
!150 = head 3:60:1 bytes 2359 2437
!151 = simple 3:61:12 bytes 2451 2469
!152 = simple 3:62:17 bytes 2487 2498
!153 = test 3:62:30 bytes 2500 2507
!154 = simple 3:63:9 bytes 2520 2538
!155 = simple 3:64:16 bytes 2554 2573
!156 = simple 3:65:19 bytes 2593 2614
!157 = test 3:65:42 bytes 2616 2642
!158 = simple 3:66:23 bytes 2680 2690
!159 = test 3:66:35 bytes 2692 2744
!160 = simple 3:67:17 bytes 2776 2804
!161 = simple 3:66:89 bytes 2746 2758
!162 = simple 3:65:70 bytes 2644 2656
!163 = head 3:71:1 bytes 2814 2883
!164 = test 3:72:9 bytes 2894 2903
!165 = jump 3:72:20 bytes 2905 2912
!166 = simple 3:74:12 bytes 2958 2990
!167 = simple 3:75:10 bytes 3001 3057
!168 = test 3:76:9 bytes 3067 3073
!169 = simple 3:76:17 bytes 3075 3109
!170 = test 3:77:14 bytes 3123 3157
!171 = simple 3:77:50 bytes 3159 3202
!172 = test 3:78:14 bytes 3216 3250
!173 = simple 3:78:50 bytes 3252 3295
!174 = simple 3:79:10 bytes 3305 3341
!175 = test 3:80:9 bytes 3350 3364
!176 = simple 3:80:25 bytes 3366 3378
!177 = head 3:83:1 bytes 3382 3449
!178 = simple 3:84:5 bytes 3456 3506
!179 = head 3:87:1 bytes 3510 3598
!180 = simple 3:88:5 bytes 3605 3667
!181 = head 4:22:1 bytes 790 822
!182 = jump 4:22:36 bytes 825 860
!183 = head 4:24:1 bytes 864 890
!184 = simple 4:25:5 bytes 897 911
!185 = jump 4:26:5 bytes 916 926
!186 = head 4:29:1 bytes 930 961
!187 = simple 4:30:20 bytes 983 1019
!188 = test 4:31:9 bytes 1029 1076
!189 = simple 4:31:58 bytes 1078 1100
!190 = test 4:32:9 bytes 1109 1149
!191 = jump 4:32:51 bytes 1151 1158
!192 = test 4:33:9 bytes 1167 1206
!193 = simple 4:33:50 bytes 1208 1245
!194 = simple 4:34:5 bytes 1250 1266
!195 = head 4:37:1 bytes 1270 1303
!196 = test 4:38:12 bytes 1317 1335
!197 = simple 4:39:13 bytes 1351 1394
!198 = simple 4:40:9 bytes 1404 1428
!199 = simple 4:41:9 bytes 1437 1453
!200 = head 4:45:1 bytes 1463 1484
!201 = test 4:46:9 bytes 1495 1506
!202 = jump 4:46:22 bytes 1508 1517
!203 = test 4:47:9 bytes 1526 1544
!204 = jump 4:47:29 bytes 1546 1566
!205 = simple 4:48:5 bytes 1571 1594
!206 = simple 4:49:5 bytes 1599 1617
!207 = jump 4:50:5 bytes 1622 1631
!208 = head 4:53:1 bytes 1635 1670
!209 = jump 4:53:39 bytes 1673 1746
!210 = head 4:55:1 bytes 1750 1830
!211 = test 4:56:9 bytes 1841 1900
!212 = jump 4:56:70 bytes 1902 1922
!213 = simple 4:57:22 bytes 1944 1970
!214 = test 4:58:9 bytes 1980 1986
!215 = simple 4:58:17 bytes 1988 2014
!216 = test 4:59:9 bytes 2023 2026
!217 = simple 4:59:14 bytes 2028 2044
!218 = jump 4:60:5 bytes 2049 2058
!219 = head 4:63:1 bytes 2062 2119
!220 = simple 4:64:22 bytes 2143 2161
!221 = jump 4:65:5 bytes 2167 2245
!222 = head 4:68:1 bytes 2249 2309
!223 = simple 4:69:14 bytes 2325 2343
!224 = test 4:70:9 bytes 2353 2376
!225 = simple 4:70:34 bytes 2378 2394
!226 = test 4:71:14 bytes 2408 2433
!227 = simple 4:71:41 bytes 2435 2452
!228 = test 4:72:14 bytes 2466 2491
!229 = simple 4:72:41 bytes 2493 2508
!230 = test 4:73:14 bytes 2522 2525
!231 = jump 4:73:19 bytes 2527 2547
!232 = simple 4:74:5 bytes 2552 2576
!233 = test 4:75:9 bytes 2585 2588
!234 = simple 4:75:14 bytes 2590 2606
!235 = simple 4:76:5 bytes 2611 2629
!236 = jump 4:77:5 bytes 2634 2643
!237 = head 4:80:1 bytes 2647 2697
!238 = simple 4:81:5 bytes 2704 2719
!239 = jump 4:82:5 bytes 2724 2733
!240 = head 4:85:1 bytes 2737 2767
!241 = jump 4:85:34 bytes 2770 2792
!242 = head 4:86:1 bytes 2795 2824
!243 = jump 4:86:33 bytes 2827 2850
!244 = head 4:87:1 bytes 2853 2893
!245 = jump 4:87:44 bytes 2896 2970
!246 = head 4:88:1 bytes 2973 3013
!247 = jump 4:88:44 bytes 3016 3091
!248 = head 4:89:1 bytes 3094 3142
!249 = jump 4:89:52 bytes 3145 3210
!250 = head 4:91:1 bytes 3214 3230
!251 = simple 4:92:5 bytes 3237 3254
!252 = simple 4:93:5 bytes 3259 3282
!253 = head 4:96:1 bytes 3286 3382
!254 = simple 4:97:5 bytes 3389 3446
!255 = simple 4:98:5 bytes 3451 3459
!256 = simple 3:52:17 bytes 2197 2202 from "swap" at !160
!257 = test 3:52:24 bytes 2204 2212 from "swap" at !160
!258 = simple 3:53:14 bytes 2234 2245 from "swap" at !160
!259 = simple 3:54:9 bytes 2255 2267 from "swap" at !160
!260 = simple 3:55:9 bytes 2276 2288 from "swap" at !160
!261 = simple 3:52:34 bytes 2214 2217 from "swap" at !160
!262 = head 3:51:1 bytes 2131 2178 from "swap" at !160
!263 = simple 2:15:20 bytes 380 414 from "add" at !70
!264 = test 2:16:9 bytes 424 432 from "add" at !70
!265 = jump 2:16:19 bytes 434 444 from "add" at !70
!266 = simple 2:17:5 bytes 449 478 from "add" at !70
!267 = simple 2:18:5 bytes 483 508 from "add" at !70
!268 = simple 2:19:5 bytes 513 529 from "add" at !70
!269 = jump 2:20:5 bytes 534 543 from "add" at !70
!270 = simple 2:15:20 bytes 380 414 from "add" at !70
!271 = test 2:16:9 bytes 424 432 from "add" at !70
!272 = jump 2:16:19 bytes 434 444 from "add" at !70
!273 = simple 2:17:5 bytes 449 478 from "add" at !70
!274 = simple 2:18:5 bytes 483 508 from "add" at !70
!275 = simple 2:19:5 bytes 513 529 from "add" at !70
!276 = jump 2:20:5 bytes 534 543 from "add" at !70
!277 = simple 2:15:20 bytes 380 414 from "add" at !70
!278 = test 2:16:9 bytes 424 432 from "add" at !70
!279 = jump 2:16:19 bytes 434 444 from "add" at !70
!280 = simple 2:17:5 bytes 449 478 from "add" at !70
!281 = simple 2:18:5 bytes 483 508 from "add" at !70
!282 = simple 2:19:5 bytes 513 529 from "add" at !70
!283 = jump 2:20:5 bytes 534 543 from "add" at !70
!284 = simple 4:30:20 bytes 983 1019 from "deliver" at !199
!285 = test 4:31:9 bytes 1029 1076 from "deliver" at !199
!286 = simple 4:31:58 bytes 1078 1100 from "deliver" at !199
!287 = test 4:32:9 bytes 1109 1149 from "deliver" at !199
!288 = jump 4:32:51 bytes 1151 1158 from "deliver" at !199
!289 = test 4:33:9 bytes 1167 1206 from "deliver" at !199
!290 = simple 4:33:50 bytes 1208 1245 from "deliver" at !199
!291 = simple 4:34:5 bytes 1250 1266 from "deliver" at !199
!292 = head 4:29:1 bytes 930 961 from "deliver" at !199
!293 = simple 4:25:5 bytes 897 911 from "fail" at !212
!294 = jump 4:26:5 bytes 916 926 from "fail" at !212
!295 = jump 4:22:36 bytes 825 860 from "is_signal" at !211
!296 = test 4:56:9 bytes 1841 1900 from "sigaction" at !221
!297 = jump 4:22:36 bytes 825 860 from "is_signal" at !296
!298 = jump 4:56:70 bytes 1902 1922 from "sigaction" at !221
!299 = simple 4:25:5 bytes 897 911 from "fail" at !298
!300 = jump 4:26:5 bytes 916 926 from "fail" at !298
!301 = simple 4:57:22 bytes 1944 1970 from "sigaction" at !221
!302 = test 4:58:9 bytes 1980 1986 from "sigaction" at !221
!303 = simple 4:58:17 bytes 1988 2014 from "sigaction" at !221
!304 = test 4:59:9 bytes 2023 2026 from "sigaction" at !221
!305 = simple 4:59:14 bytes 2028 2044 from "sigaction" at !221
!306 = jump 4:60:5 bytes 2049 2058 from "sigaction" at !221
!307 = test 4:56:9 bytes 1841 1900 from "sigaction" at !221
!308 = jump 4:22:36 bytes 825 860 from "is_signal" at !307
!309 = jump 4:56:70 bytes 1902 1922 from "sigaction" at !221
!310 = simple 4:25:5 bytes 897 911 from "fail" at !309
!311 = jump 4:26:5 bytes 916 926 from "fail" at !309
!312 = simple 4:57:22 bytes 1944 1970 from "sigaction" at !221
!313 = test 4:58:9 bytes 1980 1986 from "sigaction" at !221
!314 = simple 4:58:17 bytes 1988 2014 from "sigaction" at !221
!315 = test 4:59:9 bytes 2023 2026 from "sigaction" at !221
!316 = simple 4:59:14 bytes 2028 2044 from "sigaction" at !221
!317 = jump 4:60:5 bytes 2049 2058 from "sigaction" at !221
!318 = test 4:56:9 bytes 1841 1900 from "sigaction" at !221
!319 = jump 4:22:36 bytes 825 860 from "is_signal" at !318
!320 = jump 4:56:70 bytes 1902 1922 from "sigaction" at !221
!321 = simple 4:25:5 bytes 897 911 from "fail" at !320
!322 = jump 4:26:5 bytes 916 926 from "fail" at !320
!323 = simple 4:57:22 bytes 1944 1970 from "sigaction" at !221
!324 = test 4:58:9 bytes 1980 1986 from "sigaction" at !221
!325 = simple 4:58:17 bytes 1988 2014 from "sigaction" at !221
!326 = test 4:59:9 bytes 2023 2026 from "sigaction" at !221
!327 = simple 4:59:14 bytes 2028 2044 from "sigaction" at !221
!328 = jump 4:60:5 bytes 2049 2058 from "sigaction" at !221
!329 = simple 3:61:12 bytes 2451 2469 from "sort_in_place" at !169
!330 = simple 3:62:17 bytes 2487 2498 from "sort_in_place" at !169
!331 = test 3:62:30 bytes 2500 2507 from "sort_in_place" at !169
!332 = simple 3:63:9 bytes 2520 2538 from "sort_in_place" at !169
!333 = simple 3:64:16 bytes 2554 2573 from "sort_in_place" at !169
!334 = simple 3:65:19 bytes 2593 2614 from "sort_in_place" at !169
!335 = test 3:65:42 bytes 2616 2642 from "sort_in_place" at !169
!336 = simple 3:66:23 bytes 2680 2690 from "sort_in_place" at !169
!337 = test 3:66:35 bytes 2692 2744 from "sort_in_place" at !169
!338 = simple 3:67:17 bytes 2776 2804 from "sort_in_place" at !169
!339 = simple 3:66:89 bytes 2746 2758 from "sort_in_place" at !169
!340 = simple 3:52:17 bytes 2197 2202 from "swap" at !338
!341 = test 3:52:24 bytes 2204 2212 from "swap" at !338
!342 = simple 3:53:14 bytes 2234 2245 from "swap" at !338
!343 = simple 3:54:9 bytes 2255 2267 from "swap" at !338
!344 = simple 3:55:9 bytes 2276 2288 from "swap" at !338
!345 = simple 3:52:34 bytes 2214 2217 from "swap" at !338
!346 = head 3:51:1 bytes 2131 2178 from "swap" at !338
!347 = simple 3:65:70 bytes 2644 2656 from "sort_in_place" at !169
!348 = head 3:60:1 bytes 2359 2437 from "sort_in_place" at !169
!349 = test 2:25:12 bytes 677 682 from "run" at !74
!350 = simple 2:26:24 bytes 709 724 from "run" at !74
!351 = simple 2:27:9 bytes 734 758 from "run" at !74
!352 = simple 2:28:9 bytes 767 786 from "run" at !74
!353 = head 2:24:1 bytes 625 663 from "run" at !74
!354 = simple 4:30:20 bytes 983 1019 from "deliver" at !251
!355 = test 4:31:9 bytes 1029 1076 from "deliver" at !251
!356 = simple 4:31:58 bytes 1078 1100 from "deliver" at !251
!357 = test 4:32:9 bytes 1109 1149 from "deliver" at !251
!358 = jump 4:32:51 bytes 1151 1158 from "deliver" at !251
!359 = test 4:33:9 bytes 1167 1206 from "deliver" at !251
!360 = simple 4:33:50 bytes 1208 1245 from "deliver" at !251
!361 = simple 4:34:5 bytes 1250 1266 from "deliver" at !251
!362 = head 4:29:1 bytes 930 961 from "deliver" at !251
!363 = test 4:38:12 bytes 1317 1335 from "deliver_pending" at !206
!364 = simple 4:39:13 bytes 1351 1394 from "deliver_pending" at !206
!365 = simple 4:40:9 bytes 1404 1428 from "deliver_pending" at !206
!366 = simple 4:41:9 bytes 1437 1453 from "deliver_pending" at !206
!367 = simple 4:30:20 bytes 983 1019 from "deliver" at !366
!368 = test 4:31:9 bytes 1029 1076 from "deliver" at !366
!369 = simple 4:31:58 bytes 1078 1100 from "deliver" at !366
!370 = test 4:32:9 bytes 1109 1149 from "deliver" at !366
!371 = jump 4:32:51 bytes 1151 1158 from "deliver" at !366
!372 = test 4:33:9 bytes 1167 1206 from "deliver" at !366
!373 = simple 4:33:50 bytes 1208 1245 from "deliver" at !366
!374 = simple 4:34:5 bytes 1250 1266 from "deliver" at !366
!375 = head 4:29:1 bytes 930 961 from "deliver" at !366
!376 = head 4:37:1 bytes 1270 1303 from "deliver_pending" at !206
!377 = simple 4:25:5 bytes 897 911 from "fail" at !204
!378 = jump 4:26:5 bytes 916 926 from "fail" at !204
!379 = jump 4:22:36 bytes 825 860 from "is_signal" at !203
!380 = test 4:56:9 bytes 1841 1900 from "sigaction" at !221
!381 = jump 4:22:36 bytes 825 860 from "is_signal" at !380
!382 = jump 4:56:70 bytes 1902 1922 from "sigaction" at !221
!383 = simple 4:25:5 bytes 897 911 from "fail" at !382
!384 = jump 4:26:5 bytes 916 926 from "fail" at !382
!385 = simple 4:57:22 bytes 1944 1970 from "sigaction" at !221
!386 = test 4:58:9 bytes 1980 1986 from "sigaction" at !221
!387 = simple 4:58:17 bytes 1988 2014 from "sigaction" at !221
!388 = test 4:59:9 bytes 2023 2026 from "sigaction" at !221
!389 = simple 4:59:14 bytes 2028 2044 from "sigaction" at !221
!390 = jump 4:60:5 bytes 2049 2058 from "sigaction" at !221
!391 = simple 2:15:20 bytes 380 414 from "add" at !70
!392 = test 2:16:9 bytes 424 432 from "add" at !70
!393 = jump 2:16:19 bytes 434 444 from "add" at !70
!394 = simple 2:17:5 bytes 449 478 from "add" at !70
!395 = simple 2:18:5 bytes 483 508 from "add" at !70
!396 = simple 2:19:5 bytes 513 529 from "add" at !70
!397 = jump 2:20:5 bytes 534 543 from "add" at !70
!398 = jump 2:32:38 bytes 833 864 from "atexit" at !35
!399 = simple 2:15:20 bytes 380 414 from "add" at !398
!400 = test 2:16:9 bytes 424 432 from "add" at !398
!401 = jump 2:16:19 bytes 434 444 from "add" at !398
!402 = simple 2:17:5 bytes 449 478 from "add" at !398
!403 = simple 2:18:5 bytes 483 508 from "add" at !398
!404 = simple 2:19:5 bytes 513 529 from "add" at !398
!405 = jump 2:20:5 bytes 534 543 from "add" at !398
!406 = simple 2:37:5 bytes 999 1009 from "exit" at !39
!407 = simple 2:36:5 bytes 980 994 from "exit" at !39
!408 = test 2:25:12 bytes 677 682 from "run" at !407
!409 = simple 2:26:24 bytes 709 724 from "run" at !407
!410 = simple 2:27:9 bytes 734 758 from "run" at !407
!411 = simple 2:28:9 bytes 767 786 from "run" at !407
!412 = head 2:24:1 bytes 625 663 from "run" at !407
!413 = simple 2:38:5 bytes 1014 1028 from "exit" at !39
!414 = head 2:35:1 bytes 952 973 from "exit" at !39

version 1
entry @_start
constant @string size 7 align 1 = "second"
constant @string.1 size 6 align 1 = "first"
constant @string.2 size 5 align 1 = "last"
constant @string.3 size 8 align 1 = "handler"
constant @string.4 size 12 align 1 = "release %d\n"
constant @string.5 size 9 align 1 = "negative"
constant @string.6 size 6 align 1 = "digit"
constant @string.7 size 6 align 1 = "large"
constant @string.8 size 6 align 1 = "other"
constant @operations size 24 align 16 = "\01\00\00\00\00\00\00\00\02\00\00\00\00\00\00\00\03"
constant @string.9 size 4 align 1 = "%d\n"
constant @string.10 size 10 align 1 = "%d %d %d\n"
constant @string.11 size 13 align 1 = "%zu %zu %zu\n"
constant @string.12 size 13 align 1 = "%s %s %s %s\n"
constant @string.13 size 5 align 1 = "main"
constant @string.14 size 7 align 1 = "112120"
constant @string.15 size 11 align 1 = "%d %s %zu\n"
global @on_exit size 8 align 8

function @last() {
b0:
    @puts(@string.2)                         !5
    return                                   !4
}

function @handler() {
b0:
    @puts(@string.3)                         !7
    return                                   !6
}

function @scoped(n: i32) -> i32 {
    var i: i32, t3: i32, t7: i64, t11: i64, t13: i64, inner: i32, inner.1: i32, inner.2: i32
    var inner.3: i32
    slot $s0 size 8 align 8
    slot $s1 size 8 align 8
    slot $s2 size 8 align 8
    slot $s3 size 8 align 8
    slot $s4 size 8 align 8
b0:
    i = 0                                    !14
    if i == 0 goto b1 else b3                !17
b1:
    inner.1 = i + 10                         !113
    t13 = sext inner.1                       !113
    i64[$s4] = t13                           !113
    @printf(@string.4, $s4)                  !113
    i = 1                                    !23
    goto b2                                  !15
b2:
    if i == 0 goto b1 else b3                !17
b3:
    if n != 0 goto b4 else b5                !19
b4:
    t3 = i + 11                              !20
    inner.2 = i + 10                         !111
    t11 = sext inner.2                       !111
    i64[$s3] = t11                           !111
    @printf(@string.4, $s3)                  !111
    i64[$s2] = 1                             !109
    @printf(@string.4, $s2)                  !109
    return t3                                !20
b5:
    inner.3 = i + 10                         !107
    t7 = sext inner.3                        !107
    i64[$s1] = t7                            !107
    @printf(@string.4, $s1)                  !107
    i64[$s0] = 1                             !105
    @printf(@string.4, $s0)                  !105
    return 0                                 !24
}
import @puts(i64) -> i32
import @printf(i64, i64) -> i32
import @malloc(i64) -> i64

export function @_start(t0: i32, t1: i64, t2: i64) -> i32 {
    var t4: i64, t5: i64, t6: i64, t13: i32, t14: i32, t15: i64, t16: i32, t17: i64
    var t23: i64, code: i64, value: i32, t24: i64, t32: i32, t33: i32, t34: i64, t35: i64
    var t36: i64, t38: i32, t39: i32, t40: i64, t41: i64, t42: i64, handler: i64, t50: i64
    var handler.1: i64, t52: i64
    slot $s0 size 8 align 8
    slot $s1 size 8 align 8
    slot $s2 size 24 align 8
    slot $s3 size 24 align 8
    slot $s4 size 8 align 8
    slot $s5 size 8 align 8
    slot $s6 size 32 align 8
    slot $s7 size 24 align 8
b0:
    handler.1 = @malloc(16)                  !214
    if handler.1 != 0 goto b1 else b2        !215
b1:
    i64[handler.1] = @last                   !217
    t52 = i64[@on_exit]                      !218
    i64[handler.1 + 8] = t52                 !218
    i64[@on_exit] = handler.1                !219
    goto b2                                  !220
b2:
    @puts(@string.1)                         !211
    @puts(@string)                           !209
    handler = @malloc(16)                    !164
    if handler != 0 goto b3 else b4          !165
b3:
    i64[handler] = @handler                  !167
    t50 = i64[@on_exit]                      !168
    i64[handler + 8] = t50                   !168
    i64[@on_exit] = handler                  !169
    goto b4                                  !170
b4:
    i64[$s0] = 3                             !171
    @printf(@string.9, $s0)                  !171
    i64[$s1] = 4                             !172
    @printf(@string.9, $s1)                  !172
    i64[$s2 + 16] = -1                       !173
    i64[$s2 + 8] = 3                         !173
    i64[$s2] = 2                             !173
    @printf(@string.10, $s2)                 !173
    i64[$s3] = 1                             !176
    i64[$s3 + 8] = 64                        !176
    i64[$s3 + 16] = 32                       !176
    @printf(@string.11, $s3)                 !176
    t13 = @scoped(0)                         !177
    t14 = t13 + 1                            !177
    t15 = sext t14                           !177
    i64[$s4] = t15                           !177
    @printf(@string.9, $s4)                  !177
    t16 = @scoped(1)                         !178
    t17 = sext t16                           !178
    i64[$s5] = t17                           !178
    @printf(@string.9, $s5)                  !178
    i64[$s6 + 24] = @string.8                !179
    i64[$s6 + 16] = @string.7                !179
    i64[$s6 + 8] = @string.6                 !179
    i64[$s6] = @string.5                     !179
    @printf(@string.12, $s6)                 !179
    i64[$s7 + 16] = 1                        !200
    i64[$s7 + 8] = @string.13                !200
    value = 0                                !201
    code = (@string.14 + 1)                  !202
    t24 = 2                                  !202
    goto b6                                  !202
b5:
    t32 = i8[code]                           !204
    t33 = t32 + -48                          !204
    t34 = sext t33                           !204
    t35 = t34 << 3                           !204
    t36 = t35 + @operations                  !204
    t24 = i64[t36]                           !204
    value = value + 1                        !203
    code = code + 1                          !204
    goto b6                                  !204
b6:
    switch t24 [1: b8, 2: b5, 3: b7] else b11 !202
b7:
    value = value << 1                       !205
    t38 = i8[code]                           !206
    t39 = t38 + -48                          !206
    t40 = sext t39                           !206
    t41 = t40 << 3                           !206
    t42 = t41 + @operations                  !206
    t24 = i64[t42]                           !206
    code = code + 1                          !206
    goto b6                                  !206
b8:
    t23 = sext value                         !200
    i64[$s7] = t23                           !200
    @printf(@string.15, $s7)                 !200
    t4 = i64[@on_exit]                       !154
    if t4 != 0 goto b9 else b10              !154
b9:
    t5 = i64[t4 + 8]                         !156
    i64[@on_exit] = t5                       !156
    t6 = i64[t4]                             !157
    call t6 as () with ()                    !157
    t4 = i64[@on_exit]                       !154
    if t4 != 0 goto b9 else b10              !154
b10:
    @fflush(0)                               !152
    @_Exit(0)                                !159
    return 0                                 !46
b11:
    trap unreachable                         !202
}
import @fflush(i64) -> i32
import @_Exit(i32)

file 0 "extensions.c"
file 1 "<library>/atexit.c"
!0 = head 0:7:1 bytes 173 231
!1 = simple 0:7:62 bytes 234 249
!2 = head 0:8:1 bytes 252 309
!3 = simple 0:8:61 bytes 312 326
!4 = head 0:9:1 bytes 329 379
!5 = simple 0:9:54 bytes 382 395
!6 = head 0:10:1 bytes 398 423
!7 = simple 0:10:29 bytes 426 442
!8 = head 0:12:1 bytes 446 465
!9 = jump 0:12:23 bytes 468 481
!10 = head 0:19:1 bytes 764 791
!11 = simple 0:19:31 bytes 794 821
!12 = head 0:21:1 bytes 825 849
!13 = simple 0:22:43 bytes 894 903
!14 = simple 0:23:14 bytes 918 923
!15 = test 0:23:21 bytes 925 930
!16 = simple 0:24:13 bytes 951 999
!17 = test 0:25:13 bytes 1013 1019
!18 = jump 0:26:13 bytes 1033 1042
!19 = test 0:27:13 bytes 1055 1056
!20 = jump 0:28:13 bytes 1070 1091
!21 = jump 0:29:9 bytes 1100 1109
!22 = simple 0:24:13 bytes 951 956
!23 = simple 0:23:28 bytes 932 935
!24 = jump 0:32:5 bytes 1125 1134
!25 = simple 0:22:43 bytes 894 899
!26 = head 0:35:1 bytes 1138 1173
!27 = test 0:36:13 bytes 1188 1189
!28 = jump 0:37:21 bytes 1213 1231
!29 = jump 0:38:23 bytes 1254 1269
!30 = jump 0:39:29 bytes 1298 1313
!31 = jump 0:40:14 bytes 1327 1342
!32 = head 0:44:1 bytes 1352 1390
!33 = simple 0:46:9 bytes 1465 1474
!34 = jump 0:47:5 bytes 1480 1512
!35 = simple 0:49:5 bytes 1522 1530
!36 = jump 0:50:5 bytes 1535 1567
!37 = simple 0:52:5 bytes 1579 1590
!38 = jump 0:53:5 bytes 1595 1627
!39 = jump 0:55:5 bytes 1638 1651
!40 = head 0:58:1 bytes 1655 1669
!41 = simple 0:59:5 bytes 1676 1692
!42 = simple 0:60:9 bytes 1701 1706
!43 = simple 0:61:5 bytes 1712 1740
!44 = simple 0:61:20 bytes 1727 1738
!45 = simple 0:61:20 bytes 1727 1738
!46 = simple 0:61:20 bytes 1727 1738
!47 = simple 0:62:5 bytes 1745 1770
!48 = simple 0:63:5 bytes 1775 1850
!49 = simple 0:64:5 bytes 1855 1952
!50 = simple 0:65:5 bytes 1957 1987
!51 = simple 0:66:5 bytes 1992 2018
!52 = simple 0:67:5 bytes 2023 2111
!53 = simple 0:68:5 bytes 2116 2183
!54 = jump 0:69:5 bytes 2188 2197
!55 = head 1:14:1 bytes 297 358
!56 = simple 1:15:20 bytes 380 414
!57 = test 1:16:9 bytes 424 432
!58 = jump 1:16:19 bytes 434 444
!59 = simple 1:17:5 bytes 449 478
!60 = simple 1:18:5 bytes 483 508
!61 = simple 1:19:5 bytes 513 529
!62 = jump 1:20:5 bytes 534 543
!63 = head 1:24:1 bytes 625 663
!64 = test 1:25:12 bytes 677 682
!65 = simple 1:26:24 bytes 709 724
!66 = simple 1:27:9 bytes 734 758
!67 = simple 1:28:9 bytes 767 786
!68 = head 1:32:1 bytes 796 830
!69 = jump 1:32:38 bytes 833 864
!70 = head 1:33:1 bytes 867 908
!71 = jump 1:33:45 bytes 911 948
!72 = head 1:35:1 bytes 952 973
!73 = simple 1:36:5 bytes 980 994
!74 = simple 1:37:5 bytes 999 1009
!75 = simple 1:38:5 bytes 1014 1028
!76 = head 1:41:1 bytes 1032 1059
!77 = simple 1:42:5 bytes 1066 1086
!78 = simple 1:43:5 bytes 1091 1105
!79 = test 1:25:12 bytes 677 682 from "run" at !73
!80 = simple 1:26:24 bytes 709 724 from "run" at !73
!81 = simple 1:27:9 bytes 734 758 from "run" at !73
!82 = simple 1:28:9 bytes 767 786 from "run" at !73
!83 = head 1:24:1 bytes 625 663 from "run" at !73
!84 = simple 1:15:20 bytes 380 414 from "add" at !69
!85 = test 1:16:9 bytes 424 432 from "add" at !69
!86 = jump 1:16:19 bytes 434 444 from "add" at !69
!87 = simple 1:17:5 bytes 449 478 from "add" at !69
!88 = simple 1:18:5 bytes 483 508 from "add" at !69
!89 = simple 1:19:5 bytes 513 529 from "add" at !69
!90 = jump 1:20:5 bytes 534 543 from "add" at !69
!91 = simple 1:15:20 bytes 380 414 from "add" at !69
!92 = test 1:16:9 bytes 424 432 from "add" at !69
!93 = jump 1:16:19 bytes 434 444 from "add" at !69
!94 = simple 1:17:5 bytes 449 478 from "add" at !69
!95 = simple 1:18:5 bytes 483 508 from "add" at !69
!96 = simple 1:19:5 bytes 513 529 from "add" at !69
!97 = jump 1:20:5 bytes 534 543 from "add" at !69
!98 = simple 1:15:20 bytes 380 414 from "add" at !69
!99 = test 1:16:9 bytes 424 432 from "add" at !69
!100 = jump 1:16:19 bytes 434 444 from "add" at !69
!101 = simple 1:17:5 bytes 449 478 from "add" at !69
!102 = simple 1:18:5 bytes 483 508 from "add" at !69
!103 = simple 1:19:5 bytes 513 529 from "add" at !69
!104 = jump 1:20:5 bytes 534 543 from "add" at !69
!105 = simple 0:19:31 bytes 794 821 from "release" at !24
!106 = head 0:19:1 bytes 764 791 from "release" at !24
!107 = simple 0:19:31 bytes 794 821 from "release" at !21
!108 = head 0:19:1 bytes 764 791 from "release" at !21
!109 = simple 0:19:31 bytes 794 821 from "release" at !20
!110 = head 0:19:1 bytes 764 791 from "release" at !20
!111 = simple 0:19:31 bytes 794 821 from "release" at !20
!112 = head 0:19:1 bytes 764 791 from "release" at !20
!113 = simple 0:19:31 bytes 794 821 from "release" at !18
!114 = head 0:19:1 bytes 764 791 from "release" at !18
!115 = simple 0:46:9 bytes 1465 1474 from "interpret" at !53
!116 = jump 0:47:5 bytes 1480 1512 from "interpret" at !53
!117 = simple 0:49:5 bytes 1522 1530 from "interpret" at !53
!118 = jump 0:50:5 bytes 1535 1567 from "interpret" at !53
!119 = simple 0:52:5 bytes 1579 1590 from "interpret" at !53
!120 = jump 0:53:5 bytes 1595 1627 from "interpret" at !53
!121 = jump 0:55:5 bytes 1638 1651 from "interpret" at !53
!122 = test 0:36:13 bytes 1188 1189 from "classify" at !52
!123 = jump 0:37:21 bytes 1213 1231 from "classify" at !52
!124 = jump 0:38:23 bytes 1254 1269 from "classify" at !52
!125 = jump 0:39:29 bytes 1298 1313 from "classify" at !52
!126 = jump 0:40:14 bytes 1327 1342 from "classify" at !52
!127 = test 0:36:13 bytes 1188 1189 from "classify" at !52
!128 = jump 0:37:21 bytes 1213 1231 from "classify" at !52
!129 = jump 0:38:23 bytes 1254 1269 from "classify" at !52
!130 = jump 0:39:29 bytes 1298 1313 from "classify" at !52
!131 = jump 0:40:14 bytes 1327 1342 from "classify" at !52
!132 = test 0:36:13 bytes 1188 1189 from "classify" at !52
!133 = jump 0:37:21 bytes 1213 1231 from "classify" at !52
!134 = jump 0:38:23 bytes 1254 1269 from "classify" at !52
!135 = jump 0:39:29 bytes 1298 1313 from "classify" at !52
!136 = jump 0:40:14 bytes 1327 1342 from "classify" at !52
!137 = test 0:36:13 bytes 1188 1189 from "classify" at !52
!138 = jump 0:37:21 bytes 1213 1231 from "classify" at !52
!139 = jump 0:38:23 bytes 1254 1269 from "classify" at !52
!140 = jump 0:39:29 bytes 1298 1313 from "classify" at !52
!141 = jump 0:40:14 bytes 1327 1342 from "classify" at !52
!142 = jump 0:12:23 bytes 468 481 from "original" at !48
!143 = jump 0:12:23 bytes 468 481 from "original" at !48
!144 = jump 1:32:38 bytes 833 864 from "atexit" at !41
!145 = simple 1:15:20 bytes 380 414 from "add" at !144
!146 = test 1:16:9 bytes 424 432 from "add" at !144
!147 = jump 1:16:19 bytes 434 444 from "add" at !144
!148 = simple 1:17:5 bytes 449 478 from "add" at !144
!149 = simple 1:18:5 bytes 483 508 from "add" at !144
!150 = simple 1:19:5 bytes 513 529 from "add" at !144
!151 = jump 1:20:5 bytes 534 543 from "add" at !144
!152 = simple 1:37:5 bytes 999 1009 from "exit" at !46
!153 = simple 1:36:5 bytes 980 994 from "exit" at !46
!154 = test 1:25:12 bytes 677 682 from "run" at !153
!155 = simple 1:26:24 bytes 709 724 from "run" at !153
!156 = simple 1:27:9 bytes 734 758 from "run" at !153
!157 = simple 1:28:9 bytes 767 786 from "run" at !153
!158 = head 1:24:1 bytes 625 663 from "run" at !153
!159 = simple 1:38:5 bytes 1014 1028 from "exit" at !46
!160 = head 1:35:1 bytes 952 973 from "exit" at !46
!161 = simple 0:61:20 bytes 1727 1738 from "main" at !46
!162 = simple 0:59:5 bytes 1676 1692 from "main" at !46
!163 = jump 1:32:38 bytes 833 864 from "atexit" at !162
!164 = simple 1:15:20 bytes 380 414 from "add" at !163
!165 = test 1:16:9 bytes 424 432 from "add" at !163
!166 = jump 1:16:19 bytes 434 444 from "add" at !163
!167 = simple 1:17:5 bytes 449 478 from "add" at !163
!168 = simple 1:18:5 bytes 483 508 from "add" at !163
!169 = simple 1:19:5 bytes 513 529 from "add" at !163
!170 = jump 1:20:5 bytes 534 543 from "add" at !163
!171 = simple 0:61:5 bytes 1712 1740 from "main" at !46
!172 = simple 0:62:5 bytes 1745 1770 from "main" at !46
!173 = simple 0:63:5 bytes 1775 1850 from "main" at !46
!174 = jump 0:12:23 bytes 468 481 from "original" at !173
!175 = jump 0:12:23 bytes 468 481 from "original" at !173
!176 = simple 0:64:5 bytes 1855 1952 from "main" at !46
!177 = simple 0:65:5 bytes 1957 1987 from "main" at !46
!178 = simple 0:66:5 bytes 1992 2018 from "main" at !46
!179 = simple 0:67:5 bytes 2023 2111 from "main" at !46
!180 = test 0:36:13 bytes 1188 1189 from "classify" at !179
!181 = jump 0:37:21 bytes 1213 1231 from "classify" at !179
!182 = jump 0:38:23 bytes 1254 1269 from "classify" at !179
!183 = jump 0:39:29 bytes 1298 1313 from "classify" at !179
!184 = jump 0:40:14 bytes 1327 1342 from "classify" at !179
!185 = test 0:36:13 bytes 1188 1189 from "classify" at !179
!186 = jump 0:37:21 bytes 1213 1231 from "classify" at !179
!187 = jump 0:38:23 bytes 1254 1269 from "classify" at !179
!188 = jump 0:39:29 bytes 1298 1313 from "classify" at !179
!189 = jump 0:40:14 bytes 1327 1342 from "classify" at !179
!190 = test 0:36:13 bytes 1188 1189 from "classify" at !179
!191 = jump 0:37:21 bytes 1213 1231 from "classify" at !179
!192 = jump 0:38:23 bytes 1254 1269 from "classify" at !179
!193 = jump 0:39:29 bytes 1298 1313 from "classify" at !179
!194 = jump 0:40:14 bytes 1327 1342 from "classify" at !179
!195 = test 0:36:13 bytes 1188 1189 from "classify" at !179
!196 = jump 0:37:21 bytes 1213 1231 from "classify" at !179
!197 = jump 0:38:23 bytes 1254 1269 from "classify" at !179
!198 = jump 0:39:29 bytes 1298 1313 from "classify" at !179
!199 = jump 0:40:14 bytes 1327 1342 from "classify" at !179
!200 = simple 0:68:5 bytes 2116 2183 from "main" at !46
!201 = simple 0:46:9 bytes 1465 1474 from "interpret" at !200
!202 = jump 0:47:5 bytes 1480 1512 from "interpret" at !200
!203 = simple 0:49:5 bytes 1522 1530 from "interpret" at !200
!204 = jump 0:50:5 bytes 1535 1567 from "interpret" at !200
!205 = simple 0:52:5 bytes 1579 1590 from "interpret" at !200
!206 = jump 0:53:5 bytes 1595 1627 from "interpret" at !200
!207 = jump 0:55:5 bytes 1638 1651 from "interpret" at !200
!208 = jump 0:69:5 bytes 2188 2197 from "main" at !46
!209 = simple 0:7:62 bytes 234 249 from "second" at !46
!210 = head 0:7:1 bytes 173 231 from "second" at !46
!211 = simple 0:8:61 bytes 312 326 from "first" at !46
!212 = head 0:8:1 bytes 252 309 from "first" at !46
!213 = jump 1:32:38 bytes 833 864 from "atexit" at !46
!214 = simple 1:15:20 bytes 380 414 from "add" at !213
!215 = test 1:16:9 bytes 424 432 from "add" at !213
!216 = jump 1:16:19 bytes 434 444 from "add" at !213
!217 = simple 1:17:5 bytes 449 478 from "add" at !213
!218 = simple 1:18:5 bytes 483 508 from "add" at !213
!219 = simple 1:19:5 bytes 513 529 from "add" at !213
!220 = jump 1:20:5 bytes 534 543 from "add" at !213

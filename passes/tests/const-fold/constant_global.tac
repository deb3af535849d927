constant @data size 24 = "\fe\ff" [8: @f, 16: @data + 1]
function @f() {
    a = i16[@data]
    b = u8[@data + 1]
    c = i32[@data + 4]
    d = i64[@data + 16]
    t0 = i64[@data + 8]
    call t0 as () with ()
}

function @f(p: i64, q: i64) {
    copy_memory(p, q, 8)
    fill_memory(p, 255, 2)
}

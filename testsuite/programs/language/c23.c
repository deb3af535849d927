// The parts of C23 that programs use most.
#include <stdckdint.h>
#include <stdio.h>

enum small : unsigned char { LOW = 0b1010'0000, HIGH };
constexpr int LENGTH = 3;
static_assert(sizeof(enum small) == 1);

[[nodiscard]] static int second(int, int n) { return n; }

static int fill(int length, bool is_last) {
    int cells[length] = {}, sum = 0;
    for (auto i = 0; i < length; i++) sum += cells[i], cells[i] = 7;
    return is_last ? sum : cells[0];
}

int main(void) {
    alignas(8) typeof_unqual(LENGTH) list[LENGTH] = {}, *none = nullptr;
    fill(9, false);
    printf("%d %d %d %d\n", HIGH, second(1, 2), fill(9, true), none == nullptr);
    bool overflows = ckd_add(&list[0], 0x7fff'ffff, 1);
    printf("%d %d %#b\n", overflows, list[0], 5);
end:
}

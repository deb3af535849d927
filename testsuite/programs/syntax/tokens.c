// Literals, digraphs, unusual identifiers, and line splices in every kind of token.
%:include <stdio.h>

static void show(const void *text, size_t size) {
    for (size_t i = 0; i < size; i++) printf("%02x", ((const unsigned char *)text)[i]);
    puts("");
}
#define SHOW(text) show(text, sizeof(text))

int main(void) <%
    int list<:2:> = <%1, 2%>, café = 3, a$b = 4, 変数 = 5;
    printf("%d %d %d %d\n", list<:1:>, caf\u00e9, a$b, 変数);
    printf("%d %d %d %d %d\n", 0, 017, 0x1F, 0b101, 1'000'000);
    printf("%zu %zu %zu %zu\n", sizeof 1u, sizeof 1Lu, sizeof 0xffffffff, sizeof 4294967295);
    printf("%llu\n", 18446744073709551615ULL);
    printf("%g %g %g %g %g %g\n", 1., .5, 1e3, 1E-2f, 09.5, 1'0.2'5);
    printf("%a %a %a %a\n", 0x1.8p1, 0X.1P-2, 0x1p-1074, 0x1.fffffffffffff8p0);
    printf("%a %a\n", 0x1.00000000000008000000000001p0, 0x1.000001000000000000001p0f);
    printf("%a %a\n", 1.00000005960464477539062500001f, 0.1f);
    printf("%d %d %d %d %d %d\n", 'a', '\0', '\377', '\x41', '\e', 'ab');
    printf("%d %d %d %d\n", L'é', u'€', U'😀', L'\xffff');
    SHOW("\a\b\f\n\r\t\v\?\'\"\\");
    SHOW("\1\12\1234\x7" "f");
    SHOW("é\u00e9\U0001F600");
    SHOW(u8"é");
    SHOW(u"é😀");
    SHOW(U"é\x12345");
    SHOW("é" L"b" "\xff");
    SHOW("/* no comment */ // at all");
    int i = 1, j = 2;
    int sum = i+++j;
    printf("%d %d %d\n", sum, i, 0xe + 1);
    in\
t spl\
iced = 1\
2 <\
< 1; /\
* a comment *\
/ // and one that goes on \
    spliced = 0;
    printf("%d one\
 string\\
n", spliced);
%>

/* Character classes in the C locale. A true result has the value that it has in glibc. */

enum {
    BLANK = 1, CONTROL = 2, PUNCTUATION = 4, ALPHANUMERIC = 8, UPPER = 0x100, LOWER = 0x200,
    ALPHABETIC = 0x400, DIGIT = 0x800, HEX = 0x1000, SPACE = 0x2000, PRINTING = 0x4000, GRAPHIC = 0x8000,

    MARK = PRINTING | GRAPHIC | PUNCTUATION,
    LETTER = PRINTING | GRAPHIC | ALPHANUMERIC | ALPHABETIC,
    NUMERAL = PRINTING | GRAPHIC | ALPHANUMERIC | DIGIT | HEX,

    /* Where character 0 lies in the table: programs pass plain `char`, which may be negative. */
    ZERO = 128,
};

#define RANGE(first, last) [ZERO + first ... ZERO + last]

static const unsigned short classes[ZERO + 256] = {
    RANGE(0, 8) = CONTROL,
    RANGE('\t', '\t') = CONTROL | SPACE | BLANK,
    RANGE('\n', '\r') = CONTROL | SPACE,
    RANGE(14, 31) = CONTROL,
    RANGE(' ', ' ') = PRINTING | SPACE | BLANK,
    RANGE('!', '/') = MARK,
    RANGE('0', '9') = NUMERAL,
    RANGE(':', '@') = MARK,
    RANGE('A', 'F') = LETTER | UPPER | HEX,
    RANGE('G', 'Z') = LETTER | UPPER,
    RANGE('[', '`') = MARK,
    RANGE('a', 'f') = LETTER | LOWER | HEX,
    RANGE('g', 'z') = LETTER | LOWER,
    RANGE('{', '~') = MARK,
    RANGE(127, 127) = CONTROL,
};

int isalnum(int c) { return (classes + ZERO)[c] & ALPHANUMERIC; }
int isalpha(int c) { return (classes + ZERO)[c] & ALPHABETIC; }
int isblank(int c) { return (classes + ZERO)[c] & BLANK; }
int iscntrl(int c) { return (classes + ZERO)[c] & CONTROL; }
int isdigit(int c) { return (classes + ZERO)[c] & DIGIT; }
int isgraph(int c) { return (classes + ZERO)[c] & GRAPHIC; }
int islower(int c) { return (classes + ZERO)[c] & LOWER; }
int isprint(int c) { return (classes + ZERO)[c] & PRINTING; }
int ispunct(int c) { return (classes + ZERO)[c] & PUNCTUATION; }
int isspace(int c) { return (classes + ZERO)[c] & SPACE; }
int isupper(int c) { return (classes + ZERO)[c] & UPPER; }
int isxdigit(int c) { return (classes + ZERO)[c] & HEX; }

int isascii(int c) { return (unsigned)c < 128; }
int toascii(int c) { return c & 127; }
int tolower(int c) { return (unsigned)c - 'A' < 26 ? c + ('a' - 'A') : c; }
int toupper(int c) { return (unsigned)c - 'a' < 26 ? c - ('a' - 'A') : c; }

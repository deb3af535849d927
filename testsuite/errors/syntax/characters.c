char *quoted = “text”; // error: curly quote
char letter = ‘x’; // error: curly quote
int difference = 3 – 2; // error: stray dash
int at = 1 @ 2; // error: stray `@`
char *open = "text; // error: the closing
char single = 'x; // error: the closing

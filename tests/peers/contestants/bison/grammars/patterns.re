static const unsigned char *position, *end;

static void start_scanning(char *text, size_t length) {
    position = (const unsigned char *)text;
    end = position + length;
}

static void stop_scanning(void) {}

/* The cursor is a local so that it stays in a register; a zero byte stands in for bounds checks. */
static int yylex(YYSTYPE *value) {
    const unsigned char *YYCURSOR = position, *start;
#define TOKEN(kind) (position = YYCURSOR, (kind))
    for (;;) {
        start = YYCURSOR;
    /*!re2c
        re2c:define:YYCTYPE = "unsigned char";
        re2c:yyfill:enable = 0;

        [ \t\r\n]+ { continue; }
        [0-9]+ {
            uint64_t number = 0;
            while (start < YYCURSOR) number = number * 10 + (*start++ - '0');
            *value = number;
            return TOKEN(NUMBER);
        }
        "|" { return TOKEN(OR); }
        "^" { return TOKEN(XOR); }
        "&" { return TOKEN(AND); }
        "<<" { return TOKEN(SHIFT_LEFT); }
        ">>" { return TOKEN(SHIFT_RIGHT); }
        "+" { return TOKEN(PLUS); }
        "-" { return TOKEN(MINUS); }
        "*" { return TOKEN(TIMES); }
        "(" { return TOKEN(OPEN); }
        ")" { return TOKEN(CLOSE); }
        ";" { return TOKEN(SEMICOLON); }
        "[" { return TOKEN(OPEN_LIST); }
        "]" { return TOKEN(CLOSE_LIST); }
        "," { return TOKEN(COMMA); }
        "=" { return TOKEN(EQUALS); }
        [a-z]+ { *value = YYCURSOR - start; return TOKEN(NAME); }
        [\x00] { return YYCURSOR > end ? YYEOF : YYUNDEF; }
        * { return YYUNDEF; }
    */
    }
}

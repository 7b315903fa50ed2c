static const unsigned char *position, *end;

static void start_scanning(char *text, size_t length) {
    position = (const unsigned char *)text;
    end = position + length;
}

static void stop_scanning(void) {}

/* The cursor is a local so that it stays in a register; a zero byte stands in for bounds checks. */
static int yylex(YYSTYPE *value) {
    const unsigned char *YYCURSOR = position, *YYMARKER;
#define TOKEN(kind) (position = YYCURSOR, (kind))
    for (;;) {
    /*!re2c
        re2c:define:YYCTYPE = "unsigned char";
        re2c:yyfill:enable = 0;

        [ \t\r\n]+ { continue; }
        "-"? ("0" | [1-9][0-9]*) ("." [0-9]+)? ([eE] [+-]? [0-9]+)? { return TOKEN(NUMBER); }
        ["] ([^"\\\x00-\x1F] | [\\] ["\\/bfnrt] | "\\u" [0-9a-fA-F]{4})* ["] { return TOKEN(STRING); }
        "null" { return TOKEN(NIL); }
        "true" { return TOKEN(TRUE); }
        "false" { return TOKEN(FALSE); }
        "[" { return TOKEN(OPEN_BRACKET); }
        "]" { return TOKEN(CLOSE_BRACKET); }
        "{" { return TOKEN(OPEN_BRACE); }
        "}" { return TOKEN(CLOSE_BRACE); }
        "," { return TOKEN(COMMA); }
        ":" { return TOKEN(COLON); }
        [\x00] { return YYCURSOR > end ? YYEOF : YYUNDEF; }
        * { return YYUNDEF; }
    */
    }
}

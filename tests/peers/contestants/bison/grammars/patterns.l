%option noyywrap nounput noinput never-interactive batch
%{
#define YY_DECL static int yylex(YYSTYPE *value)
%}

%%

[ \t\r\n]+ ;
[0-9]+ {
    uint64_t number = 0;
    for (int i = 0; i < yyleng; i++) number = number * 10 + (yytext[i] - '0');
    *value = number;
    return NUMBER;
}
"|" { return OR; }
"^" { return XOR; }
"&" { return AND; }
"<<" { return SHIFT_LEFT; }
">>" { return SHIFT_RIGHT; }
"+" { return PLUS; }
"-" { return MINUS; }
"*" { return TIMES; }
"(" { return OPEN; }
")" { return CLOSE; }
";" { return SEMICOLON; }
"[" { return OPEN_LIST; }
"]" { return CLOSE_LIST; }
"," { return COMMA; }
"=" { return EQUALS; }
[a-z]+ { *value = yyleng; return NAME; }
. { return YYUNDEF; }

%%

static void start_scanning(char *text, size_t length) { yy_scan_buffer(text, length + 2); }
static void stop_scanning(void) { yylex_destroy(); }

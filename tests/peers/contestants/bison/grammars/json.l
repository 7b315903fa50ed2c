%option noyywrap nounput noinput never-interactive batch
%{
#define YY_DECL static int yylex(YYSTYPE *value)
%}

%%

[ \t\r\n]+ ;
-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)? { return NUMBER; }
\"([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*\" { return STRING; }
"null" { return NIL; }
"true" { return TRUE; }
"false" { return FALSE; }
"[" { return OPEN_BRACKET; }
"]" { return CLOSE_BRACKET; }
"{" { return OPEN_BRACE; }
"}" { return CLOSE_BRACE; }
"," { return COMMA; }
":" { return COLON; }
. { return YYUNDEF; }

%%

static void start_scanning(char *text, size_t length) { yy_scan_buffer(text, length + 2); }
static void stop_scanning(void) { yylex_destroy(); }

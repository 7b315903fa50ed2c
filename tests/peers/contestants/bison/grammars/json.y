%code top {
#include <stddef.h>
#include <stdint.h>
}
%code {
static int yylex(YYSTYPE *value);
static void yyerror(uint64_t *result, const char *message) {}
}
%define api.value.type {uint64_t}
%define api.token.raw
%parse-param {uint64_t *result}
%token NIL TRUE FALSE NUMBER STRING OPEN_BRACKET CLOSE_BRACKET OPEN_BRACE CLOSE_BRACE COMMA COLON

%%

document: value { *result = $1; };

value: NIL { $$ = 1; }
     | TRUE { $$ = 1; }
     | FALSE { $$ = 1; }
     | NUMBER { $$ = 1; }
     | STRING { $$ = 1; }
     | OPEN_BRACKET CLOSE_BRACKET { $$ = 1; }
     | OPEN_BRACKET elements CLOSE_BRACKET { $$ = $2 + 1; }
     | OPEN_BRACE CLOSE_BRACE { $$ = 1; }
     | OPEN_BRACE members CLOSE_BRACE { $$ = $2 + 1; };

elements: value | elements COMMA value { $$ = $1 + $3; };

members: STRING COLON value { $$ = $3; } | members COMMA STRING COLON value { $$ = $1 + $5; };

%%

#include SCANNER

/* The text is followed by two zero bytes. */
int EXPORT(run)(char *text, size_t length, uint64_t *result) {
    start_scanning(text, length);
    int status = yyparse(result);
    stop_scanning();
    return status;
}

%code top {
#include <stddef.h>
#include <stdint.h>
}
%code {
static int yylex(YYSTYPE *value);
static void yyerror(uint64_t *result, const char *message) {}
}
%glr-parser
%define api.value.type {uint64_t}
%define api.token.raw
%parse-param {uint64_t *result}
%token NUMBER OR XOR AND SHIFT_LEFT SHIFT_RIGHT PLUS MINUS TIMES OPEN CLOSE SEMICOLON
%token NAME OPEN_LIST CLOSE_LIST COMMA EQUALS

%%

document: program { *result = $1; };
program: %empty { $$ = 0; } | program expr SEMICOLON { $$ = $1 + $2; };
or: or OR xor { $$ = $1 | $3; } | xor;
xor: xor XOR and { $$ = $1 ^ $3; } | and;
and: and AND shift { $$ = $1 & $3; } | shift;
shift: shift SHIFT_LEFT sum { $$ = $1 << ($3 & 63); } | shift SHIFT_RIGHT sum { $$ = $1 >> ($3 & 63); } | sum;
sum: sum PLUS product { $$ = $1 + $3; } | sum MINUS product { $$ = $1 - $3; } | product;
product: product TIMES unary { $$ = $1 * $3; } | unary;
unary: MINUS unary { $$ = -$2; } | atom;
atom: NUMBER | NAME | OPEN expr CLOSE { $$ = $2; } | OPEN_LIST items CLOSE_LIST { $$ = $2; };
items: expr | items COMMA expr { $$ = $1 * 3 + $3; };
expr: or | pattern EQUALS expr { $$ = $1 ^ $3; };
pattern: NAME { $$ = $1 + 1; } | OPEN_LIST elements CLOSE_LIST { $$ = $2; };
elements: element | elements COMMA element { $$ = $1 * 5 + $3; };
element: pattern | pattern EQUALS expr { $$ = $1 - $3; };

%%

#include SCANNER

/* The text is followed by two zero bytes. */
int EXPORT(run)(char *text, size_t length, uint64_t *result) {
    start_scanning(text, length);
    int status = yyparse(result);
    stop_scanning();
    return status;
}

/* Feeds a parser that has no actions from an array of token numbers, which ends in 0. */

#include <stdint.h>
#include <string.h>

static const uint16_t *next_token;

static int EXPORT(lex)(void *value) { return *next_token++; }
static void EXPORT(error)(const char *message) {}

#include PARSER

int EXPORT(run)(const uint16_t *tokens) {
    next_token = tokens;
    return yyparse();
}

/* The number of the token with this name, or 0. */
int EXPORT(number)(const char *name) {
    for (int number = 1; number <= YYMAXUTOK; number++) {
        if (strcmp(yytname[YYTRANSLATE(number)], name) == 0) return number;
    }
    return 0;
}

/* Follows a grammar as its epilogue. Parses each line of terminal names, and prints what
   `lr1 parse --json` would, without the expected terminals. */

static jmp_buf stop;
static char *rest;
static int tokens_read, reductions[100000], reduction_count;

void reduced(int production) { reductions[reduction_count++] = production; }

void yyerror(const char *message) { longjmp(stop, 1); }

/* Bison calls `+` '+', and "\n" '\n'. */
static int is_named(const char *name, const char *word) {
  size_t length = strlen(word);
  if (word[0] == '"' && length > 2) word++, length -= 2;
  else if (!strcmp(name, word)) return 1;
  return name[0] == '\'' && strlen(name) == length + 2 && !strncmp(name + 1, word, length);
}

int yylex(void) {
  char *word = strtok(rest, " \n");
  rest = NULL;
  tokens_read++;
  if (!word) return 0;
  for (int code = 1; code <= YYMAXUTOK; code++)
    if (is_named(yytname[yytranslate[code]], word)) return code;
  fprintf(stderr, "no token is called %s\n", word);
  exit(1);
}

int main(void) {
  static char line[100000];
  while ((rest = fgets(line, sizeof line, stdin))) {
    tokens_read = reduction_count = 0;
    if (setjmp(stop)) {
      printf("{\"accepted\": false, \"token\": %d}\n", tokens_read - 1);
      continue;
    }
    yyparse();
    printf("{\"accepted\": true, \"right_parse\": [");
    for (int i = 0; i < reduction_count; i++) printf(i ? ", %d" : "%d", reductions[i]);
    printf("]}\n");
  }
}

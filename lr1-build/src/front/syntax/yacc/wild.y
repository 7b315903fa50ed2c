/* %% in a comment, and a café */
%require "3.8"
%{
  #define CLOSE "%}" /* %} */
%}
%code requires { struct pair { int a, b; }; }
%union value { int n; char *s; }
%define parse.error detailed
%define api.prefix {wild}
%define api.pure
%parse-param { void *a } { void *b }
%destructor { free($$); } <s> NAME
%token <n> NUM 300 _("number") HEX 0x12D <s> NAME "name"
%token END 0 "end of file"
%token ARROW "->" PLUS "+" type fn.kw self
%term OLD;
%nterm <std::function<auto () -> std::vector<int>>> unused.typed
%type <n> exp
%binary '<' "->"
%left "+" '-'
%precedence NEG
%right '^' LATE
%%
unit[all]: stmt-list | stmt-list '.' END
stmt-list: %empty | stmt-list stmt ';' ;;
stmt
  : exp[e] { print($e, "}", '}'); }
  | "name" '=' { enter(); } <n>{ $$ = 1; }[one] exp { leave(); /* } */ }
  | error
  ; | '\n' '\\' '\'' '\x7f' '"' 'a' "a" '+' type fn.kw self
%token LATE "late";
exp: "number" | HEX | exp "+" exp | exp '-' exp | exp '<' exp | exp ARROW exp
   | '-' exp %prec NEG
   | exp '^' exp %prec '^' { $$ = 0; }
   | exp '?' exp %prec OLD
   | exp "late"
   | endless
endless: endless '!'
unreachable: NUM
stmt: OLD stmt_list | OLD Self
stmt_list: NAME
Self: NAME
%%
int main() { return '{'; } {{{

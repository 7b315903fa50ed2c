/* The grammar of format1_yacc.rs. Neither file may change: users have such files checked in. */

%{
#include <stdio.h>
%}
%union { int number; }
%define lr.type ielr
%token <number> NUM "number"
%token IF ELSE
%type <number> expr
%nonassoc '<'
%left '+' '-'
%right NEG
%expect 1
%start stmt-list
%%
stmt-list: %empty | stmt-list stmt ;
stmt: IF expr stmt | IF expr stmt ELSE stmt | '{' { enter(); } stmt-list '}' | '=' expr ';' | error ';' ;
expr: expr '<' expr | expr '+' expr { $$ = $1 + $3; } | expr '-' expr | '-' expr %prec NEG | "number" ;
%%
int main(void) { return yyparse(); }

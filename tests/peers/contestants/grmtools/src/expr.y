%start Program
%%
Program -> u64: { 0 } | Program Or ";" { $1.wrapping_add($2) };
Or -> u64: Or "|" Xor { $1 | $3 } | Xor { $1 };
Xor -> u64: Xor "^" And { $1 ^ $3 } | And { $1 };
And -> u64: And "&" Shift { $1 & $3 } | Shift { $1 };
Shift -> u64: Shift "<<" Sum { $1 << ($3 & 63) } | Shift ">>" Sum { $1 >> ($3 & 63) } | Sum { $1 };
Sum -> u64: Sum "+" Product { $1.wrapping_add($3) } | Sum "-" Product { $1.wrapping_sub($3) } | Product { $1 };
Product -> u64: Product "*" Unary { $1.wrapping_mul($3) } | Unary { $1 };
Unary -> u64: "-" Unary { $2.wrapping_neg() } | Atom { $1 };
Atom -> u64: "NUMBER" { actions::decimal($lexer.span_str($span)) } | "(" Or ")" { $2 };

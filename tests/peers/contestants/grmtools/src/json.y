%start Value
%%
Value -> u64:
      "null" { 1 }
    | "true" { 1 }
    | "false" { 1 }
    | "NUMBER" { 1 }
    | "STRING" { 1 }
    | "[" "]" { 1 }
    | "[" Elements "]" { $2 + 1 }
    | "{" "}" { 1 }
    | "{" Members "}" { $2 + 1 }
    ;
Elements -> u64: Value { $1 } | Elements "," Value { $1 + $3 };
Members -> u64: "STRING" ":" Value { $3 } | Members "," "STRING" ":" Value { $1 + $5 };

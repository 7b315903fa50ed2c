//! Makes the edits that the reports offer in the grammar's text, and parses with the result.

use super::tests::build;
use super::{Effort, conflicts};
use crate::base::diagnostics::Severity;
use crate::grammar::{EntryId, Origin, Symbol};
use crate::lr::table::testing::{self, Outcome};
use crate::pipeline::Built;

fn helps(text: &str) -> Vec<String> {
    let (pipeline, built) = build("g.lr", text);
    let problems = conflicts(&pipeline.explain_input(&built), Severity::Error, Effort::Build);
    problems.into_iter().flat_map(|problem| problem.helps).collect()
}

/// Does what `help` says, if it offers an edit. Each rule and each alternative of `text` starts a line.
fn apply(text: &str, help: &str) -> Option<String> {
    let mut edited = text.to_owned();
    for line in help.lines() {
        let quoted: Vec<_> = line.split('`').skip(1).step_by(2).collect();
        if line.contains("write `%inline` before") {
            for name in &quoted[1..] {
                edited = edited.replace(&format!("\n{name} {{"), &format!("\n%inline {name} {{"));
            }
        } else if line.contains("write `%prec") {
            edited = edited.replace(&format!("\n{},", quoted[1]), &format!("\n{} {},", quoted[1], quoted[0]));
        } else if line.contains(" the line of ") {
            let is_it = |old: &&str| (old.starts_with("%left") || old.starts_with("%right")) && old.contains(quoted[1]);
            let old = edited.lines().find(is_it).unwrap();
            let new = match line.contains(" before ") {
                true => format!("{}\n{old}", quoted[0]),
                false => old.replacen(quoted[1], &format!("{} {}", quoted[1], quoted[0]), 1),
            };
            edited = edited.replace(old, &new);
        } else {
            if line.contains("add `%") {
                edited += &format!("\n{}\n", quoted[0]);
            } else if line.contains("write `%shift") {
                edited = edited.replace(" E,", &format!(" E {},", quoted[0]));
            }
            assert!(!line.contains("%expect"), "{help}\n{text}");
        }
    }
    (edited != text).then_some(edited)
}

/// Follows the help until no conflict is left. It gives `None` if no edit is offered before that.
fn mend(text: &str) -> Option<String> {
    let mut text = text.to_owned();
    for _ in 0..20 {
        let helps = helps(&text);
        if helps.is_empty() {
            return Some(text);
        }
        text = helps.iter().find_map(|help| apply(&text, help))?;
    }
    panic!("the edits do not end:\n{text}");
}

/// Parses literals between spaces, in which `N` is a line break, and puts each operation in parentheses.
fn grouped(built: &Built, input: &str) -> Option<String> {
    let grammar = built.grammar();
    let literal = |word: &str| if word == "N" { r#""\n""#.to_owned() } else { format!("{word:?}") };
    let tokens = testing::tokens(grammar, &input.split(' ').map(literal).collect::<Vec<_>>().join(" "));
    let Outcome::Accepted { right_parse } = testing::parse(grammar, &built.table, EntryId(0), &tokens) else {
        return None;
    };
    let mut values: Vec<String> = Vec::new();
    for production in right_parse.into_iter().map(|id| &grammar.productions[id]) {
        let parts: Vec<_> = (production.rhs.iter().rev())
            .map(|symbol| match *symbol {
                Symbol::Terminal(id) => grammar.terminals[id].literal.clone().unwrap(),
                Symbol::Nonterminal(_) => values.pop().unwrap(),
            })
            .collect();
        let (text, rule) = (parts.into_iter().rev().collect::<String>(), &grammar.nonterminals[production.lhs]);
        let is_operation = rule.origin == Origin::Rule && rule.name == "E" && production.rhs.len() > 1;
        values.push(if is_operation { format!("({text})") } else { text.replace('\n', "") });
    }
    values.pop().map(|text| text.replace('\n', ""))
}

#[test]
fn a_fix_keeps_the_declared_levels() {
    let levels = "%left \"+\";\n%left \"*\";\npub E {\n\"1\",\n";
    for (rules, offer, input) in [
        ("E Plus E,\nE Times E,\n}\nPlus { \"+\" }\nTimes { \"*\" }", "`%inline` before `Plus` and `Times`", ""),
        ("E \"+\" \"\\n\"? E,\nE \"*\" \"\\n\"? E,\n}", "`%prec \"*\"` after `E \"*\" \"\\n\"? E`", " N"),
        ("E Op \"\\n\"? E,\n}\nOp {\n\"+\",\n\"*\",\n}", "`%prec \"+\"` after `\"+\"`", " N"),
    ] {
        let text = format!("{levels}{rules}");
        assert!(helps(&text)[0].contains(offer), "{:?}", helps(&text));
        let (_, built) = build("g.lr", &mend(&text).unwrap());
        assert_eq!(grouped(&built, &format!("1 *{input} 1 + 1")).unwrap(), "((1*1)+1)");
        assert_eq!(grouped(&built, &format!("1 +{input} 1 * 1")).unwrap(), "(1+(1*1))");
    }
}

#[test]
fn no_directive_is_offered_where_none_can_keep_the_levels() {
    for rules in [r#"E "\n"? "+" E, E "\n"? "*" E"#, r#"E ("+" | "*") "\n"? E"#] {
        let helps = helps(&format!(r#"%left "+"; %left "*"; pub E {{ {rules}, "1" }}"#));
        assert!(helps.iter().all(|help| help.contains("a rule of its own")), "{helps:?}");
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Infix,
    Prefix,
    Postfix,
}

struct Operator {
    sign: &'static str,
    form: Form,
    level: usize,
    associativity: &'static str,
    /// Whether a line break may stand before it, and after it.
    breaks: [bool; 2],
}

/// Precedence climbing over `input`, which is reversed. `left` is the operator before the operand.
fn climb(input: &mut Vec<Option<&Operator>>, left: Option<&Operator>) -> Option<String> {
    let mut text = match input.pop().unwrap() {
        Some(prefix) => format!("({}{})", prefix.sign, climb(input, Some(prefix))?),
        None => "1".to_owned(),
    };
    while let Some(&Some(next)) = input.last() {
        match left.map(|left| (left.level.cmp(&next.level), next.associativity)) {
            Some((std::cmp::Ordering::Greater, _) | (std::cmp::Ordering::Equal, "left")) => break,
            Some((std::cmp::Ordering::Equal, "nonassoc")) => return None,
            _ => input.pop(),
        };
        let right = if next.form == Form::Infix { climb(input, Some(next))? } else { String::new() };
        text = format!("({text}{}{right})", next.sign);
    }
    Some(text)
}

fn random_grammar(rng: &mut fastrand::Rng) -> (String, Vec<Operator>) {
    let associativities = [(); 3].map(|()| ["left", "right", "nonassoc"][rng.usize(..3)]);
    let (mut operators, mut alternatives, mut rules) = (Vec::new(), String::new(), String::new());
    let mut signs = vec!["+", "*", "^", "<", "!", "~", "&", "@"];
    for index in 0..rng.usize(2..5) {
        let form = if index == 0 { Form::Infix } else { [Form::Infix, Form::Prefix, Form::Postfix][rng.usize(..3)] };
        let fillers = ["", r#" "\n"?"#, r#" "\n"*"#, " Break?"];
        let before = if form != Form::Prefix && rng.u8(..12) == 0 { fillers[rng.usize(1..4)] } else { "" };
        let after = if form == Form::Postfix { "" } else { fillers[rng.usize(..4)] };
        let shape = rng.u8(..4);
        let mut listed = String::new();
        for sign in signs.split_off(signs.len() - if shape == 3 { 2 } else { 1 }) {
            let (level, breaks) = (rng.usize(..3), [before, after].map(|filler| !filler.is_empty()));
            operators.push(Operator { sign, form, level, associativity: associativities[level], breaks });
            listed += &format!("{sign:?},\n");
        }
        let mut symbol = format!("Op{index}");
        match shape {
            0 => symbol = listed.replace(",\n", ""),
            1 => rules += &format!("\nOp{index} {{ Inner{index} }}\nInner{index} {{\n{listed}}}"),
            _ => rules += &format!("\nOp{index} {{\n{listed}}}"),
        }
        alternatives += &match form {
            Form::Infix => format!("E{before} {symbol}{after} E,\n"),
            Form::Prefix => format!("{symbol}{after} E,\n"),
            Form::Postfix => format!("E{before} {symbol},\n"),
        };
    }
    let mut text = String::new();
    for (level, associativity) in associativities.iter().enumerate() {
        let signs = operators.iter().filter(|operator| operator.level == level).map(|operator| operator.sign);
        let signs: String = signs.map(|sign| format!(" {sign:?}")).collect();
        text += &if signs.is_empty() { signs } else { format!("%{associativity}{signs};\n") };
    }
    (format!("{text}pub E {{\n{alternatives}\"1\",\n}}{rules}\nBreak {{ \"\\n\" }}"), operators)
}

#[test]
fn mended_operator_grammars_parse_as_precedence_climbing_does() {
    let mut mended = 0;
    for seed in 0..80 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (original, operators) = random_grammar(rng);
        let Some(text) = mend(&original) else {
            // One token of lookahead cannot see an operator behind a line break.
            assert!(operators.iter().any(|operator| operator.breaks[0]), "no fix for\n{original}");
            continue;
        };
        mended += usize::from(text != original);
        let (_, built) = build("g.lr", &text);
        for _ in 0..30 {
            let (mut input, mut words, mut needs_operand) = (Vec::new(), Vec::new(), true);
            while needs_operand || input.len() < 7 {
                let operator = &operators[rng.usize(..operators.len())];
                if (operator.form == Form::Prefix) == needs_operand {
                    let [before, after] = operator.breaks.map(|may| (may && rng.bool()).then_some("N"));
                    words.extend(before.into_iter().chain([operator.sign]).chain(after));
                    input.push(Some(operator));
                    needs_operand = operator.form != Form::Postfix;
                } else if needs_operand {
                    words.push("1");
                    input.push(None);
                    needs_operand = false;
                }
            }
            input.reverse();
            assert_eq!(grouped(&built, &words.join(" ")), climb(&mut input, None), "{words:?} in\n{text}");
        }
    }
    assert!(mended >= 40, "only {mended} grammars needed a fix and got one");
}

#[test]
fn familiar_operators_get_their_usual_levels() {
    let rules = "\npub E {\nE \"+\" E,\nE \"-\" E,\nE \"*\" E,\nE \"^\" E,\n\"n\",\n}";
    for declared in ["", "%left \"*\";", "%left \"+\";", "%left \"-\";\n%right \"^\";"] {
        let mended = mend(&format!("{declared}{rules}")).unwrap();
        let (_, built) = build("g.lr", &mended);
        assert_eq!(grouped(&built, "n - n + n * n ^ n ^ n").unwrap(), "((n-n)+(n*(n^(n^n))))", "{mended}");
    }
}

//! The errors that depend on more than the grammar sees. One walk finds them, with no recursion.

mod context;
mod literals;
mod scopes;

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use lr1_rt::Span;
use lr1_rt::tree::Step;

use self::context::{Context, Role};
use self::literals::unescape;
use self::scopes::{Binding, Scope};
use crate::{Node, SyntaxKind as Kind, Tree, ast};

#[rustfmt::skip]
const RESERVED: [&str; 36] = [
    "break", "case", "catch", "class", "const", "continue", "debugger", "default", "delete", "do", "else", "enum",
    "export", "extends", "false", "finally", "for", "function", "if", "import", "in", "instanceof", "new", "null",
    "return", "super", "switch", "this", "throw", "true", "try", "typeof", "var", "void", "while", "with",
];

/// Something that the grammar accepts and the language does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct EarlyError {
    /// The text that is wrong.
    pub span: Span,
    /// What is wrong with it.
    pub message: &'static str,
}

/// The early errors of a script or module, in order. A tree with syntax errors gives none, as its repairs are guesses.
pub fn early_errors(tree: &Tree, input: &str) -> Vec<EarlyError> {
    if !tree.errors().is_empty() {
        return Vec::new();
    }
    let mut checker = Checker { input, is_module: tree.root().kind() == Kind::Module, ..Checker::default() };
    for step in tree.root().walk() {
        match step {
            Step::Enter(node) if node.is_leaf() => checker.token(node),
            Step::Enter(node) => checker.enter(node),
            Step::Leave(node) if node.is_leaf() => {}
            Step::Leave(node) => checker.leave(node),
        }
    }
    checker.errors.sort_by_key(|error| error.span.start);
    checker.errors
}

#[derive(Default)]
struct Checker<'t> {
    input: &'t str,
    is_module: bool,
    /// The nodes from the root down to the current one, each with what holds inside it.
    path: Vec<(Node<'t>, Context)>,
    scopes: Vec<Scope<'t>>,
    /// The labels around the current node, each with whether it labels a loop.
    labels: Vec<(Cow<'t, str>, bool)>,
    /// The private names of each class around the current node.
    classes: Vec<HashSet<Cow<'t, str>>>,
    exported: HashSet<Cow<'t, str>>,
    errors: Vec<EarlyError>,
}

impl<'t> Checker<'t> {
    fn refuse_if(&mut self, is_wrong: bool, node: Node<'_>, message: &'static str) {
        if is_wrong {
            self.errors.push(EarlyError { span: node.span(), message });
        }
    }

    /// The node that lies `levels` above the current one, or the root.
    fn above(&self, levels: usize) -> (Node<'t>, Context) {
        self.path[self.path.len().saturating_sub(levels + 1)]
    }

    /// The name that a word or a string stands for.
    fn name(&self, node: Node<'_>) -> Cow<'t, str> {
        unescape(node.text(self.input).trim_matches(['"', '\'']))
    }

    fn enter(&mut self, node: Node<'t>) {
        let context = self.context_of(node);
        self.path.push((node, context));
        if context.role != Role::Value {
            self.target(node, context);
        }
        self.open_scope(node);
        self.exports(node);
        if let Some(statement) = ast::Statement::cast(node) {
            self.statement(statement, context);
        } else if let Some(expression) = ast::Expression::cast(node) {
            self.expression(expression, context);
        } else if let Some(method) = ast::Method::cast(node) {
            self.accessor(method);
        } else if let Some(body) = ast::ClassBody::cast(node) {
            self.class(body);
        } else if node.kind() == Kind::Label {
            self.word(node, context);
        }
    }

    fn leave(&mut self, node: Node<'t>) {
        match node.kind() {
            Kind::Labelled => _ = self.labels.pop(),
            Kind::ClassBody => _ = self.classes.pop(),
            _ => {}
        }
        self.close_scope(node);
        self.path.pop();
    }

    /// Checks a node that is assigned to or declared, or a part of one.
    fn target(&mut self, node: Node<'t>, context: Context) {
        let parent = self.above(1).0.kind();
        let is_declared = matches!(context.role, Role::Declared(_));
        let may_be_pattern =
            context.role != Role::Variable && (parent, self.above(2).0.kind()) != (Kind::Spread, Kind::Object);
        let is_valid = match node.kind() {
            Kind::Member | Kind::Index => !is_declared && !is_optional_chain(node),
            Kind::Parenthesized => {
                !is_declared && ast::Parenthesized::cast(node).is_some_and(|it| it.items().count() == 1)
            }
            Kind::Array | Kind::Object => may_be_pattern,
            Kind::Assign => {
                matches!(parent, Kind::Array | Kind::Pair | Kind::Arrow)
                    && ast::Assign::cast(node).is_some_and(|assign| assign.op().kind() == Kind::Equal)
            }
            Kind::Spread => {
                let mut later = std::iter::successors(node.next_sibling(), |node| node.next_sibling());
                let next = later.find(|node| !node.is_trivia());
                return self.refuse_if(
                    next.is_some_and(|next| next.kind() == Kind::Comma),
                    node,
                    "a rest element must be last",
                );
            }
            Kind::Yield => node.text(self.input) == "yield" && !context.is_generator,
            Kind::Method => false,
            Kind::Identifier => true,
            _ => ast::Expression::cast(node).is_none(),
        };
        self.refuse_if(
            !is_valid,
            node,
            if is_declared { "this cannot be a parameter" } else { "this cannot be assigned to" },
        );
    }

    fn statement(&mut self, statement: ast::Statement<'t>, context: Context) {
        use ast::Statement as S;
        let node = statement.node();
        match statement {
            S::Return(_) => self.refuse_if(!context.may_return, node, "`return` is outside any function"),
            S::With(with) => self.refuse_if(context.is_strict, with.object().node(), "strict mode has no `with`"),
            S::Break(jump) => {
                let has_target = jump.label().map_or(context.may_break, |label| self.label(label, context).is_some());
                self.refuse_if(!has_target, node, "there is nothing here for this `break` to leave");
            }
            S::Continue(jump) => {
                let has_target =
                    jump.label().map_or(context.may_continue, |label| self.label(label, context) == Some(true));
                self.refuse_if(!has_target, node, "there is no loop here for this `continue`");
            }
            S::Labelled(labelled) => {
                let label = labelled.label();
                self.refuse_if(self.label(label, context).is_some(), label.node(), "this label is already in use");
                let mut body = labelled.body();
                while let S::Labelled(inner) = body {
                    body = inner.body();
                }
                self.labels.push((self.name(label.node()), is_loop(body.node().kind())));
            }
            S::Switch(switch) => {
                for case in switch.cases().filter(|case| case.test().is_none()).skip(1) {
                    self.refuse_if(true, case.node(), "a `switch` has only one `default`");
                }
            }
            S::ForOf(for_of) => {
                if let Some(token) = for_of.await_token() {
                    self.refuse_if(!context.is_async, token, "`await` is outside any async function");
                }
            }
            S::FunctionDeclaration(function) if matches!(self.above(1).0.kind(), Kind::If | Kind::Labelled) => {
                let owner =
                    self.path.iter().rev().skip(1).map(|(node, _)| node.kind()).find(|&kind| kind != Kind::Labelled);
                let is_labelled_body = self.above(1).0.kind() == Kind::Labelled
                    && owner.is_some_and(|kind| is_loop(kind) || matches!(kind, Kind::If | Kind::With));
                let is_plain = function.async_token().is_none() && function.star().is_none();
                let is_wrong = self.above(1).1.is_strict || !is_plain || is_labelled_body;
                self.refuse_if(is_wrong, node, "a function cannot be declared here without a block");
            }
            S::Variables(variables) => self.variables(variables, context),
            _ => {}
        }
    }

    /// Whether a label is that of a loop; `None` if no statement around it in the same function has it.
    fn label(&self, label: ast::Label<'t>, context: Context) -> Option<bool> {
        let name = self.name(label.node());
        self.labels[context.first_label..].iter().find(|(known, _)| *known == name).map(|&(_, is_loop)| is_loop)
    }

    fn variables(&mut self, variables: ast::Variables<'t>, context: Context) {
        let (keyword, is_iterated) = (variables.kind().kind(), variables.node().field() == Some("left"));
        for (index, declarator) in variables.declarators().enumerate() {
            let (node, is_name) = (declarator.node(), matches!(declarator.target(), ast::Pattern::Identifier(_)));
            let has_value = declarator.value().is_some();
            if is_iterated {
                let is_legacy =
                    self.above(1).0.kind() == Kind::ForIn && keyword == Kind::Var && is_name && !context.is_strict;
                self.refuse_if(index > 0, node, "this loop declares only one variable");
                self.refuse_if(has_value && !is_legacy, node, "the variable of this loop cannot have a value");
            } else {
                self.refuse_if(
                    !has_value && (keyword == Kind::Const || !is_name),
                    node,
                    "this declaration needs a value",
                );
            }
        }
    }

    fn expression(&mut self, expression: ast::Expression<'t>, context: Context) {
        use ast::Expression as E;
        let node = expression.node();
        match expression {
            E::Identifier(_) => self.identifier(node, context),
            E::Await(_) | E::Yield(_) if context.is_in_parameters && (context.is_async || context.is_generator) => {
                self.refuse_if(true, node, "parameters cannot hold `await` or `yield`");
            }
            E::Await(it) if !context.is_async => {
                let is_name = !context.reserves_await && self.could_follow_name(node, it.operand().node());
                self.refuse_if(!is_name, node, "`await` is outside any async function");
            }
            E::Yield(it) if !context.is_generator => {
                let fits =
                    it.star().is_some() || it.value().is_none_or(|value| self.could_follow_name(node, value.node()));
                self.refuse_if(context.is_strict || !fits, node, "`yield` is outside any generator");
            }
            E::Unary(unary) if context.is_strict && unary.op().kind() == Kind::Delete => {
                let mut operand = unary.operand();
                while let E::Parenthesized(inner) = operand
                    && let (Some(only), None) = (inner.items().next(), inner.items().nth(1))
                {
                    operand = only;
                }
                let is_private = matches!(operand, E::Member(it) if it.property().kind() == Kind::PRIVATE_NAME);
                self.refuse_if(is_private || matches!(operand, E::Identifier(_)), node, "this cannot be deleted");
            }
            E::PrivateIn(_) => {
                let binds_looser = |outer: ast::Binary<'_>| {
                    matches!(outer.op().text(self.input), "|" | "^" | "&" | "==" | "!=" | "===" | "!==")
                };
                let outer = ast::Binary::cast(self.above(1).0).filter(|_| node.field() == Some("right"));
                self.refuse_if(!outer.is_none_or(binds_looser), node, "this needs parentheses");
            }
            E::TaggedTemplate(tagged) => {
                self.refuse_if(is_optional_chain(tagged.tag().node()), node, "an optional chain cannot be a tag");
            }
            E::Super(_) => {
                let parent = self.above(1).0;
                let is_plain = !parent.children().any(|it| matches!(it.kind(), Kind::QuestionDot | Kind::PRIVATE_NAME));
                let is_allowed = match (parent.kind(), node.field()) {
                    (Kind::Call, Some("callee")) => context.may_call_super,
                    (Kind::Member | Kind::Index, Some("object")) => context.has_super,
                    _ => false,
                };
                self.refuse_if(!is_plain || !is_allowed, node, "`super` cannot stand here");
            }
            E::MetaProperty(meta) => match (meta.keyword().text(self.input), meta.property().text(self.input)) {
                ("new", "target") => {
                    self.refuse_if(!context.has_new_target, node, "`new.target` is outside any function")
                }
                ("import", "meta") => self.refuse_if(!self.is_module, node, "`import.meta` is only for modules"),
                _ => self.refuse_if(true, node, "expected `new.target` or `import.meta`"),
            },
            E::Object(object) if context.role == Role::Value => self.object(object),
            _ => {}
        }
    }

    /// Whether the text is still valid if the `await` or `yield` that starts `node` is a name, as in `await (a)`.
    fn could_follow_name(&self, node: Node<'_>, operand: Node<'_>) -> bool {
        self.input[operand.span().start..].starts_with(['(', '[', '`', '+', '-', '/'])
            || self.input[node.span().start..operand.span().start].contains(['\n', '\r'])
    }

    fn identifier(&mut self, node: Node<'t>, mut context: Context) {
        if self.above(1).0.kind() == Kind::FunctionDeclaration {
            // The name of a declared function is outside it, but strict if it is.
            context = Context { is_strict: context.is_strict, role: context.role, ..self.above(2).1 };
        }
        self.word(node, context);
        let name = self.name(node);
        let is_changed = context.role != Role::Value;
        let is_fixed = context.is_strict && matches!(&*name, "eval" | "arguments");
        self.refuse_if(is_changed && is_fixed, node, "strict mode cannot declare or assign to this name");
        self.refuse_if(name == "arguments" && context.is_initializer, node, "a class's initializer has no `arguments`");
        if let Role::Declared(binding) = context.role {
            self.refuse_if(binding == Binding::Lexical && name == "let", node, "`let` cannot be declared in this way");
            self.declare(node, name, binding, context);
        }
    }

    /// Checks that the name of a variable or a label is not reserved.
    fn word(&mut self, node: Node<'t>, context: Context) {
        let name = self.name(node);
        let is_reserved = match &*name {
            "await" => context.reserves_await,
            "yield" => context.is_generator || context.is_strict,
            "implements" | "interface" | "let" | "package" | "private" | "protected" | "public" | "static" => {
                context.is_strict
            }
            // The lexer knows a keyword unless it has an escape.
            word => matches!(name, Cow::Owned(_)) && RESERVED.contains(&word),
        };
        self.refuse_if(is_reserved, node, "this word is reserved here");
    }

    fn object(&mut self, object: ast::Object<'t>) {
        let mut has_prototype = false;
        for property in object.properties() {
            match property {
                ast::Property::Shorthand(it) => {
                    self.refuse_if(
                        it.default().is_some(),
                        it.node(),
                        "only a pattern has defaults; a property needs `:`",
                    );
                }
                ast::Property::Pair(pair) if self.name(pair.key().node()) == "__proto__" => {
                    self.refuse_if(has_prototype, pair.key().node(), "this object already has a `__proto__`");
                    has_prototype = true;
                }
                _ => {}
            }
        }
    }

    fn class(&mut self, body: ast::ClassBody<'t>) {
        // For each private name, the other half of a pair of accessors that may still come.
        let (mut private, mut has_constructor) = (HashMap::new(), false);
        for member in body.members() {
            let (key, is_static, accessor) = match member {
                ast::ClassMember::Method(it) => (it.key(), it.static_token().is_some(), it.accessor()),
                ast::ClassMember::Field(it) => (it.key(), it.static_token().is_some(), None),
                ast::ClassMember::StaticBlock(_) => continue,
            };
            let (node, name) = (key.node(), self.name(key.node()));
            let method = ast::Method::cast(member.node());
            if let ast::Key::PrivateName(_) = key {
                self.refuse_if(name == "#constructor", node, "a class member cannot have this name");
                let half = accessor.map(|token| (is_static, token.kind() == Kind::Get));
                if let Some(wanted) = private.insert(name.clone(), half.map(|(is_static, gets)| (is_static, !gets))) {
                    self.refuse_if(half.is_none() || half != wanted, node, "this name is already declared");
                    private.insert(name, None);
                }
            } else if name == "constructor" && !is_static && method.is_some() {
                let is_plain = method.is_some_and(|it| accessor.or(it.star()).or(it.async_token()).is_none());
                self.refuse_if(!is_plain, node, "a constructor is a plain method");
                self.refuse_if(has_constructor, node, "this class already has a constructor");
                has_constructor = true;
            } else {
                let is_taken = name == "constructor" && method.is_none() || name == "prototype" && is_static;
                self.refuse_if(is_taken, node, "a class member cannot have this name");
            }
        }
        self.classes.push(private.into_keys().collect());
    }

    fn accessor(&mut self, method: ast::Method<'t>) {
        let Some(accessor) = method.accessor() else { return };
        let parameters = method.parameters();
        let is_wrong =
            parameters.elements().count() != usize::from(accessor.kind() == Kind::Set) || parameters.rest().is_some();
        self.refuse_if(is_wrong, parameters.node(), "a getter has no parameter, and a setter has one");
    }

    fn private_name(&mut self, token: Node<'t>) {
        let is_key = self.above(0).0.field() == Some("key");
        self.refuse_if(is_key && self.above(2).0.kind() != Kind::ClassBody, token, "only a class has private names");
        let name = self.name(token);
        let is_declared = self.classes.iter().any(|names| names.contains(&name));
        self.refuse_if(!is_key && !is_declared, token, "no class around this name declares it");
    }
}

fn is_loop(kind: Kind) -> bool {
    matches!(kind, Kind::While | Kind::DoWhile | Kind::For | Kind::ForIn | Kind::ForOf)
}

/// Whether a chain of accesses and calls has a `?.`.
fn is_optional_chain(node: Node<'_>) -> bool {
    let links = std::iter::successors(Some(node), |link| link.first_child());
    let mut links = links.take_while(|link| matches!(link.kind(), Kind::Member | Kind::Index | Kind::Call));
    links.any(|link| link.children().any(|child| child.kind() == Kind::QuestionDot))
}

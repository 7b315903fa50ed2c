//! What a node's surroundings allow in it. This takes the place of the specification's grammar parameters.

use super::scopes::Binding;
use super::{Checker, is_loop};
use crate::{Node, SyntaxKind as Kind, ast};

/// What happens to an expression or a pattern.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Role {
    /// It is evaluated.
    #[default]
    Value,
    /// It is assigned to and cannot be a pattern, as in `a += 1`.
    Variable,
    /// It is assigned to, as in `[a] = b`.
    Assigned,
    /// Its names are declared.
    Declared(Binding),
}

#[derive(Clone, Copy, Default)]
pub(super) struct Context {
    pub role: Role,
    pub is_strict: bool,
    pub is_async: bool,
    pub is_generator: bool,
    pub reserves_await: bool,
    pub is_in_parameters: bool,
    /// Whether two parameters of the function may have one name.
    pub may_repeat_parameters: bool,
    /// Whether this is in the value of a field or in a static block.
    pub is_initializer: bool,
    pub is_exported: bool,
    pub may_return: bool,
    pub may_break: bool,
    pub may_continue: bool,
    pub may_call_super: bool,
    pub has_super: bool,
    pub has_new_target: bool,
    /// How many of the checker's labels are outside the function.
    pub first_label: usize,
}

impl<'t> Checker<'t> {
    /// What holds inside `node`, which is the root or a child of the last node of the path.
    pub(super) fn context_of(&mut self, node: Node<'t>) -> Context {
        let Some(&(parent, outer)) = self.path.last() else {
            let is_strict = self.is_module || self.use_strict(node).is_some();
            return Context {
                is_strict,
                is_async: self.is_module,
                reserves_await: self.is_module,
                ..Context::default()
            };
        };
        let role = self.role_of(node, parent, outer);
        let mut context = Context { role, ..outer };
        if node.field() == Some("parameters") {
            context.is_in_parameters = true;
            // The parameters of an arrow function are read before it is known to be one.
            if parent.kind() == Kind::Arrow {
                let around = self.above(1).1;
                context.is_generator = around.is_generator;
                context.is_async |= around.is_async;
                context.reserves_await |= around.reserves_await;
            }
        }
        let fresh = Context {
            role,
            is_strict: outer.is_strict,
            reserves_await: self.is_module,
            has_new_target: true,
            first_label: self.labels.len(),
            ..Context::default()
        };
        match node.kind() {
            Kind::FunctionDeclaration | Kind::FunctionExpression => {
                self.function(node, Context { may_repeat_parameters: true, ..fresh })
            }
            Kind::Method => {
                let is_constructor =
                    |it: ast::Method<'_>| it.static_token().is_none() && self.name(it.key().node()) == "constructor";
                let may_call_super = parent.kind() == Kind::ClassBody
                    && ast::Method::cast(node).is_some_and(is_constructor)
                    && child(self.above(1).0, "superclass").is_some();
                self.function(node, Context { has_super: true, may_call_super, ..fresh })
            }
            Kind::Arrow => {
                let Context { is_initializer, may_call_super, has_super, has_new_target, .. } = outer;
                self.function(node, Context { is_initializer, may_call_super, has_super, has_new_target, ..fresh })
            }
            Kind::Field => Context { is_initializer: true, has_super: true, ..fresh },
            Kind::StaticBlock => Context { is_initializer: true, has_super: true, reserves_await: true, ..fresh },
            Kind::ComputedKey if matches!(parent.kind(), Kind::Method | Kind::Field) => {
                Context { role, ..self.above(1).1 }
            }
            Kind::ClassDeclaration | Kind::ClassExpression => Context { is_strict: true, ..context },
            Kind::Switch => Context { may_break: true, ..context },
            Kind::ExportDeclaration => Context { is_exported: true, ..context },
            kind if is_loop(kind) => Context { may_break: true, may_continue: true, ..context },
            _ => context,
        }
    }

    /// What holds inside a function of any kind.
    fn function(&mut self, node: Node<'t>, context: Context) -> Context {
        let is_async = child(node, "async_token").is_some();
        let list = node.children().find(|child| child.kind() == Kind::Parameters).unwrap_or(node);
        let mut parameters =
            list.children().filter(|child| matches!(child.field(), Some("parameters" | "elements" | "rest")));
        let is_simple =
            parameters.all(|parameter| parameter.kind() == Kind::Identifier && parameter.field() != Some("rest"));
        let directive = child(node, "body").and_then(|body| self.use_strict(body));
        if let Some(directive) = directive {
            self.refuse_if(!is_simple, directive, "a function that says this can have only names as parameters");
        }
        let is_strict = context.is_strict || directive.is_some();
        Context {
            is_strict,
            is_async,
            is_generator: child(node, "star").is_some(),
            reserves_await: is_async || self.is_module,
            may_repeat_parameters: context.may_repeat_parameters && is_simple && !is_strict,
            may_return: true,
            ..context
        }
    }

    /// The `"use strict"` among the strings that start a script or the body of a function.
    fn use_strict(&self, body: Node<'t>) -> Option<Node<'t>> {
        let statements = body.children().filter(|child| !child.is_leaf()).map_while(ast::ExpressionStatement::cast);
        let mut strings = statements.map_while(|statement| ast::StringLiteral::cast(statement.value().node()));
        strings.find(|it| matches!(it.node().text(self.input), "'use strict'" | "\"use strict\"")).map(|it| it.node())
    }

    fn role_of(&self, node: Node<'t>, parent: Node<'t>, outer: Context) -> Role {
        match (parent.kind(), node.field().unwrap_or_default()) {
            (Kind::Variables, _) => {
                let is_var = parent.first_child().is_some_and(|keyword| keyword.kind() == Kind::Var);
                Role::Declared(if is_var { Binding::Var } else { Binding::Lexical })
            }
            (Kind::Parameters, _) | (Kind::Arrow, "parameters") => Role::Declared(Binding::Parameter),
            (Kind::Catch, "parameter") if node.kind() == Kind::Identifier => Role::Declared(Binding::Caught),
            (Kind::Catch, "parameter")
            | (Kind::ClassDeclaration, "name")
            | (Kind::Import, "default" | "namespace")
            | (Kind::ImportSpecifier, "local") => Role::Declared(Binding::Lexical),
            (Kind::FunctionDeclaration, "name") => Role::Declared(match self.above(1) {
                (owner, _) if owner.kind() == Kind::If => Binding::Own,
                (_, around) if around.is_strict || outer.is_async || outer.is_generator => Binding::Function,
                _ => Binding::LegacyFunction,
            }),
            (Kind::FunctionExpression | Kind::ClassExpression, "name") => Role::Declared(Binding::Own),
            (Kind::ForIn | Kind::ForOf, "left") if node.kind() != Kind::Variables => Role::Assigned,
            (Kind::PrefixUpdate | Kind::PostfixUpdate, _) => Role::Variable,
            (Kind::Assign, "target") => {
                match (outer.role, ast::Assign::cast(parent).map(|assign| assign.op().kind())) {
                    (Role::Declared(_), _) => outer.role,
                    (_, Some(Kind::Equal)) => Role::Assigned,
                    _ => Role::Variable,
                }
            }
            (Kind::Parenthesized, _) if matches!(outer.role, Role::Assigned | Role::Variable) => Role::Variable,
            (Kind::Array | Kind::Object | Kind::Spread, _) if outer.role == Role::Variable => Role::Value,
            (Kind::Array | Kind::Object | Kind::Spread | Kind::ArrayPattern | Kind::ObjectPattern, _)
            | (Kind::Declarator | Kind::Defaulted | Kind::PropertyPattern, "target")
            | (Kind::Pair, "value")
            | (Kind::Shorthand, "name") => outer.role,
            _ => Role::Value,
        }
    }
}

/// The child that a binding names, for the rules that share the binding.
fn child<'t>(node: Node<'t>, binding: &str) -> Option<Node<'t>> {
    node.children().find(|child| child.field() == Some(binding))
}

//! Names that are declared or exported twice, or exported and never declared.

use std::borrow::Cow;
use std::collections::HashMap;

use super::Checker;
use super::context::Context;
use crate::{Node, SyntaxKind as Kind, ast};

/// How a name is declared.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Binding {
    Var,
    /// By `let`, `const`, `class` or `import`, or in the pattern of a `catch`.
    Lexical,
    Function,
    /// A plain function outside strict mode, which a block may declare twice.
    LegacyFunction,
    Parameter,
    /// The `e` of `catch (e)`, which a `var` may declare again.
    Caught,
    /// A name that no scope around it gets, such as that of a function expression.
    Own,
}

pub(super) struct Scope<'t> {
    owner: Node<'t>,
    names: HashMap<Cow<'t, str>, Binding>,
}

impl Scope<'_> {
    /// Whether a `var` goes no further out.
    fn holds_vars(&self) -> bool {
        is_function(self.owner.kind()) || matches!(self.owner.kind(), Kind::Script | Kind::Module | Kind::StaticBlock)
    }
}

fn is_function(kind: Kind) -> bool {
    matches!(kind, Kind::FunctionDeclaration | Kind::FunctionExpression | Kind::Method | Kind::Arrow)
}

impl<'t> Checker<'t> {
    pub(super) fn open_scope(&mut self, node: Node<'t>) {
        let has_scope = match node.kind() {
            // A body shares the scope of its parameters.
            Kind::Block => !is_function(self.above(1).0.kind()) && self.above(1).0.kind() != Kind::Catch,
            Kind::Script | Kind::Module | Kind::StaticBlock | Kind::Catch | Kind::Switch => true,
            Kind::For | Kind::ForIn | Kind::ForOf => true,
            kind => is_function(kind),
        };
        if has_scope {
            self.scopes.push(Scope { owner: node, names: HashMap::new() });
        }
    }

    pub(super) fn close_scope(&mut self, node: Node<'t>) {
        let Some(scope) = self.scopes.pop_if(|scope| scope.owner == node) else { return };
        let Some(module) = ast::Module::cast(node) else { return };
        let lists = module.body().filter_map(|item| ast::ExportList::cast(item.node()));
        for specifier in lists.filter(|list| list.source().is_none()).flat_map(ast::ExportList::specifiers) {
            let local = specifier.local().node();
            let is_declared = scope.names.contains_key(&super::unescape(local.text(self.input)));
            self.refuse_if(!is_declared, local, "the module does not declare this name");
        }
    }

    pub(super) fn declare(&mut self, node: Node<'t>, name: Cow<'t, str>, mut binding: Binding, context: Context) {
        if binding == Binding::Own {
            return;
        }
        if context.is_exported {
            self.export(node, name.clone());
        }
        // A function's name lies inside its node, and belongs to the scope around it.
        let is_function = matches!(binding, Binding::Function | Binding::LegacyFunction);
        let mut is_taken = false;
        for scope in self.scopes.iter_mut().rev().skip(usize::from(is_function)) {
            if is_function && scope.holds_vars() && scope.owner.kind() != Kind::Module {
                binding = Binding::Var;
            }
            is_taken |= match (scope.names.get(&name), binding) {
                (None, _) => {
                    scope.names.insert(name.clone(), binding);
                    false
                }
                (Some(Binding::Var | Binding::Parameter | Binding::Caught), Binding::Var) => false,
                (Some(Binding::LegacyFunction), Binding::LegacyFunction) => false,
                (Some(Binding::Parameter), Binding::Parameter) => !context.may_repeat_parameters,
                _ => true,
            };
            if binding != Binding::Var || scope.holds_vars() {
                break;
            }
        }
        self.refuse_if(is_taken, node, "this name is already declared");
    }

    /// Notes the name that a node exports, unless it is a declaration.
    pub(super) fn exports(&mut self, node: Node<'t>) {
        let name = match node.kind() {
            Kind::ExportDefault => node.children().find(|child| child.kind() == Kind::Default),
            Kind::ExportAll | Kind::ExportSpecifier => node.children().rfind(|child| child.kind() == Kind::ExportName),
            _ => None,
        };
        if let Some(name) = name {
            self.export(name, self.name(name));
        }
    }

    fn export(&mut self, node: Node<'t>, name: Cow<'t, str>) {
        let is_new = self.exported.insert(name);
        self.refuse_if(!is_new, node, "this name is already exported");
    }
}

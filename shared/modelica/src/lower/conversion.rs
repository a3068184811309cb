//! `UnitConvert(a, from, to, factor)` and `unitConvert(a, to)`.

use std::f64::consts::TAU;

use unitcheck_report::{Diagnostic, Rule};
use unitcheck_solver::Factors;
use unitcheck_syntax::ast::{Call, Expr, ExprKind, Name};
use unitcheck_units::{Conversion, Finding, Unit, format_number};

use super::operand::{Form, Operand};
use super::{Lowering, is_relative};
use crate::site::{Side, Site, Term};
use unitcheck_frontend::tree::{Binding, Callee, Found, Primitive, Scoped};

impl<'a> Lowering<'a> {
    /// `None` for any other call. A library's own function of the name and shape counts too.
    pub(super) fn unit_conversion(
        &mut self,
        call: &'a Call,
        callee: Option<Callee<'a>>,
        side: &Side,
    ) -> Option<Operand<'a>> {
        let built_in: &[&str] = match call.function.parts.last()?.name.as_str() {
            "UnitConvert" => &["a", "fromUnit", "toUnit", "factor"],
            "unitConvert" => &["a", "toUnit"],
            _ => return None,
        };
        let names: Vec<Name> = match callee? {
            Callee::Builtin(_) => built_in.iter().map(|&name| name.into()).collect(),
            Callee::Class(function) => {
                let inputs = self.tree.inputs(function);
                let kinds = inputs
                    .iter()
                    .map(|input| self.tree.primitive(input) == Some(Primitive::Real));
                kinds
                    .eq(built_in.iter().map(|name| !name.ends_with("Unit")))
                    .then(|| inputs.iter().map(|input| input.name.clone()).collect())?
            }
        };
        let given = |at: usize| {
            call.argument(at, &names[at])
                .or_else(|| call.argument(at, built_in[at].trim_end_matches("Unit")))
        };
        let arguments: Option<Vec<_>> = (0..names.len()).map(given).collect();
        let (form, rank) = match arguments.as_deref() {
            Some(&[value, from, to, factor]) => self.convert_by_factor(value, from, to, factor),
            Some(&[value, to]) => self.convert(value, to),
            _ => {
                self.unchecked(
                    call.function.range,
                    &format!("it takes the arguments {}", names.join(", ")),
                );
                (Form::Any, None)
            }
        };
        Some(Operand::new(form, side.clone(), rank))
    }

    fn unchecked(&mut self, range: unitcheck_syntax::ast::Range, reason: &str) {
        self.report(Diagnostic::new(
            Rule::Unsupported,
            self.scope.span(range),
            format!("this conversion is not checked: {reason}"),
        ));
    }

    fn unit_argument(&mut self, expr: &'a Expr) -> Option<Term> {
        let Some(text) = self
            .evaluate(expr)
            .and_then(|value| value.string().cloned())
        else {
            self.unchecked(expr.range, "the unit cannot be evaluated");
            return None;
        };
        let system = self
            .checker
            .system(self.settings.natural, &self.summary.definitions);
        let written = Binding {
            value: Scoped {
                expr,
                scope: self.scope,
            },
            range: expr.range,
            is_projected: false,
            owner: self.root,
        };
        let unit = self.understood(&system, written, &text)?.unit;
        Some(Term::given(
            unit,
            Site {
                span: self.scope.span(expr.range),
                sides: [Side::Unnamed, Side::Unnamed],
            },
        ))
    }

    fn convert(&mut self, value: &'a Expr, to: &'a Expr) -> (Form<'a>, Option<usize>) {
        let (value, to) = (self.expression(value), self.unit_argument(to));
        let rank = value.rank;
        let any_scale = to.clone().map(|to| to.times_factors(&Factors::Unknown));
        let dimension = any_scale.map(|to| Term {
            unit: to.unit.dimension().clone().into(),
            ..to
        });
        self.equate(
            Operand::new(
                Form::of(dimension),
                Side::Demand("`unitConvert`".into()),
                None,
            ),
            value,
        );
        (Form::of(to), rank)
    }

    fn convert_by_factor(
        &mut self,
        value_expr: &'a Expr,
        from: &'a Expr,
        to: &'a Expr,
        factor: &'a Expr,
    ) -> (Form<'a>, Option<usize>) {
        let value = self.expression(value_expr);
        let (from, to, rank) = (self.unit_argument(from), self.unit_argument(to), value.rank);
        self.discard(factor);
        let is_difference = matches!(&value_expr.kind, ExprKind::Reference(name)
            if matches!(self.tree.lookup(self.scope, name), Ok(Found::Component(variable)) if is_relative(self.tree, variable)));
        let holds = from
            .as_ref()
            .zip(to.as_ref())
            .is_some_and(|(from, to)| self.verify(&from.unit, &to.unit, factor, is_difference));
        if !holds {
            // One slip is one error, whichever of the units is the wrong one.
            self.settle(value);
            return (Form::Any, rank);
        }
        self.equate(
            Operand::new(Form::of(from), Side::Demand("`UnitConvert`".into()), None),
            value,
        );
        (
            Form::of(to.map(|to| if is_difference { to.computed() } else { to })),
            rank,
        )
    }

    /// Reports a wrong factor. False if no factor could be right.
    fn verify(&mut self, from: &Unit, to: &Unit, factor: &'a Expr, is_difference: bool) -> bool {
        let Some(right) = Conversion::between(from, to) else {
            let message = format!("no factor converts `{from}` to `{to}`: their dimensions differ");
            self.report(Diagnostic::new(Rule::UnitMismatch, self.span(), message));
            return false;
        };
        if !from.same_offset(to) && !is_difference {
            let message =
                format!("no factor converts `{from}` to `{to}`: their zero points differ");
            let help = format!(
                "multiply by {} and add {}",
                format_number(right.factor),
                format_number(right.offset)
            );
            self.report(Diagnostic::new(Rule::OffsetMismatch, self.span(), message).help(help));
            return false;
        }
        match self.evaluate(factor).and_then(|value| value.number()) {
            Some(claimed) => self.verify_factor(from, to, right.without_offset(), claimed, factor),
            None => self.unchecked(factor.range, "the factor cannot be evaluated"),
        }
        true
    }

    fn verify_factor(
        &mut self,
        from: &Unit,
        to: &Unit,
        right: Conversion,
        claimed: f64,
        factor: &'a Expr,
    ) {
        // A unit without radians may count cycles, and `Hz` does.
        let turns = (to.dimension().radians() - from.dimension().radians()).to_integer();
        let [in_radians, in_cycles] = [right, Conversion::new(right.factor * TAU.powi(turns), 0.0)]
            .map(|right| right.check_factor(claimed));
        let counts_cycles = from.radian_clash(to);
        let check = if counts_cycles || in_cycles.finding < in_radians.finding {
            in_cycles
        } else {
            in_radians
        };
        let (rule, fault) = match check.finding {
            Finding::Right => return,
            Finding::Rounded => (Rule::ImpreciseFactor, "only roughly converts"),
            _ if counts_cycles && !in_radians.is_wrong() => (
                Rule::RadianMismatch,
                "takes cycles for radians in converting",
            ),
            _ => (Rule::ConversionFactor, "does not convert"),
        };
        let written = self.scope.span(factor.range);
        let message = format!(
            "the factor {} {fault} `{from}` to `{to}`",
            format_number(claimed)
        );
        let finding =
            Diagnostic::new(rule, self.span(), message).help(check.help().unwrap_or_default());
        self.report(finding.suggest(written, format_number(check.right.factor)));
    }
}

//! Searches the small edits that balance an equation, and ranks them by how likely each slip is.

use unitcheck_frontend::tree::Tree;
use unitcheck_report::{Applicability, Edit, Fix};
use unitcheck_syntax::ast::{Causality, Expr, ExprKind, Operator, Restriction, Variability};
use unitcheck_units::{Exponent, Unit};

use super::neighbours::{Neighbour, Neighbours, is_assigned, is_target};
use super::study::Study;
use crate::constrain::{Kind, Part};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Slip {
    Inverted,
    WrongPower,
    MissingDerivative,
    SurplusFunction,
    SurplusFactor,
    MissingFactor,
    MissingDivisor,
    WrongVariable,
}

impl Slip {
    /// How much it says that such an edit fits. Among many variables, some will by chance.
    fn weight(self) -> f32 {
        match self {
            Self::Inverted | Self::MissingDerivative => 4.0,
            Self::WrongPower => 3.0,
            Self::SurplusFunction => 2.5,
            Self::SurplusFactor => 1.5,
            Self::MissingFactor | Self::MissingDivisor | Self::WrongVariable => 1.0,
        }
    }
}

/// What it adds that an edit gives a variable its only use, and takes that it removes one.
const ONLY_USE: f32 = 2.5;
/// What it adds that an edit clears the conflict of one more statement.
const FURTHER_PLACE: f32 = 1.5;

#[derive(Clone)]
pub(super) struct Mend {
    pub slip: Slip,
    pub fix: Fix,
    pub weight: f32,
    /// It uses a variable that nothing else reads.
    pub adopts: bool,
    /// In how many statements it clears conflicts.
    pub places: usize,
    /// It changes the statement in which the conflict closes.
    pub is_here: bool,
}

impl Mend {
    /// Whether it is too unlikely to fit by chance.
    pub fn is_telling(&self) -> bool {
        self.adopts || self.slip.weight() >= Slip::SurplusFunction.weight()
    }
}

/// The edits that clear all of `clashes` and open no conflict, the likeliest first.
pub(super) fn search<'a>(
    study: &Study<'a>,
    neighbours: &Neighbours<'a>,
    tree: &Tree<'a>,
    clashes: &[usize],
) -> Vec<Mend> {
    let (mut mends, first) = (Vec::new(), &study.clashes[clashes[0]]);
    for (mark, part) in study.parts(first) {
        let cure = study.cure(mark, clashes[0]);
        let Some(cure) = cure.filter(|cure| cure.clears_all(clashes)) else {
            continue;
        };
        if !tree.library.is_checked(&part.scope.class.file.source) {
            continue;
        }
        let is_here = study.statements[part.statement].position.span() == first.conflict.site.span;
        let places = study.places(cure.clears);
        let mut spot = Spot {
            study,
            neighbours,
            tree,
            mark,
            part,
            factor: cure.factor,
            places,
            is_here,
            weight: FURTHER_PLACE * (places.min(3) - 1) as f32 - if is_here { 0.0 } else { 0.25 },
            mends: &mut mends,
        };
        spot.reshape();
        spot.differentiate();
        spot.replace();
        spot.complete();
    }
    mends.sort_by(|a: &Mend, b| {
        b.weight
            .total_cmp(&a.weight)
            .then_with(|| a.fix.cmp(&b.fix))
    });
    mends
}

/// An expression whose unit should be multiplied by `factor`.
struct Spot<'s, 'a> {
    study: &'s Study<'a>,
    neighbours: &'s Neighbours<'a>,
    tree: &'s Tree<'a>,
    mark: usize,
    part: &'s Part<'a>,
    factor: Unit,
    places: usize,
    is_here: bool,
    weight: f32,
    mends: &'s mut Vec<Mend>,
}

impl<'s, 'a> Spot<'s, 'a> {
    fn text(&self, expr: &Expr) -> &'a str {
        &self.part.scope.class.file.source.text()[expr.range.bytes()]
    }

    fn parent(&self) -> Option<&'a Expr> {
        Some(self.study.part(self.part.parent?)?.expr)
    }

    /// The factors of the product that holds it, and its place among them.
    fn in_product(&self) -> Option<(&'a [(Operator, Expr)], usize)> {
        let ExprKind::Product(factors) = &self.parent()?.kind else {
            return None;
        };
        let at = factors
            .iter()
            .position(|(_, own)| std::ptr::eq(own, self.part.expr))?;
        Some((factors, at))
    }

    fn is_base(&self) -> bool {
        self.parent()
            .is_some_and(|parent| matches!(parent.kind, ExprKind::Power(_)))
    }

    /// Whether the missing factor is this power of the unit at `mark`.
    fn needs(&self, mark: usize, power: Exponent) -> bool {
        let powered = self.study.unit(mark).and_then(|unit| unit.pow(power).ok());
        powered
            .is_some_and(|unit| unit.same_dimension(&self.factor) && unit.same_scale(&self.factor))
    }

    fn offer(&mut self, slip: Slip, bonus: f32, edit: Edit) {
        let shown = self
            .parent()
            .filter(|_| self.in_product().is_some())
            .unwrap_or(self.part.expr);
        let span = self.part.scope.span(shown.range);
        let fix = Fix::within(span, vec![edit], Applicability::Unsafe);
        self.mends.extend(fix.map(|fix| Mend {
            slip,
            fix,
            weight: slip.weight() + self.weight + bonus,
            adopts: bonus > ONLY_USE / 2.0,
            places: self.places,
            is_here: self.is_here,
        }));
    }

    fn write(&mut self, slip: Slip, bonus: f32, text: String) {
        self.offer(
            slip,
            bonus,
            Edit::replace(self.part.expr.range.bytes(), text),
        );
    }

    /// What it takes from an edit that it removes the last use of this variable.
    fn loss(&self) -> f32 {
        let is_last = |variable| self.neighbours.reads(variable).len() == 1;
        if self.part.variable.is_some_and(is_last) {
            -ONLY_USE / 2.0
        } else {
            0.0
        }
    }

    fn gain(&self, neighbour: &Neighbour<'a>) -> f32 {
        let reads = self.neighbours.reads(neighbour.variable);
        let is_near = reads.iter().any(|at| at.abs_diff(self.part.statement) <= 2);
        match self
            .neighbours
            .is_idle(self.study, self.tree, neighbour.variable)
        {
            true => ONLY_USE,
            false => 0.5 / (1 + reads.len()) as f32 + if is_near { 0.5 } else { 0.0 },
        }
    }

    /// Turning round a square, or a term with its coefficient, fits too easily.
    fn may_be_inverted(&self, factors: &[(Operator, Expr)]) -> bool {
        let (own, study) = (self.text(self.part.expr), self.study);
        let has_number = |mark| super::numbers::has_coefficient(study, mark);
        let is_in_coefficient = self.part.parent.is_some_and(|product| {
            let outer = study.part(product).and_then(|own| study.part(own.parent?));
            has_number(product)
                && outer.is_some_and(|outer| matches!(outer.expr.kind, ExprKind::Product(_)))
        });
        let is_repeated = factors
            .iter()
            .filter(|(_, other)| self.text(other) == own)
            .count()
            > 1;
        let is_in_fit = self.part.parent.is_some_and(has_number) && is_repeated;
        !(has_number(self.mark) || is_in_coefficient || is_in_fit)
    }

    /// The neighbours in `unit`, but for those that its term has: they would only cancel or square.
    fn fitting(&self, unit: &Unit) -> Vec<&'s Neighbour<'a>> {
        let is_summand = self
            .parent()
            .is_some_and(|parent| matches!(parent.kind, ExprKind::Sum(_)));
        let is_joined = self.in_product().is_some() || is_summand && self.part.variable.is_some();
        let term = self.part.parent.filter(|_| is_joined);
        let mut fitting = self
            .neighbours
            .fitting(self.study, self.tree, self.part, unit);
        let mut inside = vec![term.unwrap_or(self.mark)];
        while let Some(mark) = inside.pop().filter(|_| !fitting.is_empty()) {
            let present = self.study.part(mark).and_then(|part| part.variable);
            fitting.retain(|neighbour| !present.is_some_and(|own| own.is(neighbour.variable)));
            inside.extend(&self.study.children[mark]);
        }
        fitting
    }

    /// Inverts or drops a factor, or changes a power.
    fn reshape(&mut self) {
        let (expr, mark) = (self.part.expr, self.mark);
        let inner = self.study.children[mark].first().copied();
        if let Some((factors, at)) = self.in_product() {
            let source = self.part.scope.class.file.source.text();
            let start = expr.range.start as usize;
            let joint = at
                .checked_sub(1)
                .map(|before| factors[before].1.range.end as usize..start);
            let sign = joint
                .clone()
                .filter(|joint| source[joint.clone()].matches(['*', '/']).count() == 1);
            if let Some(joint) = sign.filter(|_| self.part.is_scalar) {
                let other = if factors[at].0 == Operator::Divide {
                    "*"
                } else {
                    "/"
                };
                if self.needs(mark, (-2).into()) && self.may_be_inverted(factors) {
                    let flipped = source[joint.clone()].replace(['*', '/'], other);
                    self.offer(Slip::Inverted, 0.0, Edit::replace(joint.clone(), flipped));
                }
                if self.needs(mark, (-1).into()) {
                    let dropped = Edit::replace(joint.start..expr.range.end as usize, "");
                    self.offer(Slip::SurplusFactor, self.loss(), dropped);
                }
            } else if at == 0
                && factors[1].0 != Operator::Divide
                && self.part.is_scalar
                && self.needs(mark, (-1).into())
            {
                let dropped = Edit::replace(start..factors[1].1.range.start as usize, "");
                self.offer(Slip::SurplusFactor, self.loss(), dropped);
            }
        }
        match &expr.kind {
            ExprKind::Power(operands)
                if let (ExprKind::Integer(power), Some(base)) = (&operands[1].kind, inner) =>
            {
                for new in [power.saturating_sub(1), power.saturating_add(1)] {
                    let end = operands[1].range.end as usize;
                    let edit = match new {
                        1 => Edit::replace(operands[0].range.end as usize..end, ""),
                        _ => Edit::replace(operands[1].range.bytes(), new.to_string()),
                    };
                    if new > 0 && self.needs(base, ((new - power) as i32).into()) {
                        self.offer(Slip::WrongPower, -0.5, edit);
                    }
                }
            }
            ExprKind::Call(call)
                if let ([argument], Some(name)) = (&*call.positional, call.function.simple()) =>
            {
                let is_surplus = match name.as_str() {
                    "sqrt" => self.needs(mark, 1.into()),
                    "der" => self.factor.equivalent(&Unit::base("s")),
                    _ => false,
                };
                if is_surplus {
                    self.write(Slip::SurplusFunction, 0.0, self.enclosed(argument));
                }
            }
            ExprKind::Reference(_) | ExprKind::Sum(_)
                if self.part.is_scalar && !self.is_base() && !is_target(self.study, self.part) =>
            {
                let is_sum = matches!(expr.kind, ExprKind::Sum(_));
                if self.needs(mark, 1.into()) && (!is_sum || self.in_product().is_some()) {
                    let squared = format!("{}^2", self.text(expr));
                    self.write(
                        Slip::WrongPower,
                        if is_sum || self.in_product().is_none() {
                            -1.0
                        } else {
                            0.0
                        },
                        squared,
                    );
                }
            }
            _ => {}
        }
    }

    /// Its text, in parentheses unless it binds as tightly as a name.
    fn enclosed(&self, expr: &Expr) -> String {
        let text = self.text(expr);
        match expr.kind {
            ExprKind::Reference(_) | ExprKind::Call(_) => text.to_owned(),
            _ if is_parenthesised(expr) => text.to_owned(),
            _ => format!("({text})"),
        }
    }

    fn differentiate(&mut self) {
        let statement = &self.study.statements[self.part.statement];
        let is_allowed = match statement.kind {
            Kind::Equation(..) => !is_assigned(self.part),
            Kind::Value(target, _) => target.variability == Variability::Varying,
            _ => false,
        };
        let per_second = Unit::base("s").pow((-1).into());
        if let (Some(variable), ExprKind::Reference(name)) =
            (self.part.variable, &self.part.expr.kind)
            && is_allowed
            && variable.variability == Variability::Varying
            // An input that is no signal is a setting, such as a volume that may vary.
            && (variable.causality != Causality::Input || variable.class.is(Restriction::Connector))
            && !self.study.root.class.is(Restriction::Function)
            && per_second.is_ok_and(|unit| unit.equivalent(&self.factor))
        {
            // A variable that another equation defines is no state, and a state has a start value.
            let writes = self.neighbours.writes(variable).iter();
            let is_defined = writes.filter(|&&at| at != self.part.statement).count() > 0;
            let has_start = self
                .tree
                .attribute(variable, unitcheck_frontend::tree::Attribute::Start)
                .is_some();
            // As in `x = (u - x)/tau`.
            let is_fed_back = is_target(self.study, self.part)
                && (self.neighbours.reads(variable)).contains(&self.part.statement);
            let bonus = if is_defined { -0.2 } else { 0.2 }
                + if has_start { 0.3 } else { 0.0 }
                + if is_fed_back { 0.5 } else { 0.0 };
            let text = format!("der({})", self.part.scope.span(name.range).text());
            self.write(Slip::MissingDerivative, bonus, text);
        }
    }

    /// Puts a neighbour in place of a variable.
    fn replace(&mut self) {
        let unit = self
            .study
            .unit(self.mark)
            .and_then(|unit| unit.mul(&self.factor).ok());
        let is_variable = self.part.variable.is_some() && self.part.is_scalar;
        let Some(unit) = unit.filter(|_| is_variable && !is_target(self.study, self.part)) else {
            return;
        };
        for neighbour in self.fitting(&unit) {
            let bonus = self.gain(neighbour) + self.loss();
            self.write(Slip::WrongVariable, bonus, neighbour.text.clone());
        }
    }

    /// Multiplies or divides a whole term by a neighbour.
    fn complete(&mut self) {
        let expr = self.part.expr;
        let is_inner = self.in_product().is_some()
            || self.is_base()
            || self.parent().is_some_and(|parent| match &parent.kind {
                ExprKind::Negate(_) => true,
                ExprKind::Call(call) => call
                    .function
                    .simple()
                    .is_some_and(|name| name == "der" || name == "pre"),
                _ => false,
            });
        if is_inner || is_assigned(self.part) {
            return;
        }
        let (mut start, mut end) = (self.text(expr).to_owned(), "");
        match &expr.kind {
            ExprKind::Product(factors) if is_parenthesised(expr) => {
                let inner = factors[factors.len() - 1].1.range.end - expr.range.start;
                let (head, tail) = self.text(expr).split_at(inner as usize);
                (start, end) = (head.to_owned(), tail);
            }
            ExprKind::Sum(_) | ExprKind::If(..) => start = self.enclosed(expr),
            _ => {}
        }
        let bonus = if is_target(self.study, self.part) {
            -0.2
        } else {
            0.0
        };
        for (operator, power, slip) in [
            ("*", 1, Slip::MissingFactor),
            ("/", -1, Slip::MissingDivisor),
        ] {
            let Ok(unit) = self.factor.pow(power.into()) else {
                continue;
            };
            let bonus = bonus + if power == 1 { 0.1 } else { 0.0 };
            for neighbour in self.fitting(&unit) {
                let text = format!("{start}{operator}{}{end}", neighbour.text);
                self.write(slip, self.gain(neighbour) + bonus, text);
            }
        }
    }
}

/// The range of an expression includes its parentheses.
fn is_parenthesised(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Sum(parts) | ExprKind::Product(parts) => parts
            .last()
            .is_some_and(|(_, last)| last.range.end < expr.range.end),
        ExprKind::If(_, last) => last.range.end < expr.range.end,
        _ => false,
    }
}

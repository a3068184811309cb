//! From tokens to a flat product, once for each way to read what follows a `/`.

use num_traits::{CheckedMul, One, Signed};

use super::tokens::{self, Token};
use super::{MAX_READINGS, distinct, names};
use crate::{Exponent, MAX_NESTING, Scale, Unit, UnitSystem, spell};

#[derive(Clone, Default, PartialEq)]
pub(super) struct Term {
    number: Scale,
    words: Vec<Word>,
}

#[derive(Clone, PartialEq)]
pub(super) struct Word {
    pub name: String,
    /// The exponent that is written on the name. In `kgm2` it raises only the metre.
    pub own: Exponent,
    /// The exponent that comes from divisions and parentheses.
    pub outer: Exponent,
}

/// `W/m.K` is `W/(m.K)` to most who write it, and `W.K/m` to a program.
pub(super) fn parse(text: &str) -> Vec<Term> {
    let Some(tokens) = tokens::tokenise(text) else {
        return Vec::new();
    };
    let by_hand = !tokens.contains(&Token::Star);
    let mut terms: Vec<Term> = [by_hand, !by_hand]
        .into_iter()
        .filter_map(|slash_reaches_on| {
            let mut parser = Parser {
                rest: &tokens,
                slash_reaches_on,
            };
            parser.product(0).filter(|_| parser.rest.is_empty())
        })
        .filter(|term| !term.words.is_empty() || term.number == Scale::ONE)
        .collect();
    terms.dedup();
    terms
}

struct Parser<'a> {
    rest: &'a [Token],
    slash_reaches_on: bool,
}

impl<'a> Parser<'a> {
    fn product(&mut self, depth: usize) -> Option<Term> {
        let mut term = self.power(depth)?;
        let mut below = false;
        loop {
            below = match self.rest.first() {
                Some(Token::Slash) => self.next().is_some(),
                Some(Token::Star | Token::Dot) => {
                    self.next().is_some() && below && self.slash_reaches_on
                }
                Some(Token::Name(_)) => below && self.slash_reaches_on,
                _ => return Some(term),
            };
            let factor = self.power(depth)?;
            term.extend(if below {
                factor.raised((-1).into())?
            } else {
                factor
            });
        }
    }

    fn power(&mut self, depth: usize) -> Option<Term> {
        if depth > MAX_NESTING {
            return None;
        }
        match self.next()? {
            Token::Open => {
                let group = self
                    .product(depth + 1)
                    .filter(|_| self.next() == Some(&Token::Close))?;
                group.raised(self.exponent())
            }
            Token::Number(number) => {
                let mut term = Term {
                    number: number.pow(self.exponent()),
                    words: Vec::new(),
                };
                // A number holds on to its unit: `L/100km`.
                if matches!(self.rest.first(), Some(Token::Name(_))) {
                    term.extend(self.power(depth + 1)?);
                }
                Some(term)
            }
            Token::Name(name) => match name.to_lowercase().as_str() {
                "sqrt" => self.power(depth + 1)?.raised(Exponent::new(1, 2)),
                "sq" | "square" => self.power(depth + 1)?.raised(2.into()),
                "cu" | "cubic" => self.power(depth + 1)?.raised(3.into()),
                _ => {
                    let word = Word {
                        name: name.clone(),
                        own: self.exponent(),
                        outer: Exponent::one(),
                    };
                    Some(Term {
                        number: Scale::ONE,
                        words: vec![word],
                    })
                }
            },
            _ => None,
        }
    }

    fn exponent(&mut self) -> Exponent {
        let [Token::Power(exponent), rest @ ..] = self.rest else {
            return Exponent::one();
        };
        self.rest = rest;
        *exponent
    }

    fn next(&mut self) -> Option<&'a Token> {
        self.rest.split_off_first()
    }
}

impl Term {
    fn extend(&mut self, other: Self) {
        self.number = self.number.mul(other.number);
        self.words.extend(other.words);
    }

    fn raised(mut self, exponent: Exponent) -> Option<Self> {
        self.number = self.number.pow(exponent);
        for word in &mut self.words {
            word.outer = word.outer.checked_mul(&exponent)?;
        }
        Some(self)
    }

    /// `None` if a word is not understood.
    pub fn meanings(&self, system: &UnitSystem) -> Option<Vec<Unit>> {
        let mut products = vec![Unit::one().scaled(self.number)];
        for word in &self.words {
            let mut meanings = names::meanings(system, word);
            if self.is_gram(word) {
                meanings.truncate(1);
            }
            if meanings.is_empty() || meanings.len() * products.len() > MAX_READINGS {
                return None;
            }
            let pairs = products
                .iter()
                .flat_map(|product| meanings.iter().map(|meaning| product.mul(meaning).ok()));
            products = distinct(pairs.collect::<Option<_>>()?);
        }
        Some(products)
    }

    /// In `g/s` and `g/cm3` the `g` is no acceleration. Alone, in `mV/g` and in `g2/Hz` it may be.
    fn is_gram(&self, word: &Word) -> bool {
        let is_spectrum = self.words.iter().any(|other| other.name == "Hz");
        word.name == "g" && word.outer.is_positive() && self.words.len() > 1 && !is_spectrum
    }

    /// The same words in Modelica's grammar, with repeats gathered.
    pub fn respell(&self, system: &UnitSystem) -> Option<String> {
        let mut factors: Vec<spell::Factor> = Vec::new();
        for word in &self.words {
            for (symbol, exponent) in names::symbols(system, word)? {
                let same = |other: &&mut spell::Factor| {
                    other.0 == symbol && other.1.is_positive() == exponent.is_positive()
                };
                match factors.iter_mut().find(same) {
                    Some(factor) => {
                        factor.1 = num_traits::CheckedAdd::checked_add(&factor.1, &exponent)?
                    }
                    None => factors.push((symbol, exponent)),
                }
            }
        }
        self.number.is_one().then(|| spell::product(factors))
    }
}

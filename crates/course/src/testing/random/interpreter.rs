//! An interpreter of EA, LEA and FUN that shares nothing with the rules or the engine.

use std::rc::Rc;

use rpds::List;

use super::expressions::{Expression, Name};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Discipline {
    ByValue,
    ByName,
    DynamicScope,
}

type Scope = List<(Name, Value)>;

#[derive(Clone)]
pub enum Value {
    Integer(i128),
    Truth(bool),
    Pair(Rc<(Value, Value)>),
    /// A function, or an argument that is passed by name.
    Closure(Rc<Expression>, Scope),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    Stuck,
    OutOfFuel,
    /// An integer left 128 bits, so the interpreter cannot tell.
    Overflow,
}

fn look_up(scope: &Scope, name: Name) -> Option<&Value> {
    scope.iter().find(|(bound, _)| *bound == name).map(|(_, value)| value)
}

impl Value {
    /// As a program. Binders get a suffix, so that none captures a free variable.
    pub fn written(&self) -> String {
        match self {
            Self::Integer(value) => format!("({value})"),
            Self::Truth(value) => value.to_string(),
            Self::Pair(pair) => format!("({}, {})", pair.0.written(), pair.1.written()),
            Self::Closure(code, scope) => code
                .written(&|name| look_up(scope, name).map_or(name.into(), Self::written), &|name| {
                    format!("{name}_bound")
                }),
        }
    }

    pub fn truth(self) -> Result<bool, Failure> {
        if let Self::Truth(value) = self { Ok(value) } else { Err(Failure::Stuck) }
    }
}

pub fn operate(left: Value, sign: &str, right: Value) -> Result<Value, Failure> {
    let (Value::Integer(left), Value::Integer(right)) = (left, right) else { return Err(Failure::Stuck) };
    let integer = |value: Option<i128>| value.map(Value::Integer).ok_or(Failure::Overflow);
    match sign {
        "/" | "mod" if right == 0 => Err(Failure::Stuck),
        "+" => integer(left.checked_add(right)),
        "-" => integer(left.checked_sub(right)),
        "*" => integer(left.checked_mul(right)),
        "/" => integer(left.checked_div(right)),
        "mod" => integer(left.checked_rem(right)),
        "=" => Ok(Value::Truth(left == right)),
        "<>" => Ok(Value::Truth(left != right)),
        "<" => Ok(Value::Truth(left < right)),
        "<=" => Ok(Value::Truth(left <= right)),
        ">" => Ok(Value::Truth(left > right)),
        ">=" => Ok(Value::Truth(left >= right)),
        _ => panic!("`{sign}` is no operator"),
    }
}

const FUEL: u32 = 10_000;

struct Interpreter {
    discipline: Discipline,
    spent: u32,
}

/// A program's value, and how many subexpressions were evaluated.
pub fn interpret(program: &Rc<Expression>, discipline: Discipline) -> (Result<Value, Failure>, u32) {
    let mut interpreter = Interpreter { discipline, spent: 0 };
    (stacker::grow(64 << 20, || interpreter.evaluate(program, &Scope::new())), interpreter.spent)
}

impl Interpreter {
    fn argument(&mut self, code: &Rc<Expression>, scope: &Scope) -> Result<Value, Failure> {
        match self.discipline {
            Discipline::ByName => Ok(Value::Closure(code.clone(), scope.clone())),
            _ => self.evaluate(code, scope),
        }
    }

    fn evaluate(&mut self, code: &Rc<Expression>, scope: &Scope) -> Result<Value, Failure> {
        self.spent += 1;
        if self.spent > FUEL {
            return Err(Failure::OutOfFuel);
        }
        let is_dynamic = self.discipline == Discipline::DynamicScope;
        match &**code {
            Expression::Integer(value) => Ok(Value::Integer(*value)),
            Expression::Truth(value) => Ok(Value::Truth(*value)),
            Expression::Variable(name) => match look_up(scope, name).ok_or(Failure::Stuck)? {
                Value::Closure(code, scope) if self.discipline == Discipline::ByName => {
                    self.evaluate(code, scope)
                }
                value => Ok(value.clone()),
            },
            Expression::Binary(left, sign @ ("&&" | "||"), right) => {
                match self.evaluate(left, scope)?.truth()? {
                    decided if decided == (*sign == "||") => Ok(Value::Truth(decided)),
                    _ => self.evaluate(right, scope),
                }
            }
            Expression::Binary(left, sign, right) => {
                let (left, right) = (self.evaluate(left, scope)?, self.evaluate(right, scope)?);
                if *sign == "," {
                    Ok(Value::Pair(Rc::new((left, right))))
                } else {
                    operate(left, sign, right)
                }
            }
            Expression::Unary(word, operand) => match (*word, self.evaluate(operand, scope)?) {
                ("not", Value::Truth(value)) => Ok(Value::Truth(!value)),
                ("fst", Value::Pair(pair)) => Ok(pair.0.clone()),
                ("snd", Value::Pair(pair)) => Ok(pair.1.clone()),
                _ => Err(Failure::Stuck),
            },
            Expression::If(test, yes, no) => {
                let branch = if self.evaluate(test, scope)?.truth()? { yes } else { no };
                self.evaluate(branch, scope)
            }
            Expression::Let(name, value, body) => {
                let value = self.argument(value, scope)?;
                self.evaluate(body, &scope.push_front((name, value)))
            }
            Expression::Function(..) => {
                Ok(Value::Closure(code.clone(), if is_dynamic { Scope::new() } else { scope.clone() }))
            }
            Expression::Apply(function, argument) => {
                let function = self.evaluate(function, scope)?;
                let Value::Closure(code, captured) = &function else { return Err(Failure::Stuck) };
                let Expression::Function(own, name, body) = &**code else { return Err(Failure::Stuck) };
                let mut inner = if is_dynamic { scope } else { captured }.clone();
                if let Some(own) = own {
                    inner.push_front_mut((own, function.clone()));
                }
                inner.push_front_mut((name, self.argument(argument, scope)?));
                self.evaluate(body, &inner)
            }
        }
    }
}

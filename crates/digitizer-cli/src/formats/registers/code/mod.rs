//! C and Python: calls that write registers, and the tables that they write.
//!
//! The code is followed as far as its own constants decide it. [`tokens`], [`preprocessor`] and
//! [`statements`] take it apart, [`values`] works out expressions, and [`calls`] knows the shapes of
//! write functions.

mod calls;
mod leftovers;
mod preprocessor;
mod statements;
mod tables;
mod tokens;
mod values;
mod variables;
mod writes;

use super::traffic::{Step, Traffic};
use super::{Options, pairs};
use crate::formats::text::{self, Line};
use statements::Statement;
use std::collections::{BTreeMap, BTreeSet};
use tokens::{Kind, Token};
use values::{Value, Variables};

/// How deep functions may call each other, how many tokens may be gone through, and how many writes made.
const MAX_CALLS: usize = 8;
const MAX_WORK: usize = 2_000_000;
const MAX_STEPS: usize = 200_000;
const MAX_TOKENS: usize = 400_000;

struct Machine<'a> {
    options: &'a Options,
    functions: BTreeMap<&'a str, &'a Statement<'a>>,
    /// For each function that is declared, which of its parameters are bytes.
    narrow: BTreeMap<&'a str, Vec<bool>>,
    /// The functions that have run, and those that are running.
    called: BTreeSet<&'a str>,
    running: Vec<&'a str>,
    variables: Variables,
    /// The variables that were set under the open conditions.
    unsettled: Vec<String>,
    conditions: usize,
    /// For each open loop, whether it is under a condition.
    loops: Vec<bool>,
    tables: Vec<leftovers::Table>,
    transfer: Option<writes::Transfer>,
    /// The calls that have a write's arguments but not its name: line, name, and what they would write.
    unsure: Vec<(usize, String, Option<Step>)>,
    part: usize,
    work: usize,
    out: Traffic,
}

pub fn read(lines: &[Line<'_>], options: &Options) -> Traffic {
    let starts = |word: &&str| lines.iter().any(|line| line.lower.starts_with(word));
    let mut code = lines.iter().filter_map(|line| line.lower.split('#').next());
    let is_c =
        code.any(|code| code.contains(';')) || ["#define", "#if", "#include"].iter().any(starts);
    let is_python = !is_c || ["def ", "import "].iter().any(starts);
    let mut included = BTreeSet::new();
    let mut lexed = tokens::lex_with_includes(lines, is_python, options, &mut included);
    let is_too_long = lexed.iter().map(Vec::len).sum::<usize>() > MAX_TOKENS;
    lexed.retain(|_| !is_too_long);
    let tokens = tokens::group(preprocessor::run(lexed));
    let program = statements::parse(&tokens);
    let mut machine = Machine {
        options,
        functions: BTreeMap::new(),
        narrow: program
            .iter()
            .filter_map(Statement::narrow_parameters)
            .collect(),
        called: BTreeSet::new(),
        running: Vec::new(),
        variables: Variables::new(),
        unsettled: Vec::new(),
        conditions: 0,
        loops: Vec::new(),
        tables: Vec::new(),
        transfer: None,
        unsure: Vec::new(),
        part: 0,
        work: if is_too_long { MAX_WORK + 1 } else { 0 },
        out: Traffic::default(),
    };
    // What a comment or a directive holds is no list of pairs either.
    machine.out.claimed = (1..=lines.len()).collect();
    let mut uses = BTreeMap::new();
    for token in tokens::flatten(&tokens) {
        machine.out.claimed.remove(&token.line);
        *uses.entry(token.word().unwrap_or_default()).or_insert(0) += 1;
    }
    machine.run_all(&program, &uses);
    machine.finish(&uses, !included.is_empty())
}

/// The value of a shell's `$((…))`, whose operators are C's.
pub fn arithmetic(text: &str, variables: &BTreeMap<String, String>) -> Option<i64> {
    let evaluate = |text: &str, variables: &Variables| {
        let tokens = tokens::lex(&text::lines(text), false).concat();
        values::evaluate(&tokens::group(tokens), variables)
    };
    let named = variables.iter().filter(|(name, _)| text.contains(*name));
    let named = named.map(|(name, value)| (name.clone(), evaluate(value, &Variables::new())));
    evaluate(text, &named.collect()).number()
}

/// Whether an assignment is rather a line of a list, such as `R01=67h` or `reg 0x01 = 0x67`.
fn is_pair(name: &str, tokens: &[Token]) -> bool {
    let numbers = tokens
        .iter()
        .filter(|token| matches!(token.kind, Kind::Number { .. }));
    let is_labelled = tokens[0].is(&["reg", "register", "addr", "address", "val", "value"])
        && numbers.count() > 1;
    is_labelled || pairs::is_number(name) || name.starts_with(|c: char| c.is_ascii_digit())
}

fn functions<'a>(block: &'a [Statement<'a>]) -> Vec<(&'a str, &'a Statement<'a>)> {
    let within = |statement: &'a Statement<'a>| match statement.function() {
        Some((name, _)) => vec![(name, statement)],
        None => functions(statement.body.as_deref().unwrap_or_default()),
    };
    block.iter().flat_map(within).collect()
}

impl<'a> Machine<'a> {
    /// Runs the top level, and then each function that nothing has called as a part of its own.
    fn run_all(&mut self, program: &'a [Statement<'a>], uses: &BTreeMap<&str, usize>) {
        let mut functions = functions(program);
        self.functions = functions.iter().copied().collect();
        self.run(program);
        self.close();
        functions.sort_by_key(|(name, _)| uses.get(name) != Some(&1));
        if functions.iter().any(|(name, _)| self.options.picks(name)) {
            functions.retain(|(name, _)| self.options.picks(name));
            (self.out.steps, self.called) = Default::default();
        }
        for (name, function) in functions {
            let is_rival = !std::ptr::eq(self.functions[name], function);
            if !self.called.contains(name) || is_rival {
                self.part += 1;
                self.run_function(name, function, None);
                self.close();
            }
        }
    }

    /// Runs a call's function, if the file has it.
    fn enter(&mut self, call: &calls::Call) -> bool {
        let found = self
            .functions
            .get_key_value(call.name.rsplit('.').next().unwrap_or_default());
        // A method may hand its work to a library's method of the same name.
        let Some((&name, &function)) = found
            .filter(|(name, _)| !self.running.contains(name) && self.running.len() < MAX_CALLS)
        else {
            return false;
        };
        self.run_function(name, function, Some(&call.arguments));
        true
    }

    fn run_function(
        &mut self,
        name: &'a str,
        function: &'a Statement<'a>,
        arguments: Option<&[Value]>,
    ) {
        let (_, parameters) = function.function().unwrap_or_default();
        let mut outer = Vec::new();
        for (index, tokens) in parameters.into_iter().enumerate() {
            let default = tokens.split(|token| token.is(&["="])).nth(1);
            let default = default.map(|tokens| values::evaluate(tokens, &self.variables));
            let given = arguments.and_then(|all| all.get(index).cloned());
            let value = given.or(default).unwrap_or(Value::Parameter);
            let name = statements::declared_name(tokens);
            outer.extend(name.map(|name| (self.variables.insert(name.clone(), value), name)));
        }
        self.called.insert(name);
        self.running.push(name);
        let is_conditional = usize::from(function.head[0].conditional);
        self.conditions += is_conditional;
        let start = self.out.steps.len();
        self.run(function.body.as_deref().unwrap_or_default());
        self.out.pieces.add(name, &self.out.steps[start..]);
        self.conditions -= is_conditional;
        self.running.pop();
        for (value, name) in outer {
            self.variables.remove(&name);
            self.variables.extend(value.map(|value| (name, value)));
        }
    }

    fn run(&mut self, block: &'a [Statement<'a>]) {
        for statement in block {
            self.work += tokens::flatten(statement.head).len() + 1;
            if self.is_exhausted() {
                return;
            }
            if !self.running.is_empty() || statement.body.is_some() {
                self.claim(statement.head);
            }
            match &statement.body {
                _ if statement.function().is_some() => {}
                Some(body) => self.control(statement.head, body),
                None => self.simple(statement.head),
            }
        }
    }

    fn is_exhausted(&self) -> bool {
        self.work > MAX_WORK || self.out.steps.len() > MAX_STEPS
    }

    fn control(&mut self, head: &'a [Token], body: &'a [Statement<'a>]) {
        let is = |keywords: &[&str]| head.first().is_some_and(|first| first.is(keywords));
        let is_loop = is(&["for", "while"]);
        let is_main = head.iter().any(|token| token.is(&["__name__"]));
        let is_branch =
            is(&["if", "elif", "else", "switch", "match", "except", "catch"]) && !is_main;
        self.calls(head);
        if !is_loop && !is_branch {
            return self.run(body);
        }
        let start = self.unsettled.len();
        self.loops.extend(is_loop.then_some(self.conditions > 0));
        self.conditions += 1;
        if is(&["for"]) {
            self.loop_variables(&head[1..]);
        }
        self.run(body);
        self.conditions -= 1;
        self.loops.truncate(self.loops.len() - usize::from(is_loop));
        let unsettled = self.unsettled.drain(start..);
        self.variables
            .extend(unsettled.map(|name| (name, Value::Computed)));
    }

    fn loop_variables(&mut self, head: &[Token]) {
        let head = if let [parentheses] = head {
            parentheses.inner()
        } else {
            head
        };
        let Some(at) = head.iter().position(|token| token.is(&["in", ":", "="])) else {
            return;
        };
        let range = head[at + 1..].split(|token| token.is(&[";"])).next();
        let element = values::evaluate(range.unwrap_or_default(), &self.variables).element();
        let names = tokens::flatten(&head[..at]);
        for name in names.into_iter().filter_map(Token::word) {
            self.set(name.into(), element.clone());
        }
    }

    fn set(&mut self, name: String, value: Value) {
        self.unsettled
            .extend((self.conditions > 0).then(|| name.clone()));
        self.variables.insert(name, value);
    }

    fn claim(&mut self, tokens: &[Token]) {
        let lines = tokens::flatten(tokens).into_iter().map(|token| token.line);
        self.out.claimed.extend(lines);
    }

    fn simple(&mut self, tokens: &[Token]) {
        let parts = tokens::commas(tokens);
        let is_row =
            |part: &&[Token]| matches!(part, [row] if row.group('{').or(row.group('(')).is_some());
        if !parts.is_empty()
            && parts.iter().all(is_row)
            && tokens.len() + tokens[0].inner().len() > 3
            && (tokens[0].group('{').is_some() || tokens.len() > 1)
        {
            let first = tokens[0].inner().first();
            let is_whole = tokens.len() == 1 && first.is_some_and(|it| it.group('{').is_some());
            let rows = if is_whole { tokens[0].inner() } else { tokens };
            self.note_table(None, &values::list(rows, &self.variables), tokens);
            return self.claim(tokens);
        }
        if tokens.iter().any(|token| token.is(&["enum"])) {
            let lists = tokens.iter().filter_map(|token| token.group('{'));
            lists.for_each(|members| self.enumerate(members));
            return self.claim(tokens);
        }
        self.calls(tokens);
        // Python's `a, b = …` gives no name the first value.
        let is_unpacked = parts.len() > 1 && parts[0].len() == 1;
        for part in parts {
            let name = self.assign(part, is_unpacked);
            if name.is_some_and(|name| !is_pair(&name, part)) {
                self.claim(part);
            }
        }
    }
}

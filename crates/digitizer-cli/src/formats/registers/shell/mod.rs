//! Shell scripts and terminal sessions of `i2cset`, `i2cget` and `i2ctransfer`.

mod i2c_tools;
mod words;

use super::traffic::{Action, Step, Target, Traffic};
use super::{Options, terminal};
use crate::formats::text::Line;
use std::collections::BTreeMap;
use words::Command;

const TOOLS: [&str; 3] = ["i2cset", "i2cget", "i2ctransfer"];

/// How deep functions may call each other, and how much may be done in all: a unit is a short
/// command, or a variable that is copied.
const MAX_DEPTH: usize = 8;
const MAX_WORK: usize = 1_000_000;

pub fn read(lines: &[Line<'_>], options: &Options) -> Traffic {
    let mut shell = Shell {
        lines,
        ..Shell::default()
    };
    if lines
        .iter()
        .any(|line| TOOLS.iter().any(|tool| line.lower.contains(tool)))
    {
        let commands = words::commands(lines);
        let closes = |command: &Command| {
            let first = command.text.split(' ').next().unwrap_or_default();
            ["fi", "done"]
                .iter()
                .any(|word| first.eq_ignore_ascii_case(word))
        };
        shell.has_blocks = commands.iter().any(closes);
        shell.run(&commands, 0);
        if let Some((name, body)) = shell
            .functions
            .clone()
            .iter()
            .find(|(name, _)| options.picks(name))
        {
            shell.out.steps.clear();
            shell.run(body, 1);
            shell.out.pieces.add(name, &shell.out.steps);
        }
    }
    shell.out
}

#[derive(Default)]
struct Shell<'a> {
    lines: &'a [Line<'a>],
    variables: BTreeMap<String, String>,
    functions: BTreeMap<String, Vec<Command>>,
    /// The open `if`, `case` and loops: whether each is a loop.
    blocks: Vec<bool>,
    /// Some block is closed, so `then` and `do` are not the first words of prose.
    has_blocks: bool,
    work: usize,
    out: Traffic,
}

/// The name in `name() {` or `function name {`, and what follows the brace.
fn definition(text: &str) -> Option<(&str, &str)> {
    let (head, body) = text.split_once('{').unwrap_or((text, ""));
    let (bare, head) = (head.trim().strip_suffix("()"), head.trim());
    let keyword = head
        .get(..9)
        .filter(|word| word.eq_ignore_ascii_case("function "));
    let name = bare.or(keyword.map(|_| head))?[keyword.map_or(0, str::len)..].trim();
    is_name(name).then_some((name, body.trim()))
}

fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && text.bytes().all(|c| c.is_ascii_alphanumeric() || c == b'_')
}

impl Shell<'_> {
    fn run(&mut self, commands: &[Command], depth: usize) {
        let mut commands = commands.iter();
        while let Some(command) = commands.next() {
            self.work += 3;
            if depth > MAX_DEPTH || self.work > MAX_WORK {
                let why = "this script's functions call each other too often, or its variables grow too long, to follow";
                return self
                    .out
                    .steps
                    .push(Step::unclear(command.line, Target::Unnamed, why));
            }
            let Some((name, first)) = definition(&command.text) else {
                self.command(command, depth);
                continue;
            };
            let mut open = 1;
            let rest = commands.by_ref().enumerate().take_while(|(index, inner)| {
                let is_own_brace = *index == 0 && !command.text.contains('{');
                open += i32::from(inner.text.starts_with('{') && !is_own_brace)
                    - i32::from(inner.text.starts_with('}'));
                open > 0
            });
            let first = Command {
                text: first.into(),
                ..command.clone()
            };
            let body: Vec<Command> = [first]
                .into_iter()
                .chain(rest.map(|(_, inner)| inner.clone()))
                .collect();
            self.out
                .claimed
                .extend(command.line..=body.last().map_or(0, |last| last.end));
            self.functions.insert(name.into(), body);
        }
    }

    fn command(&mut self, command: &Command, depth: usize) {
        let text = words::expand(&command.text, &self.variables);
        self.work +=
            text.len() / 32 + command.text.matches("$((").count() * self.variables.len() / 8;
        let words = text
            .split_whitespace()
            .take_while(|word| !word.trim_start_matches(['1', '2', '&']).starts_with('>'));
        let words = words.map(|word| word.replace(['"', '\'', '`'], ""));
        let mut words: Vec<String> = words.filter(|word| !word.is_empty()).collect();
        let conditional = command.conditional || !self.blocks.is_empty();
        self.keywords(&mut words);
        let Some(first) = words.first() else { return };

        if let Some((name, value)) = first.split_once('=').filter(|(name, _)| is_name(name)) {
            self.out
                .claimed
                .extend((!super::pairs::is_number(name)).then_some(command.line));
            let is_quoted = text.contains("=\"") || text.contains("='");
            let is_output = value.starts_with("$(") || text.contains("=`");
            if is_output || conditional && depth == 0 || command.conditional {
                self.variables.remove(name);
            } else if is_quoted && text.matches('=').count() == 1 {
                self.variables
                    .insert(name.into(), words.join(" ")[name.len() + 1..].into());
            } else {
                let pairs = words.iter().filter_map(|word| word.split_once('='));
                self.variables
                    .extend(pairs.map(|(name, value)| (name.into(), value.into())));
            }
        } else if let Some(body) = self.functions.get(first).cloned() {
            self.out.claimed.extend(command.line..=command.end);
            self.call(command, &body, &words[1..], depth);
        } else if !["echo", "printf"].contains(&first.to_ascii_lowercase().as_str()) {
            self.tool(command, &words, conditional);
        }
    }

    /// Takes the keywords off a command, and follows the blocks that they open and close.
    fn keywords(&mut self, words: &mut Vec<String>) {
        while let Some(first) = words.first().map(|word| word.to_ascii_lowercase()) {
            match first.as_str() {
                "then" if self.has_blocks => self.blocks.push(false),
                "do" if self.has_blocks => self.blocks.push(true),
                "case"
                    if words
                        .last()
                        .is_some_and(|word| word.eq_ignore_ascii_case("in")) =>
                {
                    self.blocks.push(false)
                }
                "fi" | "elif" | "done" | "esac" => drop(self.blocks.pop()),
                "for" | "read" | "let" | "unset" => {
                    let names = words
                        .iter()
                        .map(|word| word.split(['=', '+', '-']).next().unwrap_or_default());
                    names.for_each(|name| drop(self.variables.remove(name)));
                    return;
                }
                "if" | "else" | "!" | "{" | "export" | "local" | "readonly" | "declare" | "-r"
                | "-i" => {}
                _ => return,
            }
            words.remove(0);
        }
    }

    fn call(&mut self, command: &Command, body: &[Command], arguments: &[String], depth: usize) {
        self.work += body.len()
            + self
                .variables
                .iter()
                .map(|(name, value)| 1 + (name.len() + value.len()) / 256)
                .sum::<usize>();
        let (outer, start) = (self.variables.clone(), self.out.steps.len());
        let is_argument = |name: &String| !is_name(name);
        self.variables.retain(|name, _| !is_argument(name));
        let numbered = (1..)
            .zip(arguments)
            .map(|(place, word): (u32, _)| (place.to_string(), word.clone()));
        self.variables
            .extend(numbered.chain(["@", "*"].map(|all| (all.into(), arguments.join(" ")))));
        self.run(body, depth + 1);
        // What a function changes may be local or conditional, so it is certain no more.
        let inner = std::mem::replace(&mut self.variables, outer);
        self.variables
            .retain(|name, value| is_argument(name) || inner.get(name) == Some(value));
        let is_wrapper = self.out.steps.len() == start + 1;
        for step in &mut self.out.steps[start..] {
            step.line = if is_wrapper { command.line } else { step.line };
            step.conditional |= command.conditional;
        }
    }

    fn tool(&mut self, command: &Command, words: &[String], conditional: bool) {
        let tool_in = |word: &String| {
            let name = word.rsplit(['/', '(']).next()?;
            TOOLS
                .into_iter()
                .find(|tool| name.eq_ignore_ascii_case(tool))
        };
        let Some((at, tool)) = words
            .iter()
            .enumerate()
            .find_map(|(at, word)| Some((at, tool_in(word)?)))
        else {
            return;
        };
        // The command may be a string in another language's call.
        let mut arguments = words[at + 1..].to_vec();
        if let Some(last) = arguments.last_mut().filter(|_| words[at].contains('(')) {
            *last = last.trim_end_matches(')').into();
        }
        let mut later = self.lines[command.end..]
            .iter()
            .take(20)
            .filter(|line| !line.lower.is_empty());
        let next = later.next();
        let output = next
            .filter(|line| line.lower.len() < 4096)
            .and_then(|line| output(&line.lower))
            .filter(|_| tool != "i2cset");
        let mut steps = i2c_tools::steps(command.line, tool, &arguments, output.as_deref());
        steps.retain(|step| step.action != Action::Read(Vec::new()));
        self.out.claimed.extend(command.line..=command.end);
        self.out
            .claimed
            .extend(next.filter(|_| output.is_some()).map(|line| line.number));
        let has_failed = terminal::has_failed(&self.lines[command.end..]);
        for mut step in steps {
            if has_failed {
                let Some(action) = terminal::after_failure(
                    command.line,
                    &step.action,
                    command.is_alone,
                    &mut self.out.notes,
                ) else {
                    continue;
                };
                step.action = action;
            }
            step.conditional = conditional;
            self.work += self.blocks.len() / 64;
            if self.blocks.contains(&true) && step.action.reach().1 > 0 {
                step.action = step
                    .action
                    .doubted("this command is in a loop. Write out the commands that it runs");
            }
            self.out.steps.push(step);
        }
    }
}

/// The bytes that a read printed. A word comes low byte first.
fn output(line: &str) -> Option<Vec<u8>> {
    let bytes = line.split_whitespace().map(|word| {
        let digits = word
            .strip_prefix("0x")
            .filter(|digits| [2, 4].contains(&digits.len()))?;
        Some(u16::from_str_radix(digits, 16).ok()?.to_le_bytes()[..digits.len() / 2].to_vec())
    });
    Some(bytes.collect::<Option<Vec<_>>>()?.concat())
}

//! Lists of address and value: typed by hand, saved as CSV, or in a C array.

use super::{Cells, Options};

#[derive(Clone, Copy, Debug)]
enum Token<'a> {
    /// Marked as hexadecimal or binary.
    Marked(u32),
    /// Digits whose base is left to the context.
    Bare(&'a str),
    /// `XX`: not read.
    Unread,
    Word,
}

fn token(text: &str) -> Token<'_> {
    let is_hex = |digits: &str| !digits.is_empty() && digits.bytes().all(|c| c.is_ascii_hexdigit());
    let short = |digits: &&str| {
        is_hex(digits) && (digits.len() == 2 || digits.starts_with(|c: char| c.is_ascii_digit()))
    };
    let hex = text
        .trim_end_matches(['u', 'l'])
        .strip_prefix("0x")
        .filter(|digits| is_hex(digits));
    // THine's datasheet writes a register as R1D.
    let named = text
        .strip_prefix('r')
        .filter(|digits| digits.len() == 2 && short(digits) && *digits != "ed");
    let binary = text
        .strip_prefix("0b")
        .filter(|digits| digits.len() > 1)
        .and_then(|digits| u32::from_str_radix(digits, 2).ok());
    match hex.or(named).or(text.strip_suffix('h').filter(short)) {
        Some(digits) => Token::Marked(u32::from_str_radix(digits, 16).unwrap_or(u32::MAX)),
        None if binary.is_some() => Token::Marked(binary.unwrap_or_default()),
        None if text == "xx" => Token::Unread,
        None if text.len() <= 2 && short(&text)
            || text.len() == 3 && text.bytes().all(|c| c.is_ascii_digit()) =>
        {
            Token::Bare(text)
        }
        None => Token::Word,
    }
}

/// Whether a word that could be a name is a number to this reader, as `R01` and `A0` are.
pub fn is_number(word: &str) -> bool {
    !matches!(token(&word.to_ascii_lowercase()), Token::Word)
}

/// Whether a flat list, whose numbers are on these lines, is plainly registers and values in turn. It
/// could as well be a burst, or registers alone.
pub fn are_proved(numbers: &[(usize, u8)]) -> bool {
    let rise = |step: usize| numbers.iter().step_by(step).is_sorted_by(|a, b| a.1 < b.1);
    let mut lines = numbers.chunk_by(|a, b| a.0 == b.0);
    // Two pairs rise by chance too often, unless their registers are neighbours.
    let is_enough = match numbers {
        [first, _, second, _] => first.1.checked_add(1) == Some(second.1),
        _ => numbers.len().is_multiple_of(2),
    };
    lines.all(|line| line.len() == 2) || is_enough && rise(2) && !rise(1)
}

const NO_VALUE: &str = "this register has no value, or one that is not a number";

/// A register and its value, from two cells. `None` if they do not look like a pair.
pub fn one(address: &str, value: &str, options: &Options) -> Option<Cells> {
    let value = value.split(['#', '/']).next().unwrap_or_default().trim();
    match (token(address), token(value)) {
        (Token::Word, Token::Marked(_)) => {
            Some(Err("this value's register is not a number".into()))
        }
        (Token::Word, _) => None,
        (_, Token::Word) => Some(Err(NO_VALUE.into())),
        (address, value) => Some(
            pair(address, value, false, options)
                .map(|(address, value)| Vec::from_iter(Some(address).zip(value))),
        ),
    }
}

#[derive(Debug, Default)]
pub struct Reader {
    /// The line before had pairs, so this one is less likely to be prose.
    in_list: bool,
    /// The last line seemed to hold data that was not read.
    pub left_data: bool,
    in_comment: bool,
    /// Open braces: inside them, numbers follow C's rules.
    depth: usize,
}

impl Reader {
    pub fn in_comment(&self) -> bool {
        self.in_comment
    }

    fn strip_comments(&mut self, line: &str) -> String {
        let (mut code, mut rest) = (String::new(), line);
        loop {
            if self.in_comment {
                let Some((_, after)) = rest.split_once("*/") else {
                    return code;
                };
                (self.in_comment, rest) = (false, after);
            }
            // A shell's wildcard, as in /dev/*, opens no comment.
            let opens = |(at, _): &(usize, &str)| {
                !rest[..*at].ends_with(|c: char| c.is_ascii_alphabetic() && self.depth == 0)
            };
            let block = rest.match_indices("/*").find(opens).map(|(at, _)| at);
            let head = &rest[..block.unwrap_or(rest.len())];
            let end = [head.find("//"), head.find('#')]
                .into_iter()
                .flatten()
                .min();
            code += &head[..end.unwrap_or(head.len())];
            match (end, block) {
                (None, Some(at)) => (self.in_comment, rest) = (true, &rest[at + 2..]),
                _ => return code,
            }
            code.push(' ');
        }
    }

    /// The line's pairs. A line that does not start like one is prose, and has none.
    pub fn read(&mut self, line: &str, options: &Options) -> Cells {
        let code = self.strip_comments(line);
        let in_c = self.depth > 0 || code.contains('{');
        self.depth =
            (self.depth + code.matches('{').count()).saturating_sub(code.matches('}').count());
        // What comes before an array's first brace is its declaration.
        let code = match code.split_once('{') {
            Some((declaration, body))
                if declaration.contains('=') && !declaration.trim_start().starts_with('[') =>
            {
                body
            }
            _ => &code,
        };
        let mut pairs = Vec::new();
        self.left_data = false;
        for group in code.split('}') {
            let words = words(group);
            let found = group_pairs(group, &words, in_c, self.in_list, options)?;
            let used = if found.is_empty() {
                0
            } else {
                numbers(&words).len()
            };
            self.left_data |= holds_data(group, &words[used..]);
            pairs.extend(found);
        }
        self.in_list = !pairs.is_empty();
        Ok(pairs)
    }
}

fn words(group: &str) -> Vec<&str> {
    let words = group.split(|c: char| c.is_whitespace() || ",;:={[]()\"'`|>".contains(c));
    let labels = [
        "", "-", "reg", "register", "addr", "address", "val", "value",
    ];
    words
        .filter(|word| !labels.contains(&word.trim_start_matches('.')))
        .collect()
}

/// The numbers that the words start with.
fn numbers<'a>(words: &[&'a str]) -> Vec<Token<'a>> {
    let tokens = words.iter().map(|word| token(word.trim_end_matches('.')));
    tokens
        .take_while(|token| !matches!(token, Token::Word))
        .collect()
}

/// Whether words that were not read may be a register and its value.
fn holds_data(group: &str, words: &[&str]) -> bool {
    let is_byte =
        |word: &&str| word.len() > 1 && !matches!(token(word), Token::Word | Token::Unread);
    let marked = words
        .iter()
        .filter(|word| matches!(token(word), Token::Marked(_)));
    let assigned = |both: &[&str]| both.iter().all(is_byte) && group.contains('=');
    !group.contains("i2cdump")
        && !group.contains("xx")
        && (marked.count() > 1
            || words.windows(2).any(assigned)
            || words.windows(4).any(|run| run.iter().all(is_byte)))
}

fn group_pairs(group: &str, words: &[&str], in_c: bool, in_list: bool, options: &Options) -> Cells {
    let mut tokens = numbers(words);
    let after = &words[tokens.len()..];
    let marked = tokens.iter().any(|token| matches!(token, Token::Marked(_)));
    let columns = group.contains([',', ';', '\t', '=']);
    let is_time = !marked && !in_c && group.matches(':').count() > 1 && !group.contains(": ");
    match tokens.len() {
        0 if in_c
            && words.len() >= 2
            && matches!(token(words[1]), Token::Marked(_))
            && group.contains('{') =>
        {
            return Err("this entry's register is not a number".into());
        }
        0 => return Ok(Vec::new()),
        _ if is_time => return Ok(Vec::new()),
        1 if in_list && !in_c && (marked || after.len() <= 1) => return Err(NO_VALUE.into()),
        // Such as "2 boards fail", or "10 20 years ago".
        1 if !in_c && (after.len() > 1 || !marked && !columns) => return Ok(Vec::new()),
        2 if !marked && !columns && !after.is_empty() && !group.contains(": ") => {
            return Ok(Vec::new());
        }
        1 if in_c && after.is_empty() && !marked => return Ok(Vec::new()),
        1 => return Err(NO_VALUE.into()),
        3.. if after.is_empty()
            && !in_c
            && group.matches(':').count() == 1
            && self::words(group.split(':').next().unwrap_or_default()).len() == 1 =>
        {
            return burst(&tokens, options);
        }
        // Outside C, only marks show that more numbers are more pairs.
        count
            if count % 2 == 1
                || count > 2
                    && !in_c
                    && group.matches(['=', ':', '(', '>']).count() < count / 2 =>
        {
            return Err(format!(
                "{count} numbers are not pairs of register and value"
            ));
        }
        _ => {}
    }

    let place = |label: &str| group.find(label);
    if tokens.len() == 2
        && place("val").is_some_and(|value| {
            place("reg")
                .or(place("addr"))
                .is_some_and(|address| value < address)
        })
        && after.is_empty()
    {
        tokens.reverse();
    }
    let mut pairs = Vec::new();
    for both in tokens.chunks(2) {
        let (address, value) = pair(both[0], both[1], in_c, options)?;
        if tokens.len() > 2 && !options.is_register(address) {
            return Err(format!(
                "these numbers are not pairs of register and value: the chip has no register {address:02X}h"
            ));
        }
        pairs.extend(Some(address).zip(value));
    }
    let numbers: Vec<_> = pairs
        .iter()
        .flat_map(|pair: &(u8, u8)| [(0, pair.0), (0, pair.1)])
        .collect();
    let goes_on = in_list && pairs.is_sorted_by(|a, b| a.0 < b.0);
    if in_c && !goes_on && !are_proved(&numbers) {
        return Err("these numbers may be pairs, a burst or registers alone. Give each pair braces or a line of its own".into());
    }
    Ok(pairs)
}

/// A register, and the values from it on.
fn burst(tokens: &[Token<'_>], options: &Options) -> Cells {
    let mut pairs = Vec::new();
    for (offset, value) in tokens[1..].iter().enumerate() {
        let (first, value) = pair(tokens[0], *value, false, options)?;
        let address = u8::try_from(usize::from(first) + offset)
            .map_err(|_| "these values run past register FFh")?;
        pairs.extend(Some(address).zip(value));
    }
    Ok(pairs)
}

fn pair(
    address: Token<'_>,
    value: Token<'_>,
    in_c: bool,
    options: &Options,
) -> Result<(u8, Option<u8>), String> {
    let address = byte(address, in_c, options)?.ok_or("XX is no register")?;
    Ok((address, byte(value, in_c, options)?))
}

fn byte(token: Token<'_>, in_c: bool, options: &Options) -> Result<Option<u8>, String> {
    let number = match token {
        Token::Marked(number) => number,
        Token::Bare(digits) if in_c && digits.len() > 1 && digits.starts_with('0') => {
            return Err(format!(
                "in C, {digits} is octal. Write 0x before a hexadecimal number"
            ));
        }
        Token::Bare(digits) if in_c || options.decimal => digits.parse().map_err(|_| {
            format!("{digits} is not decimal. Write 0x before a hexadecimal number")
        })?,
        Token::Bare(digits) if digits.len() == 3 => {
            return Err(format!(
                "{digits} is no byte in hexadecimal. If the list is decimal, give --decimal"
            ));
        }
        Token::Bare(digits) => u32::from_str_radix(digits, 16).unwrap_or(u32::MAX),
        Token::Unread | Token::Word => return Ok(None),
    };
    u8::try_from(number)
        .map(Some)
        .map_err(|_| "a number here does not fit a byte".into())
}

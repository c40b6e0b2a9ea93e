//! Draws the start of a line.

/// The columns that the sync and the back porch share, and those that stand for the picture.
const BLANKING: u32 = 52;
const PICTURE: usize = 10;

/// A line from the start of its sync pulse.
#[derive(Debug)]
pub struct Line {
    pub unit: &'static str,
    pub sync: u32,
    pub back: u32,
    pub active: u32,
    /// Windows in the back porch, each with its name, start and length.
    pub marks: Vec<(&'static str, u32, u32)>,
}

impl Line {
    pub fn draw(&self) -> Vec<String> {
        let picture = self.sync + self.back;
        let column = |at: u32| ((at * BLANKING + picture / 2) / picture.max(1)) as usize;
        let row = |name: &str, start: u32, length: u32, fill: char| {
            let width = if start == picture {
                PICTURE
            } else {
                (column(start + length) - column(start)).max(1)
            };
            let bar = " ".repeat(column(start)) + &fill.to_string().repeat(width);
            format!(
                "  {name:<11}|{bar:<0$}| {start} to {1}",
                BLANKING as usize + PICTURE,
                start + length
            )
        };
        let mut rows = vec![
            row("sync", 0, self.sync, '_'),
            row("back porch", self.sync, self.back, '-'),
        ];
        rows.extend(
            self.marks
                .iter()
                .map(|(name, start, length)| row(name, *start, *length, '=')),
        );
        rows.push(row("picture", picture, self.active, '#'));
        rows
    }
}

//! The layout of all JSON that meshgauge writes.
//!
//! It is indented by two spaces, but what is small takes one line: a list of plain values, or a record of plain
//! values and such lists. That depends on items that are yet to come when the bracket opens, so a value is serialised
//! twice. The [`Planner`] notes which brackets need several lines, and the [`Printer`] then writes them.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::Serializer;
use serde_json::ser::Formatter;

use crate::escape::is_command;

/// The list under this key of the outermost record takes several lines even when it is empty.
const ALWAYS_ON_SEVERAL_LINES: &str = "blocks";

/// The JSON text of a value, with a line feed at its end.
pub(crate) fn to_text(value: &impl Serialize) -> String {
    let mut text = Vec::new();
    // Memory takes every write, so only a record that JSON cannot express could fail, whatever the input.
    write(&mut text, value).expect("the keys of every record are strings");
    String::from_utf8(text).expect("JSON is written in UTF-8")
}

/// Writes the same text in many small pieces, without holding it in memory.
pub(crate) fn write(mut out: impl Write, value: &impl Serialize) -> io::Result<()> {
    let mut layouts = Vec::new();
    let planner = Planner { layouts: &mut layouts, open: Vec::new(), next_layout: Layout::OneLine };
    value.serialize(&mut Serializer::with_formatter(io::sink(), planner))?;

    let printer = Printer { layouts: layouts.into_iter(), open: Vec::new() };
    value.serialize(&mut Serializer::with_formatter(&mut out, printer))?;
    out.write_all(b"\n")?;
    out.flush()
}

/// How the items between two brackets are set.
#[derive(Clone, Copy, PartialEq)]
enum Layout {
    OneLine,
    LineForEachItem,
}

/// What a pair of brackets encloses.
#[derive(Clone, Copy, PartialEq)]
enum Container {
    List,
    Record,
}

/// The first pass, which finds the layout of each list and record.
struct Planner<'a> {
    /// The layouts, in the order in which their brackets open.
    layouts: &'a mut Vec<Layout>,
    /// The containers that are open, the innermost last.
    open: Vec<OpenContainer>,
    /// The layout that the next container has unless its items need more lines.
    next_layout: Layout,
}

/// A list or record whose closing bracket the [`Planner`] has not reached.
struct OpenContainer {
    kind: Container,
    /// Its place among the planner's layouts.
    position: usize,
}

impl Planner<'_> {
    fn begin(&mut self, kind: Container) -> io::Result<()> {
        // A list in a record is the only nesting that can stay on one line.
        if let Some(parent) = self.open.last()
            && (parent.kind == Container::List || kind == Container::Record)
        {
            self.layouts[parent.position] = Layout::LineForEachItem;
        }
        self.open.push(OpenContainer { kind, position: self.layouts.len() });
        self.layouts.push(self.next_layout);
        self.next_layout = Layout::OneLine;
        Ok(())
    }

    fn end(&mut self) -> io::Result<()> {
        if let Some(closed) = self.open.pop()
            && let Some(parent) = self.open.last()
            && self.layouts[closed.position] == Layout::LineForEachItem
        {
            self.layouts[parent.position] = Layout::LineForEachItem;
        }
        Ok(())
    }
}

impl Formatter for Planner<'_> {
    fn begin_array<W: Write + ?Sized>(&mut self, _: &mut W) -> io::Result<()> {
        self.begin(Container::List)
    }

    fn end_array<W: Write + ?Sized>(&mut self, _: &mut W) -> io::Result<()> {
        self.end()
    }

    fn begin_object<W: Write + ?Sized>(&mut self, _: &mut W) -> io::Result<()> {
        self.begin(Container::Record)
    }

    fn end_object<W: Write + ?Sized>(&mut self, _: &mut W) -> io::Result<()> {
        self.end()
    }

    fn write_string_fragment<W: Write + ?Sized>(&mut self, _: &mut W, fragment: &str) -> io::Result<()> {
        let is_exception = self.open.len() == 1 && fragment == ALWAYS_ON_SEVERAL_LINES;
        self.next_layout = if is_exception { Layout::LineForEachItem } else { Layout::OneLine };
        Ok(())
    }

    /// Finding a number's digits takes time, and they have no bearing on the layout.
    fn write_f64<W: Write + ?Sized>(&mut self, _: &mut W, _: f64) -> io::Result<()> {
        Ok(())
    }
}

/// The second pass, which writes the text.
struct Printer {
    /// The layouts of the containers that are yet to open.
    layouts: std::vec::IntoIter<Layout>,
    /// The layouts of those that are open, the innermost last.
    open: Vec<Layout>,
}

impl Printer {
    fn begin<W: Write + ?Sized>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        self.open.push(self.layouts.next().unwrap_or(Layout::LineForEachItem));
        out.write_all(bracket)
    }

    fn begin_item<W: Write + ?Sized>(&self, out: &mut W, is_first: bool) -> io::Result<()> {
        if !is_first {
            out.write_all(b",")?;
        }
        if self.open.last() == Some(&Layout::LineForEachItem) {
            self.new_line(out)?;
        } else if !is_first {
            out.write_all(b" ")?;
        }
        Ok(())
    }

    fn end<W: Write + ?Sized>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        if self.open.pop() == Some(Layout::LineForEachItem) {
            self.new_line(out)?;
        }
        out.write_all(bracket)
    }

    fn new_line<W: Write + ?Sized>(&self, out: &mut W) -> io::Result<()> {
        out.write_all(b"\n")?;
        for _ in &self.open {
            out.write_all(b"  ")?;
        }
        Ok(())
    }
}

impl Formatter for Printer {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.begin(out, b"[")
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, is_first: bool) -> io::Result<()> {
        self.begin_item(out, is_first)
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.end(out, b"]")
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.begin(out, b"{")
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, is_first: bool) -> io::Result<()> {
        self.begin_item(out, is_first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.end(out, b"}")
    }

    /// Escapes the control characters that JSON allows too, since a terminal obeys them.
    fn write_string_fragment<W: Write + ?Sized>(&mut self, out: &mut W, fragment: &str) -> io::Result<()> {
        let bytes = fragment.as_bytes();
        let mut written = 0;
        for (start, character) in fragment.char_indices() {
            if is_command(character) {
                out.write_all(&bytes[written..start])?;
                write!(out, "\\u{:04x}", u32::from(character))?;
                written = start + character.len_utf8();
            }
        }
        out.write_all(&bytes[written..])
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::to_text;

    #[test]
    fn only_what_is_small_takes_one_line() {
        let value = json!({
            "flat": {"a": 1, "b": [0.5, null], "c": []},
            "pairs": {"of": [[1, 2], []]},
            "records": [{}, {"inner": {}}],
        });
        let expected = r#"{
  "flat": {"a": 1, "b": [0.5, null], "c": []},
  "pairs": {
    "of": [
      [1, 2],
      []
    ]
  },
  "records": [
    {},
    {
      "inner": {}
    }
  ]
}
"#;
        assert_eq!(to_text(&value), expected);
    }

    #[test]
    fn an_empty_list_of_blocks_takes_two_lines() {
        let value = json!({"file": "blocks", "skipped": {}, "blocks": [], "warnings": []});
        let expected = "{\n  \"file\": \"blocks\",\n  \"skipped\": {},\n  \"blocks\": [\n  ],\n  \"warnings\": []\n}\n";
        assert_eq!(to_text(&value), expected);
    }

    #[test]
    fn what_a_terminal_obeys_is_escaped_in_keys_and_values() {
        let value = json!({"é\u{9b}": "\u{7f}a\n\u{202e}\u{1b}\"ß"});
        assert_eq!(to_text(&value), "{\"é\\u009b\": \"\\u007fa\\n\\u202e\\u001b\\\"ß\"}\n");
    }
}

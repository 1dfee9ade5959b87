//! Shell commands with placeholders: `{}` for the Ada source file, `{dir}` for its scratch directory.
//!
//! A path never becomes part of the script. Each placeholder turns into a reference to an environment
//! variable, quoted to suit the place where it stands, so the shell reads no file name as code.

use std::path::Path;
use std::process::Command;

const SOURCE: (&str, &str) = ("{}", "RENDEZ_SOURCE");
const DIRECTORY: (&str, &str) = ("{dir}", "RENDEZ_DIR");

/// A command for `sh`.
#[derive(Clone, Debug)]
pub struct Template {
    script: String,
    /// Whether it has a `{}`.
    pub names_source: bool,
    /// Whether it has a `{dir}`.
    pub names_directory: bool,
}

impl Template {
    pub fn new(command: &str) -> Self {
        let mut template = Self { script: String::new(), names_source: false, names_directory: false };
        // The quotes and parentheses that are open, innermost last.
        let mut open: Vec<char> = Vec::new();
        let mut rest = command;
        while let Some(next) = rest.chars().next() {
            let within = open.last().copied();
            if let Some(found) = [SOURCE, DIRECTORY].into_iter().find(|(mark, _)| rest.starts_with(mark)) {
                let (mark, variable) = found;
                template.names_source |= found == SOURCE;
                template.names_directory |= found == DIRECTORY;
                template.script += &match within {
                    Some('"') => format!("${{{variable}}}"),
                    Some('\'') => format!("'\"${variable}\"'"),
                    _ => format!("\"${variable}\""),
                };
                rest = &rest[mark.len()..];
                continue;
            }
            let mut characters = 1;
            match (within, next) {
                (Some('\''), '\'') | (Some('"'), '"') | (Some('`'), '`') | (Some('('), ')') => {
                    open.pop();
                }
                (Some('\''), _) => {}
                (_, '\\') => characters = 2,
                (_, '$') if rest.starts_with("${") => characters = 2,
                (_, '$') if rest.starts_with("$(") => {
                    open.push('(');
                    characters = 2;
                }
                (Some('"'), '\'' | '(') => {}
                (_, '\'' | '"' | '`' | '(') => open.push(next),
                _ => {}
            }
            let (copied, after) = rest.split_at(rest.chars().take(characters).map(char::len_utf8).sum());
            template.script += copied;
            rest = after;
        }
        template
    }

    pub fn command(&self, source: &Path, directory: &Path) -> Command {
        let mut command = Command::new("/bin/sh");
        command.arg("-c").arg(&self.script).env(SOURCE.1, source).env(DIRECTORY.1, directory);
        command
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_stays_one_word_of_text_however_the_placeholder_is_quoted() {
        let path = "/a b/it's \"$(echo x)\" `echo y`; {dir} * \\\n.adb";
        for word in ["{}", "'{}'", "\"{}\"", "\"$(printf %s {})\"", "\"`printf %s {}`\"", "''{}\"\""] {
            let template = Template::new(&format!("printf '<%s>' \"it's\" \\' {word} {{dir}}/x"));
            let output = template.command(path.as_ref(), "/d e".as_ref()).output().unwrap();
            let expected = format!("<it's><'><{path}></d e/x>");
            assert_eq!(String::from_utf8(output.stdout).unwrap(), expected, "{word}");
        }
    }

    #[test]
    fn shell_variables_and_escaped_braces_are_not_placeholders() {
        let template = Template::new(r"echo ${dir} \{} é");
        assert!(!template.names_source && !template.names_directory);
        assert_eq!(template.script, r"echo ${dir} \{} é");
    }
}

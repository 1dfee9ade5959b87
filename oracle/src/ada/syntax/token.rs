//! The kinds of lexical element (RM 2.2).

use std::fmt;

macro_rules! tokens {
    (delimiters { $($delimiter:ident $symbol:literal)* } words { $($word:ident $spelling:literal)* }) => {
        /// The words that Ada 2005 and later reserve are identifiers here, since older programs use them so.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Token {
            Identifier,
            Number,
            Character,
            String,
            EndOfFile,
            $($delimiter,)*
            $($word,)*
        }

        impl Token {
            /// The delimiter that a text starts with, and its length.
            pub fn delimiter(text: &str) -> Option<(Self, usize)> {
                $(if text.starts_with($symbol) {
                    return Some((Self::$delimiter, $symbol.len()));
                })*
                None
            }

            /// The reserved word with this spelling, in any case.
            pub fn reserved(word: &str) -> Option<Self> {
                let mut buffer = [0; "exception".len()];
                let lower = buffer.get_mut(..word.len())?;
                lower.copy_from_slice(word.as_bytes());
                lower.make_ascii_lowercase();
                match str::from_utf8(lower).ok()? {
                    $($spelling => Some(Self::$word),)*
                    _ => None,
                }
            }
        }

        impl fmt::Display for Token {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self {
                    Self::Identifier => "an identifier",
                    Self::Number => "a number",
                    Self::Character => "a character literal",
                    Self::String => "a string",
                    Self::EndOfFile => "the end of the file",
                    $(Self::$delimiter => concat!("`", $symbol, "`"),)*
                    $(Self::$word => concat!("`", $spelling, "`"),)*
                })
            }
        }
    };
}

tokens! {
    // The compound ones come first, since the first match is taken.
    delimiters {
        Arrow "=>"  DoubleDot ".."  Power "**"  Becomes ":="  Unequal "/="  AtLeast ">="  AtMost "<="
        OpenLabel "<<"  CloseLabel ">>"  Box "<>"
        Semicolon ";"  Open "("  Close ")"  Comma ","  Dot "."  Colon ":"  Tick "'"  Ampersand "&"
        Plus "+"  Minus "-"  Star "*"  Slash "/"  Less "<"  Equal "="  Greater ">"  Bar "|"
        OpenBracket "["  CloseBracket "]"  Target "@"
    }
    words {
        Abort "abort"  Abs "abs"  Abstract "abstract"  Accept "accept"  Access "access"  Aliased "aliased"
        All "all"  And "and"  Array "array"  At "at"  Begin "begin"  Body "body"  Case "case"
        Constant "constant"  Declare "declare"  Delay "delay"  Delta "delta"  Digits "digits"  Do "do"
        Else "else"  Elsif "elsif"  End "end"  Entry "entry"  Exception "exception"  Exit "exit"  For "for"
        Function "function"  Generic "generic"  Goto "goto"  If "if"  In "in"  Is "is"  Limited "limited"
        Loop "loop"  Mod "mod"  New "new"  Not "not"  Null "null"  Of "of"  Or "or"  Others "others"
        Out "out"  Package "package"  Pragma "pragma"  Private "private"  Procedure "procedure"
        Protected "protected"  Raise "raise"  Range "range"  Record "record"  Rem "rem"  Renames "renames"
        Requeue "requeue"  Return "return"  Reverse "reverse"  Select "select"  Separate "separate"
        Subtype "subtype"  Tagged "tagged"  Task "task"  Terminate "terminate"  Then "then"  Type "type"
        Until "until"  Use "use"  When "when"  While "while"  With "with"  Xor "xor"
    }
}

//! Token kinds and their spellings.

use crate::ast::Range;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub range: Range,
}

macro_rules! kinds {
    (keywords { $($keyword:ident $word:literal)* } others { $($other:ident $shown:literal)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Kind { $($keyword,)* $($other,)* }

        impl Kind {
            pub fn of_word(word: &[u8]) -> Kind {
                match word { $($word => Kind::$keyword,)* _ => Kind::Ident }
            }

            /// How a message names this kind.
            pub fn describe(self) -> String {
                match self {
                    $(Kind::$keyword => format!("`{}`", $word.escape_ascii()),)*
                    $(Kind::$other => $shown.to_owned(),)*
                }
            }
        }
    };
}

kinds! {
    keywords {
        Algorithm b"algorithm" And b"and" Annotation b"annotation" Block b"block" Break b"break"
        Class b"class" Connect b"connect" Connector b"connector" Constant b"constant"
        Constrainedby b"constrainedby" Der b"der" Discrete b"discrete" Each b"each" Else b"else"
        Elseif b"elseif" Elsewhen b"elsewhen" Encapsulated b"encapsulated" End b"end"
        Enumeration b"enumeration" Equation b"equation" Expandable b"expandable" Extends b"extends"
        External b"external" False b"false" Final b"final" Flow b"flow" For b"for"
        Function b"function" If b"if" Import b"import" Impure b"impure" In b"in" Initial b"initial"
        Inner b"inner" Input b"input" Loop b"loop" Model b"model" Not b"not" Operator b"operator"
        Or b"or" Outer b"outer" Output b"output" Package b"package" Parameter b"parameter"
        Partial b"partial" Protected b"protected" Public b"public" Pure b"pure" Record b"record"
        Redeclare b"redeclare" Replaceable b"replaceable" Return b"return" Stream b"stream"
        Then b"then" True b"true" Type b"type" When b"when" While b"while" Within b"within"
    }
    others {
        Ident "a name" Number "a number" String "a string"
        LeftParen "`(`" RightParen "`)`" LeftBracket "`[`" RightBracket "`]`"
        LeftBrace "`{`" RightBrace "`}`" Comma "`,`" Semicolon "`;`" Colon "`:`" Dot "`.`"
        Equals "`=`" Assign "`:=`" Plus "`+`" Minus "`-`" Star "`*`" DotStar "`.*`" Slash "`/`"
        Caret "`^`" Less "`<`" LessEqual "`<=`" Greater "`>`" GreaterEqual "`>=`"
        EqualEqual "`==`" NotEqual "`<>`"
        Unknown "a character that Modelica does not allow here"
        OpenString "a string that is never closed"
        OpenName "a quoted name that is never closed"
        OpenComment "a comment that is never closed"
        EndOfFile "the end of the file"
    }
}

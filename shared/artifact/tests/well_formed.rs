//! The reader accepts what a conforming parser accepts, and reads the same from it.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use unitcheck_artifact::{Document, Element};
use unitcheck_report::Rule;

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>";
const SAMPLE: &str = r#"
<!-- a comment -->
<fmiModelDescription fmiVersion="2.0" modelName='M &amp; "N"'>
  <Unit name="°C"><BaseUnit K="1" offset = "273.15"/></Unit >
  <ScalarVariable name="a.b[1]" description="a long text &lt; &#65;&#x42;">
    <Float64 min-max.1="2" />text &gt; more<![CDATA[ <a> & ]]><?tool option?>
  </ScalarVariable>
</fmiModelDescription>
"#;

/// No colon is among these: the other parser refuses an undeclared prefix, which is a warning here.
#[rustfmt::skip]
const PIECES: &[&str] = &[
    "", "", "<", ">", "/", "=", "\"", "'", "&", ";", ",", "#", "!", "?", "-", "--", "]]>", "[", "@",
    "\\", "{", "~", "`", "_", ".", "1", "a", "Z", " ", "\t", "\n", "\r", "\r\n", "\0", "\u{1}",
    "\u{c}", "\u{7f}", "\u{a0}", "é", "×", "·", "\u{300}", "\u{feff}", "\u{ffff}", "𝛂", "&amp;",
    "&#10;", "&#0;", "&#xFFFE;", "&#X41;", "&b;", " K=\"2\"", "x='1'", "<b/>", "<b>", "</b>",
    "<!---->", "<![CDATA[]]>", "<?a ?>",
];

/// Each element's name, and the name and value of each of its attributes.
type Content = Vec<String>;

fn ours(text: &str) -> Option<Content> {
    fn add(element: &Element, content: &mut Content) {
        content.push(element.name.into());
        let attributes = element.attributes.iter();
        content.extend(attributes.map(|own| format!("{}={}", own.name, own.value)));
        element
            .children
            .iter()
            .for_each(|child| add(child, content));
    }
    let document = Document::from_bytes("a.xml", None, text.into()).unwrap();
    let (mut findings, mut content) = (Vec::new(), Vec::new());
    add(&document.tree(&mut findings).ok()?, &mut content);
    let is_sound = findings.iter().all(|found| found.rule != Rule::SyntaxError);
    is_sound.then_some(content)
}

fn theirs(text: &str) -> Option<Content> {
    let document = roxmltree::Document::parse(text).ok()?;
    let mut content = Vec::new();
    for node in document.descendants().filter(|node| node.is_element()) {
        content.push(node.tag_name().name().into());
        content.extend(
            node.attributes()
                .map(|own| format!("{}={}", own.name(), own.value())),
        );
    }
    Some(content)
}

proptest! {
    #![proptest_config(Config {
        cases: 20_000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn a_damaged_document_is_read_as_by_another_parser(
        damages in prop::collection::vec((any::<Index>(), 0..3_usize, select(PIECES)), 1..3),
    ) {
        let mut body: Vec<char> = SAMPLE.chars().collect();
        for (place, length, piece) in damages {
            let start = place.index(body.len() - length);
            body.splice(start..start + length, piece.chars());
        }
        let text = format!("{DECLARATION}{}", String::from_iter(body));
        // The other parser needs no space after the name of an instruction.
        let is_lax = |rest: &str| {
            let mut after = rest.chars().skip_while(|c| c.is_alphanumeric());
            !after.next().is_some_and(|next| " \t\r\n".contains(next))
        };
        if !text.split("<?").skip(1).any(is_lax) {
            prop_assert_eq!(ours(&text), theirs(&text), "{}", text);
        }
    }
}

#[test]
fn what_precedes_the_root_follows_the_grammar() {
    for (prolog, is_sound) in [
        ("", true),
        (DECLARATION, true),
        ("<?xml version='1.1' standalone = 'no' ?>", true),
        ("<?xml-stylesheet href='a'?><?a?>", true),
        ("<!DOCTYPE a>", true),
        (
            "<!DOCTYPE a PUBLIC 'b' \"c>\" [<!ENTITY d ']>'><!-- ' -->]>",
            true,
        ),
        (" <?xml version='1.0'?>", false),
        ("<?xml?>", false),
        ("<?XML version='1.0'?>", false),
        ("<?xml version='2'?>", false),
        ("<?xml version='1.0'encoding='UTF-8'?>", false),
        ("<?xml encoding='UTF-8' version='1.0'?>", false),
        ("<?xml version='1.0' standalone='maybe'?>", false),
        ("<?a,b?>", false),
        ("<!doctype a>", false),
        ("<!DOCTYPE a SYSTEM>", false),
        ("<!DOCTYPE a><!DOCTYPE a>", false),
        ("<!DOCTYPE a [", false),
        ("<![CDATA[]]>", false),
    ] {
        assert_eq!(
            ours(&format!("{prolog}<a/>")).is_some(),
            is_sound,
            "{prolog}"
        );
    }
}

#[test]
fn a_document_that_is_cut_anywhere_is_refused() {
    let text = format!("{DECLARATION}{}", SAMPLE.trim_end());
    assert!(ours(&text).is_some());
    for (end, _) in text.char_indices() {
        assert_eq!(ours(&text[..end]), None);
    }
}

use unitcheck_syntax::ast::{
    Class, Declaration, Declared, Element, ExprKind, StatementKind, description,
};
use unitcheck_syntax::{MAX_NESTING, parse};

fn errors(text: &str) -> Vec<(String, String)> {
    parse(text)
        .errors
        .into_iter()
        .map(|error| (text[error.range.bytes()].to_owned(), error.message))
        .collect()
}

fn names(class: &Class) -> Vec<&str> {
    let declarations = class.elements.iter().filter_map(|element| match element {
        Element::Declaration(declaration) => Some(declaration.name().name.as_str()),
        Element::Extends(_) => None,
    });
    declarations.collect()
}

#[test]
fn reads_every_construct() {
    assert_eq!(errors(include_str!("everything.mo")), []);
}

#[test]
fn keeps_only_the_annotations_that_matter() {
    let file = parse(
        r#"package P annotation(Icon(graphics={Line(points=[0,0;1,1])}), version="1.0", uses(Q(version="2"))); end P;"#,
    );
    let kept: Vec<_> = file.classes[0]
        .annotation
        .iter()
        .map(|argument| argument.name.as_str())
        .collect();
    assert_eq!(kept, ["version", "uses"]);
}

#[test]
fn a_long_sum_is_flat() {
    let file = parse(&format!(
        "model M equation x = 1{}; end M;",
        " + y".repeat(100_000)
    ));
    let StatementKind::Equate(_, sum) = &file.classes[0].body[0].kind else {
        panic!("not an equation")
    };
    assert!(matches!(&sum.kind, ExprKind::Sum(terms) if terms.len() == 100_001));
}

#[test]
fn recovers_at_the_next_element_and_equation() {
    let text = "package P model M Real a(start=); Real b; equation a = * 2; if a > then b = 1; end if; b = 2; end M; model N end N; end P;";
    let file = parse(text);
    assert_eq!(
        errors(text).iter().map(|(at, _)| at).collect::<Vec<_>>(),
        [")", "*", "then"]
    );
    assert_eq!(names(&file.classes[0]), ["M", "N"]);
    let Element::Declaration(first) = &file.classes[0].elements[0] else {
        panic!("not a declaration")
    };
    let Declared::Class(model) = &first.declared else {
        panic!("not a class")
    };
    assert_eq!(
        (names(model), model.body.len(), model.damaged),
        (vec!["b"], 2, true)
    );
}

#[test]
fn a_missing_semicolon_is_reported_on_its_own_line() {
    let text = "model M\n  Real a\n  Real b;\nend M;";
    assert_eq!(
        errors(text),
        [(
            "a".to_owned(),
            "expected `;` at the end of this line".to_owned()
        )]
    );
    assert_eq!(names(&parse(text).classes[0]), ["a", "b"]);
}

#[test]
fn names_the_cause() {
    for (text, message) in [
        ("model M end N;", "expected `end M`, found `end N`"),
        (
            "model M Real x;",
            "expected `end M;`, found the end of the file",
        ),
        (
            "model M Real x \"open; end M;",
            "expected `;`, found a string that is never closed",
        ),
        (
            "model M /* end M;",
            "expected a declaration, found a comment that is never closed",
        ),
        (
            "model M Real x = 1 € 2; end M;",
            "expected `;`, found `€`, which Modelica does not allow here",
        ),
        (
            "model M equation if a then x = 1; end M;",
            "expected `end if`",
        ),
    ] {
        assert_eq!(
            errors(text)
                .iter()
                .map(|(_, message)| message)
                .collect::<Vec<_>>(),
            [message],
            "{text}"
        );
    }
}

#[test]
fn refuses_deep_nesting() {
    let deep = |open: &str| format!("model M {} end M;", open.repeat(100_000));
    let texts = [
        deep("model M "),
        format!("model M Real x = {}", "(".repeat(100_000)),
        format!("model M A {}", "a(".repeat(100_000)),
    ];
    let stack = std::thread::Builder::new().stack_size(32 << 20);
    for found in stack
        .spawn(move || texts.map(|text| errors(&text)))
        .unwrap()
        .join()
        .unwrap()
    {
        assert_eq!(found.len(), 1);
        assert!(found[0].1.contains(&format!("limit of {MAX_NESTING}")));
    }
}

#[test]
fn keeps_descriptions_and_figures() {
    let text = r#"model M Real x "Speed [km/h]", y;
        annotation(Documentation(info="", figures={Figure(title="A")}), Documentation(figures={+}));
        end M;"#;
    let file = parse(text);
    assert_eq!(file.errors, []);
    let descriptions = file.classes[0]
        .elements
        .iter()
        .map(|element| match element {
            Element::Declaration(Declaration {
                declared: Declared::Component(own),
                ..
            }) => description(text, own.description),
            _ => panic!("not a component"),
        });
    assert_eq!(descriptions.collect::<Vec<_>>(), ["Speed [km/h]", ""]);
    let [figures] = &file.classes[0].annotation[..] else {
        panic!("not one annotation")
    };
    assert_eq!(
        &text[figures.range.bytes()],
        r#"figures={Figure(title="A")}"#
    );
}

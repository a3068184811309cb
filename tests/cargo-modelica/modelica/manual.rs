//! The manual's Modelica examples give the findings that their comments name, and no others.

use std::fs;

use crate::support::{Sandbox, repository};

#[test]
fn examples_give_what_they_say() {
    for page in ["findings", "modelica", "values"] {
        let text = fs::read_to_string(repository().join(format!("docs/{page}.md"))).unwrap();
        let blocks = text
            .split("```")
            .filter_map(|block| block.strip_prefix("modelica"));
        let examples: Vec<_> = blocks.map(str::trim_start).collect();
        assert!(!examples.is_empty(), "{page}");
        for example in examples {
            let said = (1..).zip(example.lines()).filter_map(|(number, line)| {
                let (_, comment) = line
                    .split_once("// error ")
                    .or(line.split_once("// warning "))?;
                Some(format!("{number} {comment}"))
            });
            let sandbox = Sandbox::new();
            let run = sandbox.write("Example.mo", example).check("Example.mo");
            assert_eq!(
                run.findings(&["line", "code"]),
                said.collect::<Vec<_>>(),
                "{example}"
            );
        }
    }
}

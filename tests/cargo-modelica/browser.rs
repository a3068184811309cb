//! The HTML page in headless Chromium: `CHROMIUM`, or `chromium` on the path.

use std::process::Command;

use crate::support::{Run, Sandbox, faulty_description, fmu, system};

/// Runs `script` at the end of the page of `check`, and gives what it returns.
fn in_browser(sandbox: &Sandbox, script: &str) -> String {
    let page = sandbox.run("check --format html").stdout;
    let driver = format!(
        "<script>document.body.replaceChildren('RESULT ' + (() => {{ {script} }})() + ' END')</script></body>"
    );
    sandbox.write("page.html", page.replace("</body>", &driver));
    let mut browser = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    browser.args([
        "--headless",
        "--disable-gpu",
        "--disable-background-networking",
        "--disable-component-update",
        "--no-first-run",
        "--window-size=1400,900",
        "--dump-dom",
    ]);
    // Chromium refuses to start its sandbox as root.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&sandbox.path(".").metadata().unwrap()) == 0 {
        browser.arg("--no-sandbox");
    }
    browser.arg(format!(
        "--user-data-dir={}",
        sandbox.path(".profile").display()
    ));
    let run = Run::of(browser.arg(sandbox.path("page.html")));
    let result = run
        .stdout
        .split_once("<body>RESULT ")
        .and_then(|(_, rest)| rest.split_once(" END"));
    result
        .unwrap_or_else(|| panic!("the script failed\n{}", run.stderr))
        .0
        .to_owned()
}

#[test]
#[ignore = "needs Chromium"]
fn findings_connections_and_classes_are_filtered() {
    let sandbox = Sandbox::copy_of("example");
    sandbox.write("a.fmu", fmu(&faulty_description("m")));
    let script = "
        const visible = (selector) => all(selector).filter((e) => e.checkVisibility()).length;
        const type = (text) => { search.value = text; search.dispatchEvent(new Event('input')); };
        const seen = [visible('article')];
        type('LEGACY');
        seen.push(visible('article'), visible('[data-name]'), visible('tbody tr'));
        type('km/h converted');
        seen.push(visible('tbody tr'), all('.edge:not(.faded)').length);
        type('');
        all('input[value=warning]')[0].click();
        seen.push(visible('article'));
        all('input[value=warning]')[0].click();
        rule.value = 'conversion-required';
        rule.dispatchEvent(new Event('change', { bubbles: true }));
        return [...seen, all('#shown')[0].textContent];";
    assert_eq!(in_browser(&sandbox, script), "3,1,1,0,1,1,1,1 of 3 shown");
}

#[test]
#[ignore = "needs Chromium"]
fn bugs_come_first_and_a_triage_is_filtered() {
    let sandbox = Sandbox::new();
    let head = r#"Real m(unit="kg"), a(unit="m/s2"), F(unit="N") = m*9.81, G(unit="N") = m/a;"#;
    sandbox.write("M.mo", format!("model M {head} end M;"));
    let script = "
        const shown = () => all('article').filter((e) => e.checkVisibility()).map((e) => e.dataset.triage);
        const before = shown();
        all('input[value=literal]')[0].click();
        return [before, shown()].join(' then ');";
    assert_eq!(in_browser(&sandbox, script), "bug,literal then bug");
}

#[test]
#[ignore = "needs Chromium"]
fn markup_in_a_name_stays_text() {
    let sandbox = Sandbox::new();
    let name = "&quot;&gt;&lt;/script&gt;&lt;img src=x&gt;";
    sandbox.write("a.xml", faulty_description(name));
    sandbox.write(
        "a.ssd",
        system(&format!(
            r#"<Elements><Component name="{name}"/></Elements>"#
        )),
    );
    let script = "return [all('img').length, all('h3, .node').map((e) => e.textContent.includes('<img src=x>'))];";
    assert_eq!(in_browser(&sandbox, script), "0,true,true");
}

#[test]
#[ignore = "needs Chromium"]
fn fifty_components_are_legible() {
    let connectors = r#"<Connectors><Connector name="u" kind="input"><Real unit="Pa"/></Connector>
        <Connector name="v" kind="input"><Real unit="K"/></Connector>
        <Connector name="y" kind="output"><Real unit="bar"/></Connector></Connectors>"#;
    let (mut components, mut connections) = (String::new(), String::new());
    for n in 0..50 {
        components += &format!(r#"<Component name="component{n}">{connectors}</Component>"#);
        for (from, to) in [(n / 3, "u"), ((n + 1) % 50, "v")] {
            connections += &format!(
                r#"<Connection startElement="component{from}" startConnector="y" endElement="component{n}" endConnector="{to}"/>"#
            );
        }
    }
    let sandbox = Sandbox::new();
    let content =
        format!("<Elements>{components}</Elements><Connections>{connections}</Connections>");
    sandbox.write("a.ssd", system(&content));
    let script = "
        const place = (element) => element.getBoundingClientRect();
        const boxes = all('svg rect').map(place);
        const meet = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
        const texts = all('svg text').filter((text) => text.textContent);
        return [
            all('.node').length,
            boxes.filter((a) => boxes.some((b) => meet(a, b))).length,
            texts.filter((text) => place(text).width > place(all('rect', text.parentNode)[0]).width).length,
            texts.filter((text) => place(text).height < 8).length,
        ];";
    assert_eq!(
        in_browser(&sandbox, script),
        "50,0,0,0",
        "boxes, overlaps, overflows, tiny texts"
    );
}

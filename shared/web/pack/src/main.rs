//! `unitcheck-web-pack MODULE.wasm OUT.html`, the last step of `shared/web/build`.

use std::error::Error;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::json;
use wasm_bindgen_cli_support::Bindgen;

macro_rules! example {
    ($($path:literal),*) => {
        json!({$(concat!("example/", $path): include_str!(concat!("../../example/", $path))),*})
    };
}

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).map(PathBuf::from).collect();
    let outcome = match &arguments[..] {
        [module, out] => page(module).and_then(|page| {
            fs::write(out, page)
                .map_err(|e| format!("cannot write `{}`: {e}", out.display()).into())
        }),
        _ => Err("expected MODULE.wasm OUT.html".into()),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::from(2)
        },
        |()| ExitCode::SUCCESS,
    )
}

fn page(module: &Path) -> Result<String, Box<dyn Error>> {
    // A page that is opened as a file cannot start a worker that is a module.
    let mut bound = Bindgen::new()
        .input_path(module)
        .no_modules(true)?
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate_output()?;
    let mut packed = GzEncoder::new(Vec::new(), Compression::default());
    packed.write_all(&bound.wasm_mut().emit_wasm())?;
    let data = json!({
        "worker": format!("{}\n{}", bound.js(), include_str!("../../page/worker.js")),
        "example": example!("Cooling.ssd", "Controller.mo", "Pump/modelDescription.xml"),
    });
    let parts = [
        ("style", include_str!("../../page/page.css").to_owned()),
        ("version", env!("CARGO_PKG_VERSION").to_owned()),
        ("picking", include_str!("../../page/picking.js").to_owned()),
        ("script", include_str!("../../page/page.js").to_owned()),
        // No `</script` can then end the element early.
        ("data", data.to_string().replace('<', "\\u003c")),
        ("module", BASE64_STANDARD.encode(packed.finish()?)),
    ];
    let page = include_str!("../../page/page.html").to_owned();
    let fill =
        |page: String, (name, text): (&str, String)| page.replace(&format!("@{name}@"), &text);
    Ok(parts.into_iter().fold(page, fill))
}

//! Builds the playground into `target/playground`: the live page as static files, with cutset as WebAssembly.

#[path = "../../../src/page/lessons.rs"]
mod lessons;
mod polling;
#[path = "../../../src/report/live/script.rs"]
mod script;

use anyhow::{Context, Result, ensure};
use flate2::{Compression, write::GzEncoder};
use serde_json::json;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

const TARGET: &str = "wasm32-unknown-unknown";
const TEMPLATE_FOLDERS: [&str; 3] =
    ["src/report/assets", "src/report/picture/assets", "src/report/live/assets"];

/// Scryer reads the clock of a `Window`, and a worker's global object has the same clock. It also requires a
/// helper for its own JavaScript interface, which is never called.
const STAND_INS: &str = "const Window = self.constructor;\nconst require = () => ({ self_iterable() {} });\n";

fn main() -> Result<()> {
    env::set_current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../.."))?;
    let (module, bindings) = compile()?;
    let asset = |name: &str| fs::read_to_string(Path::new("playground/assets").join(name));
    let constants = format!(
        "const MODULE_BYTES = {};\nconst FIRST_LESSON = {};\n",
        module.len(),
        json!({"name": lessons::LESSONS[0].file, "text": lessons::LESSONS[0].text, "query": lessons::LESSONS[0].query})
    );
    // Each instance of the module needs bindings of its own, since they hold its memory.
    let bindings = format!("function bindings(host) {{\n{STAND_INS}{bindings}\nreturn wasm_bindgen;\n}}\n");
    let page_script =
        [script::SHARED, &constants, &asset("links.js")?, &asset("shelf.js")?, &asset("playground.js")?];
    let files = [
        ("index.html", page()?.into_bytes()),
        ("page.js", page_script.concat().into_bytes()),
        ("worker.js", [bindings, asset("scryer.js")?, asset("worker.js")?].concat().into_bytes()),
        // Under the usual name of a gzip file, some hosts would have the browser unpack it too.
        ("cutset.bin", module),
    ];
    let mut hasher = DefaultHasher::new();
    files.hash(&mut hasher);
    let names = json!(Vec::from_iter(files.iter().map(|(name, _)| name)));
    let offline = format!(
        "const VERSION = \"{:x}\";\nconst FILES = {names};\n{}",
        hasher.finish(),
        asset("offline.js")?
    );
    let folder = Path::new("target/playground");
    fs::create_dir_all(folder)?;
    for (name, contents) in files.into_iter().chain([("offline.js", offline.into_bytes())]) {
        fs::write(folder.join(name), contents)?;
    }
    println!("The playground is in {}.", folder.display());
    Ok(())
}

/// The compressed module, and the JavaScript that binds it.
fn compile() -> Result<(Vec<u8>, String)> {
    let status = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
        .args(["rustc", "--lib", "--crate-type", "cdylib", "--profile", "playground", "--target", TARGET])
        .args(["--target-dir", "target/wasm", "--", "-C", "link-arg=-zstack-size=8388608"])
        .status()
        .context("cargo could not be run")?;
    ensure!(status.success(), "the build failed. It needs clang, llvm-ar and `rustup target add {TARGET}`");
    let mut output = wasm_bindgen_cli_support::Bindgen::new()
        .input_path(format!("target/wasm/{TARGET}/playground/cutset.wasm"))
        .no_modules(true)?
        .omit_default_module_path(true)
        .generate_output()?;
    let bindings = output.js().to_owned();
    let module = output.wasm_mut();
    polling::add_polls(module)?;
    module.funcs.iter_mut().for_each(|function| function.name = None);
    let mut compressed = GzEncoder::new(Vec::new(), Compression::best());
    compressed.write_all(&module.emit_wasm())?;
    Ok((compressed.finish()?, bindings))
}

fn page() -> Result<String> {
    let mut templates = minijinja::Environment::new();
    templates.set_loader(|name| {
        Ok(TEMPLATE_FOLDERS.iter().find_map(|folder| fs::read_to_string(Path::new(folder).join(name)).ok()))
    });
    let data = json!({"strategies": cutset::prune::strategy::NAMES, "is_live": true, "is_playground": true});
    Ok(templates.get_template("live.html")?.render(minijinja::value::Serde(&data))?)
}

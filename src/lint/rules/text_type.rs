//! One kind of text, where another is needed.

use super::rule::{Context, Finding, Rule, Site, rule};
use crate::lint::kinds::Kinds;
use crate::lint::library::is_printing;

pub const RULE: Rule = Rule { at_goal, ..rule!("causes" / "text_type") };

fn at_goal(context: &Context, site: &Site) -> Option<Finding> {
    let kinds = |place: usize| site.state.kinds(&site.args()[place]);
    let (place, wanted) = match site.library_call() {
        Some((_, [text])) if is_printing(&site.goal.term) && &*site.name.name != "format" => {
            let span = site.goal.layout.arg(0).span();
            let message = "back quotes make a list of character codes, so this prints numbers";
            let is_codes = Kinds::of(text) == Kinds::LIST && context.text(span).starts_with('`');
            return is_codes
                .then(|| Finding::new(span, message, "write the text in single or double quotes"));
        }
        Some(("=" | "==" | "\\=" | "\\==", [_, _])) if kinds(0).excludes(kinds(1)) => {
            if kinds(0) == Kinds::STRING { (0, kinds(1)) } else { (1, kinds(0)) }
        }
        _ => site.wrong_kind(context)?,
    };
    let help = match (kinds(place), wanted) {
        (Kinds::STRING, Kinds::LIST) => {
            "string_codes/2 and string_chars/2 make a list, and so do back quotes"
        }
        (Kinds::STRING, Kinds::ATOM) | (Kinds::ATOM, Kinds::STRING) => {
            "single quotes make an atom and double quotes a string; atom_string/2 converts"
        }
        (Kinds::STRING, _) if wanted.is_within(Kinds::NUMBER) => "number_string/2 converts",
        _ => return None,
    };
    let (text, is) = (context.code(&site.args()[place]), kinds(place).in_words());
    Some(Finding::new(site.goal.span, format!("{text} is {is}, where {} is needed", wanted.in_words()), help))
}

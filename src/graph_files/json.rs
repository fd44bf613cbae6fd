//! Reads JSON with the position of every value, so that an error can name its field, its line and its cause.
//! Numbers are read from their digits, with no rounding to a float.

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::Value;
use serde_json::value::RawValue;
use std::borrow::Cow;
use std::collections::BTreeMap;

/// An error in a file. The caller adds the file's name.
pub struct FileError {
    /// An offset in bytes.
    pub at: Option<usize>,
    pub cause: String,
}

/// Each distinct warning, with the byte offset of its first occurrence.
pub type Warnings = BTreeMap<String, usize>;

/// A well-formed value, as it stands in the text of its file.
#[derive(Clone, Copy)]
pub struct Json<'t> {
    file: &'t str,
    raw: &'t str,
}

/// The fields of an object, in order. `what` names the object in errors, as in `an edge`.
pub struct JsonObject<'t> {
    pub json: Json<'t>,
    what: &'static str,
    pub fields: Vec<(Cow<'t, str>, Json<'t>)>,
}

struct Fields<'t>(Vec<(Key<'t>, &'t RawValue)>);

#[derive(serde::Deserialize)]
struct Key<'t>(#[serde(borrow)] Cow<'t, str>);

impl<'t> Deserialize<'t> for Fields<'t> {
    fn deserialize<D: Deserializer<'t>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_map(Fields(Vec::new()))
    }
}

impl<'t> Visitor<'t> for Fields<'t> {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'t>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

pub fn line_at(text: &str, at: usize) -> usize {
    text.as_bytes()[..at.min(text.len())].iter().filter(|&&byte| byte == b'\n').count() + 1
}

/// The values of a file, one after another.
pub fn values(file: &str) -> Result<Vec<Json<'_>>, FileError> {
    let stream = serde_json::Deserializer::from_str(file).into_iter::<&RawValue>();
    stream.map(|raw| Ok(Json { file, raw: raw.map_err(|error| malformed(file, &error))?.get() })).collect()
}

fn malformed(file: &str, error: &serde_json::Error) -> FileError {
    let start: usize = file.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let at = file.floor_char_boundary((start + error.column()).saturating_sub(1));
    let is_word = |c: char| c.is_alphanumeric() || "+-._".contains(c);
    let (before, rest) = file.split_at(file[..at].trim_end_matches(is_word).len());
    let word = rest.split(|c| !is_word(c)).next().unwrap_or_default();
    let (last, next, text) = (before.trim_end().chars().next_back(), rest.chars().next(), error.to_string());
    let cause = match (next, word) {
        _ if error.is_eof()
            || (text.starts_with("control") && file[at..].trim_end().chars().count() <= 1) =>
        {
            "the file ends too soon: it is cut short, or a bracket or a quote is not closed".into()
        }
        _ if text.starts_with("control character") => {
            "a string holds a line end or a tab: write \\n or \\t, or close it".into()
        }
        _ if text.contains("escape") => "a string has a backslash that starts no escape: write \\\\".into(),
        (Some('}' | ']'), _) if last == Some(',') => "JSON allows no comma before a closing bracket".into(),
        (Some('`'), _) => "a backquote is not JSON: take out any Markdown fence".into(),
        (Some('/' | '#'), _) => "JSON has no comments".into(),
        (Some('\'' | '“' | '”' | '‘'), _) => "a string needs straight double quotes".into(),
        (_, "NaN" | "Infinity" | "-Infinity") => format!("JSON has no number {word}: write it as a string"),
        (_, "True" | "False" | "None") => format!("JSON has no {word}: write true, false or null"),
        (Some('"' | '{' | '['), _) if text.contains("`:`") => {
            "a colon is missing after a field's name".into()
        }
        (Some('"' | '{' | '['), _) => "a comma is missing".into(),
        (Some('0'..='9'), _) if last == Some(',') && text.starts_with("key") => {
            "a number needs a decimal point, and not a comma".into()
        }
        (Some('0'..='9' | '+' | '-' | '.'), _) => format!("`{word}` is not a number as JSON writes one"),
        (Some(other), "") => format!("`{other}` cannot stand here in JSON"),
        _ => format!("`{}` is not JSON: text needs double quotes", String::from_iter(word.chars().take(40))),
    };
    // The key just before the error most likely names the field that holds the error.
    let key = before.trim_end().strip_suffix(':').map(str::trim_end);
    let field = key.and_then(|key| key.strip_suffix('"')?.rsplit('"').next());
    let place = field.filter(|_| !error.is_eof()).map(|name| format!("in \"{name}\": ")).unwrap_or_default();
    FileError { at: Some(at.min(file.trim_end().len())), cause: place + &cause }
}

impl<'t> Json<'t> {
    pub fn at(self) -> usize {
        self.raw.as_ptr() as usize - self.file.as_ptr() as usize
    }

    pub fn error(self, cause: String) -> FileError {
        FileError { at: Some(self.at()), cause }
    }

    pub fn warn(self, cause: impl Into<String>, warnings: &mut Warnings) {
        warnings.entry(cause.into()).or_insert(self.at());
    }

    pub fn line(self) -> usize {
        line_at(self.file, self.at())
    }

    pub fn is_list(self) -> bool {
        self.raw.starts_with('[')
    }

    fn wrong_type(self, field: &str, wanted: &str) -> FileError {
        let actual = match self.raw.as_bytes()[0] {
            b'[' => "a list".into(),
            b'{' => "an object".into(),
            _ => String::from_iter(self.raw.chars().take(40)),
        };
        self.error(format!("{field} must be {wanted}, and here it is {actual}"))
    }

    pub fn items(self, field: &str) -> Result<Vec<Json<'t>>, FileError> {
        let items: Vec<&RawValue> =
            serde_json::from_str(self.raw).map_err(|_| self.wrong_type(&quoted(field), "a list"))?;
        Ok(items.into_iter().map(|item| Json { raw: item.get(), ..self }).collect())
    }

    pub fn object(self, what: &'static str) -> Result<JsonObject<'t>, FileError> {
        let Fields(entries) =
            serde_json::from_str(self.raw).map_err(|_| self.wrong_type(what, "an object"))?;
        let fields =
            Vec::from_iter(entries.into_iter().map(|(name, raw)| (name.0, Json { raw: raw.get(), ..self })));
        let mut sorted = Vec::from_iter(&fields);
        sorted.sort_by_key(|(name, _)| name);
        match sorted.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            Some([_, (name, second)]) => Err(second.error(format!("{what} has \"{name}\" twice"))),
            _ => Ok(JsonObject { json: self, what, fields }),
        }
    }

    /// A string, or a number in its shortest form, so that the ids `1.0` and `1` are equal.
    pub fn name(self, field: &str) -> Result<String, FileError> {
        match (self.raw.as_bytes()[0], scaled(self.raw, 0)) {
            (b'"', _) => {
                serde_json::from_str(self.raw).map_err(|_| self.wrong_type(&quoted(field), "valid Unicode"))
            }
            (_, Some((integer, true))) => Ok(integer.to_string()),
            (b'0'..=b'9' | b'-', _) => Ok(self.raw.into()),
            _ => Err(self.wrong_type(&quoted(field), "a string")),
        }
    }

    pub fn count(self, field: &str) -> Result<u64, FileError> {
        let integer = scaled(self.raw.trim_matches('"'), 0).filter(|(_, is_exact)| *is_exact);
        let count = integer.and_then(|(integer, _)| integer.try_into().ok());
        count.ok_or_else(|| self.wrong_type(&quoted(field), "a whole number from 0"))
    }

    /// A number, in millionths.
    pub fn millionths(self, field: &str) -> Result<i128, FileError> {
        let number = scaled(self.raw.trim_matches('"'), 6).map(|(number, _)| number);
        number.ok_or_else(|| self.wrong_type(&quoted(field), "a number"))
    }

    /// An integer of more than 64 bits becomes a string of digits, since a float would change its value.
    pub fn value(self, field: &str) -> Result<Value, FileError> {
        let is_integer = self.raw.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-');
        let has_long_number =
            || self.raw.split(|c: char| !c.is_ascii_digit()).any(|digits| digits.len() > 18);
        Ok(match serde_json::from_str(self.raw) {
            Ok(Value::Number(number)) if is_integer && number.is_f64() => self.raw.into(),
            Err(_) if is_integer => self.raw.into(),
            Ok(Value::Array(_)) if has_long_number() => {
                self.items(field)?.into_iter().map(|item| item.value(field)).collect::<Result<_, _>>()?
            }
            Ok(Value::Object(_)) if has_long_number() => {
                let fields = self.object("a value")?.fields.into_iter();
                fields.map(|(name, json)| Ok((name, json.value(field)?))).collect::<Result<_, _>>()?
            }
            Ok(value) => value,
            Err(_) => {
                let cause =
                    "is nested too deeply, or holds a number that is too large or text that is not Unicode";
                return Err(self.error(format!("\"{field}\" {cause}")));
            }
        })
    }
}

/// A string without its quotes, and any other value as JSON.
pub fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}

fn quoted(field: &str) -> String {
    format!("\"{field}\"")
}

/// A decimal number times ten to the power of `places`, rounded, and whether that is exact.
fn scaled(text: &str, places: i32) -> Option<(i128, bool)> {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (integer, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let fraction = Some(fraction.trim_end_matches('0'))
        .filter(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()))?;
    let number: i128 = [integer, fraction].concat().parse().ok()?;
    let shift = exponent.parse::<i32>().ok()?.checked_add(places - fraction.len() as i32)?;
    let unit = 10i128.checked_pow(shift.unsigned_abs())?;
    let (number, is_exact) = if shift >= 0 {
        (number.checked_mul(unit)?, true)
    } else {
        (number.checked_add(unit / 2)?.div_euclid(unit), number % unit == 0)
    };
    // Leaves room to add two results without overflow.
    (number.checked_mul(4).is_some()).then_some((number, is_exact))
}

impl<'t> JsonObject<'t> {
    pub fn has(&self, field: &str) -> bool {
        self.fields.iter().any(|(name, _)| name == field)
    }

    /// `None` if the field is missing or null.
    pub fn get(&self, field: &str) -> Option<Json<'t>> {
        self.fields.iter().find(|(name, json)| name == field && json.raw != "null").map(|(_, json)| *json)
    }

    pub fn required(&self, field: &str) -> Result<Json<'t>, FileError> {
        self.get(field).ok_or_else(|| {
            let near = self.fields.iter().find(|(name, _)| name != field && is_misspelling_of(name, field));
            let hint = near.map(|(name, _)| format!(" (it has \"{name}\")")).unwrap_or_default();
            self.json.error(format!("{} needs \"{field}\"{hint}", self.what))
        })
    }

    pub fn name(&self, field: &str) -> Result<String, FileError> {
        self.required(field)?.name(field)
    }

    pub fn optional_name(&self, field: &str) -> Result<Option<String>, FileError> {
        self.get(field).map(|json| json.name(field)).transpose()
    }

    pub fn warn_of_unknown_fields(&self, known: &[&str], warnings: &mut Warnings) {
        for (name, json) in self.fields.iter().filter(|(name, _)| !known.contains(&&**name)) {
            let near = known.iter().find(|known| is_misspelling_of(name, known));
            let hint = near.map(|near| format!("; did you mean \"{near}\"?")).unwrap_or_default();
            json.warn(format!("\"{name}\" is no field of {}, and is ignored{hint}", self.what), warnings);
        }
    }
}

fn is_misspelling_of(name: &str, known: &str) -> bool {
    name.len() < 40 && strsim::osa_distance(&name.to_lowercase(), &known.to_lowercase()) <= known.len() / 4
}

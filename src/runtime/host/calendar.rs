//! Clocks and dates. Each reading of a clock is logged, so a re-run gets the same.

use super::answers::{Answers, boolean};
use super::arguments::{float, integer};
use super::outside::World;
use super::{Host, HostError, HostResult, Interference, arguments};
use crate::syntax::Term;
use chrono::{DateTime, Datelike, FixedOffset, Local, NaiveDate, NaiveDateTime, TimeZone, Timelike};
use std::fmt::Write;

const DAY: f64 = 86_400.0;

impl Host {
    /// Seconds since 1970.
    pub(super) fn now(&mut self) -> HostResult<f64> {
        self.outside.note(Interference::Clock);
        let now = |world: &mut World| Ok(Term::Float(world.system.now().as_micros() as f64 / 1e6));
        float(&self.outside.observe("now", now)?)
    }

    pub(super) fn seconds_running(&mut self) -> HostResult<f64> {
        self.outside.note(Interference::Clock);
        let running =
            |world: &mut World| Ok(Term::Float((world.system.elapsed() - world.started).as_secs_f64()));
        float(&self.outside.observe("running", running)?)
    }
}

pub fn solve(host: &mut Host, name: &str, args: &[Term]) -> HostResult<Option<Answers>> {
    Ok(Some(match (name, args) {
        ("get_time", [_]) => Answers::bind(0, Term::Float(host.now()?)),
        ("$first_pass", []) => Answers::when(host.outside.is_live),
        ("$first_reading", [reading, _]) => {
            Answers::bind(1, host.outside.observe("reading", |_| Ok(reading.clone()))?)
        }
        ("date_time_stamp", [date, _]) => Answers::bind(1, Term::Float(stamp_and_offset(date)?.0)),
        ("stamp_date_time", [stamp, _, zone]) => {
            let stamp = float(stamp)?;
            let no_value = || Term::atom("-");
            let (west, names) = match (zone, zone.as_atom()) {
                (Term::Int(west), _) => (*west, [no_value(), no_value()]),
                (_, Some("UTC")) => (0, [Term::atom("UTC"), no_value()]),
                (_, Some("local")) => {
                    let west = local_offset(stamp)?;
                    // Summer time is east of where the zone is half a year away.
                    let is_summer = west < local_offset(stamp + 182.0 * DAY)?;
                    (west, [if west == 0 { Term::atom("UTC") } else { no_value() }, boolean(is_summer)])
                }
                _ => return Err(HostError::domain("timezone", zone)),
            };
            Answers::bind(1, date_term(&moment(stamp, west)?, stamp, west, names))
        }
        ("format_time", [template, time, _]) => {
            let (stamp, west) = match float(time) {
                Ok(stamp) => (stamp, local_offset(stamp)?),
                Err(_) => stamp_and_offset(time)?,
            };
            Answers::bind(2, Term::atom(format_time(&arguments::text(template)?, &moment(stamp, west)?)?))
        }
        ("parse_time", [text, _, _]) => {
            let time = parse_time(&arguments::text(text)?);
            Answers::each(time.map(|(standard, stamp)| [(1, Term::atom(standard)), (2, Term::Float(stamp))]))
        }
        _ => return Ok(None),
    }))
}

fn out_of_range() -> HostError {
    HostError::caused("representation_error", "time")
}

/// Offsets are in seconds west of Greenwich, as in SWI-Prolog.
fn moment(stamp: f64, west: i64) -> HostResult<DateTime<FixedOffset>> {
    let zone = i32::try_from(west).ok().and_then(FixedOffset::west_opt).ok_or_else(out_of_range)?;
    let micros = ((stamp - stamp.floor()) * 1e6).round().min(999_999.0) as u32;
    // The bound is far enough inside chrono's range that no offset takes a date out of that range.
    let utc = DateTime::from_timestamp(stamp.floor() as i64, micros * 1000).filter(|_| stamp.abs() < 8e12);
    Ok(utc.ok_or_else(out_of_range)?.with_timezone(&zone))
}

fn local_offset(stamp: f64) -> HostResult<i64> {
    Ok(Local.offset_from_utc_datetime(&moment(stamp, 0)?.naive_utc()).utc_minus_local().into())
}

fn date_term(moment: &DateTime<FixedOffset>, stamp: f64, west: i64, zone_and_summer: [Term; 2]) -> Term {
    let fields = [moment.month(), moment.day(), moment.hour(), moment.minute()].map(i64::from).map(Term::Int);
    let seconds = Term::Float(f64::from(moment.second()) + (stamp - stamp.floor()));
    let year = Term::Int(moment.year().into());
    Term::app("date", [&[year][..], &fields, &[seconds, Term::Int(west)], &zone_and_summer].concat())
}

/// The time stamp and offset of a date term. A field may overflow: month 14 is February of the next year.
fn stamp_and_offset(date: &Term) -> HostResult<(f64, i64)> {
    let (year, month, day, seconds, offset) = match date.parts() {
        Some(("date", [year, month, day])) => (year, month, day, 0.0, None),
        Some(("date", [year, month, day, hour, minute, second, offset, _, _])) => {
            let seconds = integer(hour)? as f64 * 3600.0 + integer(minute)? as f64 * 60.0 + float(second)?;
            (year, month, day, seconds, offset.as_int())
        }
        _ => return Err(HostError::expected("time", date)),
    };
    let months = i128::from(integer(year)?) * 12 + i128::from(integer(month)?) - 1;
    let year = i32::try_from(months.div_euclid(12)).map_err(|_| out_of_range())?;
    let first =
        NaiveDate::from_ymd_opt(year, months.rem_euclid(12) as u32 + 1, 1).ok_or_else(out_of_range)?;
    let local_stamp = midnight(first) + (integer(day)? as f64 - 1.0) * DAY + seconds;
    let west = offset.map_or_else(|| local_offset(local_stamp), Ok)?;
    Ok((local_stamp + west as f64, west))
}

fn midnight(date: NaiveDate) -> f64 {
    NaiveDateTime::from(date).and_utc().timestamp() as f64
}

fn format_time(template: &str, moment: &DateTime<FixedOffset>) -> HostResult<String> {
    // Translate the directives in which SWI-Prolog differs from chrono.
    let zone = if moment.offset().utc_minus_local() == 0 { "UTC" } else { "%:z" };
    let pieces =
        template.split("%%").map(|piece| piece.replace("%f", "%6f").replace("%+", "%c").replace("%Z", zone));
    let mut text = String::new();
    write!(text, "{}", moment.format(&Vec::from_iter(pieces).join("%%")))
        .map_err(|_| HostError::domain("time_format", &Term::atom(template)))?;
    Ok(text)
}

fn parse_time(text: &str) -> Option<(&'static str, f64)> {
    let seconds = |moment: DateTime<FixedOffset>| moment.timestamp_micros() as f64 / 1e6;
    if let Ok(moment) = DateTime::parse_from_rfc2822(text) {
        return Some(("rfc_1123", seconds(moment)));
    }
    let completions = ["", "Z", ":00Z", "T00:00:00Z", "-01T00:00:00Z"];
    let moment =
        completions.iter().find_map(|rest| DateTime::parse_from_rfc3339(&format!("{text}{rest}")).ok());
    let compact = || NaiveDate::parse_from_str(text, "%Y%m%d").ok().map(midnight);
    moment.map(seconds).or_else(compact).map(|stamp| ("iso_8601", stamp))
}

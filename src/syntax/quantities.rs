//! Counts and sizes as people read them.

/// The number with a comma between thousands.
pub fn with_commas(count: u64) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", with_commas(count / 1000), count % 1000),
    }
}

/// The size in the largest binary unit that fits, such as `1.50 MiB`.
pub fn size_in_words(bytes: u64) -> String {
    let units = [(60, "EiB"), (50, "PiB"), (40, "TiB"), (30, "GiB"), (20, "MiB"), (10, "KiB")];
    let unit = units.into_iter().find(|(shift, _)| bytes >> shift > 0);
    unit.map_or(format!("{bytes} B"), |(shift, unit)| {
        format!("{:.2} {unit}", bytes as f64 / (1u64 << shift) as f64)
    })
}

//! Questions against the size of the tree, with a panel for each strategy. All have the same axes.

use crate::study::{FaultResult, Study};
use plotters::prelude::*;

const PANEL_SIZE: (u32, u32) = (330, 270);
const PANELS_PER_ROW: usize = 3;
const DOT: RGBColor = RGBColor(20, 89, 217);
const LINE: RGBColor = RGBColor(196, 50, 10);

pub fn plot(study: &Study, results: &[FaultResult]) -> Result<String, String> {
    let mut svg = String::new();
    draw(study, results, &mut svg).map_err(|error| error.to_string())?;
    Ok(svg)
}

/// Both axes are logarithmic, so a run with no question is drawn as one with half a question.
fn draw(study: &Study, results: &[FaultResult], svg: &mut String) -> Result<(), Box<dyn std::error::Error>> {
    let count = study.strategies.len();
    let (across, down) = (count.min(PANELS_PER_ROW), count.div_ceil(PANELS_PER_ROW));
    let size = (PANEL_SIZE.0 * across as u32, PANEL_SIZE.1 * down as u32);
    let page = SVGBackend::with_string(svg, size).into_drawing_area();
    page.fill(&WHITE)?;
    let widest = results.iter().map(|result| result.nodes).max().unwrap_or(0).max(10) as f64 * 1.3;
    let most = results.iter().flat_map(|result| &result.runs).map(|run| run.questions).max().unwrap_or(0);
    let tallest = (most as f64).max(widest.log2()).max(10.0) * 1.3;
    for (index, (name, panel)) in study.strategies.iter().zip(page.split_evenly((down, across))).enumerate() {
        let mut chart = ChartBuilder::on(&panel)
            .caption(name, ("sans-serif", 19))
            .margin(8)
            .x_label_area_size(38)
            .y_label_area_size(46)
            .build_cartesian_2d((0.9..widest).log_scale(), (0.4..tallest).log_scale())?;
        let plain = |number: &f64| format!("{number}");
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.1))
            .x_labels(5)
            .y_labels(5)
            .label_style(("sans-serif", 15))
            .x_desc("nodes in the tree")
            .y_desc("questions")
            .x_label_formatter(&plain)
            .y_label_formatter(&plain)
            .draw()?;
        let dots = results.iter().map(|result| (result.nodes as f64, result.runs[index].questions as f64));
        chart.draw_series(dots.map(|(x, y)| Circle::new((x, y.max(0.5)), 3, DOT.mix(0.35).filled())))?;
        let sizes = (0..=40).map(|step| 2.0 * (widest / 2.0).powf(f64::from(step) / 40.0));
        chart
            .draw_series(LineSeries::new(sizes.map(|size| (size, size.log2())), LINE.stroke_width(2)))?
            .label("log2(nodes)")
            .legend(|(x, y)| PathElement::new([(x, y), (x + 18, y)], LINE.stroke_width(2)));
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::UpperLeft)
            .label_font(("sans-serif", 15))
            .draw()?;
    }
    Ok(page.present()?)
}

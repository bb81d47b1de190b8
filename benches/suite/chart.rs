//! Draws each ordinary program's speed relative to gplc's executable, as an SVG bar chart.

use crate::comparison::{Comparison, Row};
use crate::programs::SHORTENED;
use crate::table::quotient;

const WIDTH: f64 = 760.0;
const LABELS: f64 = 110.0;
const BARS: f64 = 590.0;
const ROW: f64 = 22.0;
const ANDOR: &str = "#1f6feb";
const SWIPL: &str = "#b9bec5";

fn text(x: f64, y: f64, attributes: &str, words: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {attributes}>{words}</text>\n")
}

fn bar(x: f64, y: f64, width: f64, height: f64, colour: &str) -> String {
    format!("<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height}\" fill=\"{colour}\"/>\n")
}

fn is_drawn(row: &&Row) -> bool {
    row.program.set_aside.is_none() && !SHORTENED.contains(&row.program.name)
}

pub fn draw(comparisons: &[Comparison]) -> String {
    let ordinary =
        || comparisons.iter().filter(|comparison| matches!(comparison.group.name, "gprolog" | "paper"));
    let speeds = ordinary()
        .flat_map(|c| &c.rows)
        .filter(is_drawn)
        .flat_map(|row| [row.andor, row.swipl].map(|o| quotient(row.gplc, o)));
    let scale = BARS / speeds.flatten().fold(1.0, f64::max);

    let heading = "Speed relative to GNU Prolog's native code (the dashed line)";
    let mut shapes = text(10.0, 24.0, "font-size=\"15\" font-weight=\"bold\"", heading);
    for (x, colour, name) in [(600.0, ANDOR, "Andor"), (670.0, SWIPL, "SWI-Prolog")] {
        shapes += &(bar(x, 14.0, 10.0, 10.0, colour) + &text(x + 14.0, 23.0, "", name));
    }
    let mut y = 36.0;
    for comparison in ordinary() {
        shapes += &text(10.0, y + 18.0, "font-weight=\"bold\"", comparison.group.title);
        y += ROW + 6.0;
        let top = y;
        for row in comparison.rows.iter().filter(is_drawn) {
            shapes += &text(LABELS - 8.0, y + 12.0, "text-anchor=\"end\"", row.program.name);
            if let Some(speed) = quotient(row.gplc, row.andor) {
                shapes += &bar(LABELS, y, speed * scale, 12.0, ANDOR);
                shapes += &text(LABELS + speed.max(1.0) * scale + 5.0, y + 10.0, "", &format!("{speed:.1}×"));
            }
            if let Some(speed) = quotient(row.gplc, row.swipl) {
                shapes += &bar(LABELS, y + 12.0, speed * scale, 6.0, SWIPL);
            }
            y += ROW;
        }
        let x = LABELS + scale;
        shapes += &format!("<path d=\"M{x:.1} {top}V{y}\" stroke=\"#24292f\" stroke-dasharray=\"3 3\"/>\n");
    }
    let height = y + 10.0;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
         font-family=\"sans-serif\" font-size=\"12\" fill=\"#24292f\">\n{}{shapes}</svg>\n",
        bar(0.0, 0.0, WIDTH, height, "#ffffff")
    )
}

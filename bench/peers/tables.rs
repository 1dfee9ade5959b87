//! The results as Markdown, in the form that docs/performance.md shows.

use crate::race::{Contestant, Race};

/// Prints nothing if there are no rows.
pub fn print(heads: &[&str], rows: Vec<Vec<String>>) {
    let Some(first) = rows.first() else { return };
    let rule = |cell: &String| if cell.contains(char::is_alphabetic) { "---" } else { "--:" };
    println!("| {} |", heads.join(" | "));
    println!("|{}|", first.iter().map(rule).collect::<Vec<_>>().join("|"));
    rows.iter().for_each(|row| println!("| {} |", row.join(" | ")));
    println!();
}

pub fn thousands(number: f64) -> String {
    let mut digits = format!("{number:.0}");
    let length = if number.is_finite() { digits.len() } else { 0 };
    (1..length).rev().skip(2).step_by(3).for_each(|place| digits.insert(place, ','));
    digits
}

pub fn print_races(cores: &str, races: &[Race]) {
    let Some(first) = races.first() else { return };
    let table = |title: &str, columns: Vec<&str>, cells: fn(&Race) -> Vec<String>| {
        let title = format!("{title}, {cores}");
        let rows = races.iter().map(|race| [vec![race.case.title.to_owned()], cells(race)].concat());
        print(&[vec![title.as_str()], columns].concat(), rows.collect());
    };
    let contestants = [&first.ours].into_iter().chain(first.peers()).map(|each| each.name);
    table("Time of a call (ns)", contestants.chain(["Ratio", "Ratio by round"]).collect(), times);
    let libraries = first.peers().filter(|peer| peer.form.is_some()).map(|peer| peer.name);
    table("Best form", libraries.collect(), forms);
    let columns = vec!["Fastest peer", "p99: rendez", "p99: peer", "CPU: rendez", "CPU: peer"];
    table("Tail and processor time (ns)", columns, tails);
}

fn times(race: &Race) -> Vec<String> {
    let time = |each: &Contestant| thousands(each.median().wall);
    let rounds = race.ours.rounds.iter().zip(&race.fastest_peer().rounds);
    let mut ratios: Vec<f64> = rounds.map(|(ours, peer)| ours.wall / peer.wall).collect();
    ratios.sort_by(f64::total_cmp);
    let ratios =
        [format!("{:.2}", race.ratio()), format!("{:.2}–{:.2}", ratios[0], ratios[ratios.len() - 1])];
    [&race.ours].into_iter().chain(race.peers()).map(time).chain(ratios).collect()
}

fn forms(race: &Race) -> Vec<String> {
    race.peers().filter_map(|peer| peer.form.clone()).collect()
}

fn tails(race: &Race) -> Vec<String> {
    let peer = race.fastest_peer();
    let (ours, theirs) = (race.ours.median(), peer.median());
    let figures = [ours.p99, theirs.p99, ours.cpu, theirs.cpu].map(thousands);
    [peer.name.to_owned()].into_iter().chain(figures).collect()
}

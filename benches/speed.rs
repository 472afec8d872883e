//! Times surfaces, fits and the loading of large files, through the program itself. Run it with `cargo bench`.

use std::error::Error;
use std::fmt::Write as _;
use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const PROGRAM: &str = env!("CARGO_BIN_EXE_isotherm");
const DATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data");
const REPEATS: usize = 21;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    surfaces()?;
    whole_runs()?;
    growth()?;
    passing_on()?;
    loading()
}

fn best(mut seconds: impl FnMut() -> Result<f64>) -> Result<f64> {
    (0..REPEATS).try_fold(f64::INFINITY, |best, _| Ok(best.min(seconds()?)))
}

fn critical_axes(count: usize) -> [String; 2] {
    [format!("--x=Tc=5.186:5.191:{count}"), format!("--y=delta=4.2:4.5:{count}")]
}

fn burnett_axes(count: usize) -> [String; 2] {
    [format!("--x=N0=1.1942:1.1948:{count}"), format!("--y=P0_Z0=348 atm:351 atm:{count}")]
}

fn surfaces() -> Result<()> {
    println!("Surfaces, best of {REPEATS}, on two threads and on one");
    let (critical, isotherm) = ("example:critical-helium", ["example:burnett-helium", "--analysis=helium 100 K"]);
    let (slice, profile) = (&[256, 1024][..], &[64][..]);
    for (label, choices, axes, counts) in [
        ("linear-model", &[critical][..], critical_axes as fn(usize) -> [String; 2], slice),
        ("nbs", &[critical, "--method=nbs"], critical_axes, slice),
        ("burnett-linearity", &[isotherm[0], "--analysis=helium 100 K, linearity"], burnett_axes, slice),
        ("burnett", &isotherm, burnett_axes, slice),
        ("burnett profile", &[isotherm[0], isotherm[1], "--profile"], burnett_axes, profile),
        ("linear-model profile", &[critical, "--free=x0", "--profile"], critical_axes, profile),
    ] {
        for &count in counts {
            let (label, axes) = (format!("{label}, {count} × {count}"), axes(count));
            // The two take turns, so that a change in the machine's speed reaches both.
            let mut one = f64::INFINITY;
            let two = best(|| {
                one = one.min(surface_seconds(choices, &axes, 1)?);
                surface_seconds(choices, &axes, 2)
            })?;
            println!("  {label:32}{:8.2} ms{:8.2} ms, {:.2} times", 1e3 * two, 1e3 * one, one / two);
        }
    }
    Ok(())
}

/// The helium points, many times over.
fn growth() -> Result<()> {
    println!("More points: the Linear Model's 64 × 64 surface, and a whole fit with its peak memory");
    let (folder, text) = (tempfile::tempdir()?, std::fs::read_to_string(format!("{DATA}/levelt-sengers/helium.csv"))?);
    let (heading, rows) = text.split_once("delta_mu\n").ok_or("no heading")?;
    for times in [1, 10, 100] {
        let path = folder.path().join("points.csv").display().to_string();
        std::fs::write(&path, format!("{heading}delta_mu\n{}", rows.repeat(times)))?;
        let surface = best(|| surface_seconds(&[&path], &critical_axes(64), 2))?;
        let (fit, peak) = first_output(&["fit", &path, "--json"])?;
        println!(
            "  {:32}{:8.1} ms{:8.1} ms, {peak}",
            format!("{} points", times * rows.lines().count()),
            1e3 * surface,
            1e3 * fit
        );
    }
    Ok(())
}

/// Three simulated runs, with each pressure read many times. Every Z shares the errors of the reduction's constants.
fn passing_on() -> Result<()> {
    println!("Passing rows on: a Burnett reduction, a polynomial through its Z, and the peak memory");
    let folder = tempfile::tempdir()?;
    for rows in [1000, 10_000, 100_000] {
        let mut text = "# order = 2\n# sigma_P_rel = 1e-5\nT (K),run,expansion,P (Pa)\n".to_owned();
        for index in 0..rows {
            let (run, expansion) = (3 * index / rows, 3 * index % rows * 12 / rows);
            let ideal = (8e6 - 1e6 * f64::from(run)) / 1.5f64.powi(expansion);
            let noise = 1e-5 * f64::from(index).powi(2).sin();
            writeln!(text, "300,{run},{expansion},{}", ideal * (1.0 - 2e-9 * ideal + noise))?;
        }
        let path = folder.path().join("runs.csv").display().to_string();
        std::fs::write(&path, text)?;
        let (seconds, peak) = first_output(&["fit", &path, "--method=burnett", "--then=expansion", "--json"])?;
        println!("  {:32}{:8.1} ms, {peak}", format!("{rows} rows"), 1e3 * seconds);
    }
    Ok(())
}

fn whole_runs() -> Result<()> {
    println!("Whole runs of the program, best of {REPEATS}");
    let hurly = |names: &[&str]| {
        names
            .iter()
            .flat_map(|name| ["sound", "burnett"].map(|kind| format!("{DATA}/hurly/{name}-{kind}.csv")))
            .collect()
    };
    let fits: [(&str, Vec<String>, &[&str]); 2] = [
        ("virial-surface, xenon", hurly(&["xenon"]), &["--set=P_max_density=2 MPa", "--free=M"]),
        (
            "virial-surface, three mixtures",
            hurly(&["he74-xe26", "he47-xe53", "he20-xe80"]),
            &["--set=P_min_sound=0.4 MPa"],
        ),
    ];
    for (label, files, choices) in fits {
        println!("  {label:32}{:8.1} ms", 1e3 * best(|| fit_seconds(&files, choices))?);
    }
    Ok(())
}

fn loading() -> Result<()> {
    println!("Loading five columns and printing them again");
    let folder = tempfile::tempdir()?;
    for (rows, extension) in [(10_000, "csv"), (100_000, "csv"), (1_000_000, "csv"), (100_000, "xlsx")] {
        let path = folder.path().join(format!("{rows}.{extension}"));
        if extension == "csv" {
            write_csv(&path, rows)?
        } else {
            write_xlsx(&path, rows)?
        }
        let (seconds, peak) = first_output(&["table", &path.display().to_string()])?;
        println!("  {:32}{:8.1} ms, peak memory {peak}", format!("{rows} rows of {extension}"), 1e3 * seconds);
    }
    Ok(())
}

fn surface_seconds(choices: &[&str], axes: &[String], threads: usize) -> Result<f64> {
    let output = Command::new(PROGRAM)
        .env("RAYON_NUM_THREADS", threads.to_string())
        .args(["surface", "--time"])
        .args(choices)
        .args(axes)
        .stdout(Stdio::null())
        .output()?;
    let messages = String::from_utf8(output.stderr)?;
    Ok(messages.lines().find_map(|line| line.strip_prefix("seconds: ")).ok_or(messages.as_str())?.parse()?)
}

fn fit_seconds(files: &[String], choices: &[&str]) -> Result<f64> {
    let started = Instant::now();
    let output = Command::new(PROGRAM).arg("fit").args(files).args(choices).output()?;
    if !output.status.success() {
        return Err(String::from_utf8(output.stderr)?.into());
    }
    Ok(started.elapsed().as_secs_f64())
}

const HEADINGS: [&str; 5] = ["T (K)", "run", "P (kPa)", "rho (mol/L)", "u (m/s)"];

/// Simulated readings with seven digits or so.
fn row(index: u32) -> [f64; 5] {
    let wander = (f64::from(index).sin() * 1e6).round();
    [3e8 + wander, 1e6 * f64::from(index / 100), 4e9 + 1e3 * wander, 2e6 + wander, 35e7 + wander]
        .map(|millionths| millionths / 1e6)
}

fn write_csv(path: &Path, rows: u32) -> Result<()> {
    let mut text = HEADINGS.join(",") + "\n";
    for index in 0..rows {
        writeln!(text, "{}", row(index).map(|value| value.to_string()).join(","))?;
    }
    Ok(std::fs::write(path, text)?)
}

fn write_xlsx(path: &Path, rows: u32) -> Result<()> {
    let mut book = rust_xlsxwriter::Workbook::new();
    book.add_worksheet().write_row(0, 0, HEADINGS)?.write_row_matrix(1, 0, (0..rows).map(row))?;
    Ok(book.save(path)?)
}

/// The time to the first byte that a command prints, and its peak memory where the system tells it.
/// All is ready by then, and the program waits for a long output to be read.
fn first_output(arguments: &[&str]) -> Result<(f64, String)> {
    let started = Instant::now();
    let mut child = Command::new(PROGRAM).args(arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    let mut output = child.stdout.take().ok_or("no output")?;
    output.read_exact(&mut [0])?;
    let seconds = started.elapsed().as_secs_f64();
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
    let kilobytes =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse::<u64>().ok());
    drop(output);
    child.wait()?;
    Ok((seconds, kilobytes.map_or("unknown".to_owned(), |kilobytes| format!("{} MB", kilobytes / 1000))))
}

//! The spellings of exporters. A row is names, separated by commas, and readings, separated by
//! `|`, likeliest first. A reading is a formula over the strict symbols.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::{Unit, catalogue};

type Rows = &'static [(&'static str, &'static str)];

/// Case matters. These come before the strict symbols, so a row lists the strict meaning too.
#[rustfmt::skip]
const SYMBOLS: Rows = &[
    ("C", "C | degC"), ("F", "F | degF"), ("R", "degRk | 2.58e-4 C/kg"),
    ("g", "g | 9.80665 m/s2"), ("G", "1e-4 T | 9.80665 m/s2"), ("gn,gee", "9.80665 m/s2"),
    ("Gs", "1e-4 T | 9.80665 m/s2 | Gs"), ("Gal", "cm/s2 | gal | 4.54609 l"),
    ("Hz", "Hz | rev/s"), ("sr", "sr | 1"), ("lm", "lm | cd"), ("lx", "lx | cd/m2"),
    ("a", "a | 365 d | 100 m2"), ("y", "a | 365 d"), ("U,tr", "rev | 1"), ("rev,r", "rev | 1"),
    ("rpm", "rpm | 1/min"), ("c", "299792458 m/s | degC | rev | 1/16 gal"),
    ("p", "9.80665 mN | 0.1 Pa.s"), ("P", "0.1 Pa.s"), ("St", "cm2/s"), ("kp", "9.80665 N"),
    ("nm", "nm | 1852 m | N.m"), ("NM", "1852 m | N.m"), ("pH", "pH | 1"),
    ("M", "mol/l | m"), ("mM", "mmol/l"), ("uM", "umol/l"), ("nM", "nmol/l"), ("pM", "pmol/l"),
    ("MT", "t | MT"), ("Mt", "1e6 t | t"), ("Gt", "1e9 t"), ("kt", "1852 m/h | 1000 t"), ("kn", "1852 m/h | kN"),
    ("Da", "1.66053906892e-27 kg | g/mol"), ("kDa", "1.66053906892e-24 kg | kg/mol"),
    ("PS,CV", "735.49875 W"), ("AU,au,AE", "149597870700 m"),
    ("Oe", "250/pi A/m"), ("Mx", "1e-8 Wb"), ("Ci", "3.7e10 Bq"), ("At", "A"),
    ("at", "98066.5 Pa"), ("gr", "1/7000 lb | g"), ("ly", "9460730472580800 m"),
    ("pc", "648000*149597870700/pi m | 1 | %"), ("Nl,NL", "l"), ("w", "W"), ("v", "V"),
    ("lb", "lb | lbf"), ("gal", "gal | 4.54609 l | cm/s2"), ("gpm", "gpm | 4.54609 l/min"),
    ("cal", "cal | 4.1868 J"), ("Btu", "Btu | 1054.35026449 J"), ("hp", "hp | 735.49875 W | 746 W"),
    ("MMBtu,MMBTU,mmBtu", "1e6 Btu"), ("MBtu,MBTU,mBtu", "1000 Btu | 1e6 Btu"),
    ("mps", "m/s"), ("kgps", "kg/s"), ("gps", "g/s | gal/s"),
    ("mWS,mAq", "9806.65 Pa"), ("mmWS,mmAq", "9.80665 Pa"), ("cmAq", "98.0665 Pa"),
    ("cmHg", "10 mmHg"), ("MPA,Mpa", "MPa"), ("mpa", "MPa | mPa"), ("MM", "mm"),
    ("Mohm", "MOhm"), ("mohm", "mOhm"), ("VAr,VAR,Var", "var"),
];

/// Stems beyond the strict symbols that take prefixes.
pub(super) const TAKE_PREFIXES: &[&str] = &[
    "ohm", "sec", "Gal", "P", "St", "Da", "Ci", "Btu", "psi", "lbf", "VAr", "VAR", "Var", "Bar",
    "torr",
];

/// Case does not matter. Those of four letters or more also take a plural and a prefix word.
#[rustfmt::skip]
const WORDS: Rows = &[
    ("meter,metre", "m"), ("micron", "um"), ("angstrom", "1e-10 m"), ("km", "km"), ("cm", "cm"),
    ("inch,inches,in", "in"), ("foot,feet,ft", "ft"), ("yard,yd,yds", "yd"), ("mile", "mi"),
    ("nmi", "1852 m"), ("thou", "0.001 in"), ("uin", "1e-6 in"), ("mil,mils", "0.001 in | pi/3200 rad | mrad"),
    ("furlong", "660 ft"), ("fathom", "6 ft"), ("parsec", "648000*149597870700/pi m"),
    ("hectare", "ha"), ("acre", "43560 ft2"), ("sqm", "m2"), ("sqft", "ft2"), ("sqin", "in2"),
    ("liter,litre,ltr,lit", "l"), ("cc,ccm", "cm3"), ("cbm", "m3"), ("cuft", "ft3"), ("cuin", "in3"),
    ("gallon,gal", "gal | 4.54609 l"), ("usgal,galus", "gal"), ("ukgal,galuk,impgal", "4.54609 l"),
    ("quart,qt", "1/4 gal | 4.54609/4 l"), ("pint", "1/8 gal | 4.54609/8 l"),
    ("floz", "1/128 gal | 4.54609/160 l"), ("bbl,barrel", "42 gal | 31.5 gal"),
    ("second,sec,secs", "s"), ("minute,min,mins", "min"), ("hour,hr,hrs", "h"), ("day,days", "d"),
    ("week,wk", "7 d"), ("year,yr,yrs", "a | 365 d | 365.2425 d"),
    ("gram,gramme", "g"), ("kg,kgs", "kg"), ("tonne", "t"), ("lbm,poundmass", "lb"), ("lb,lbs,pound", "lb | lbf"),
    ("oz,ounce", "1/16 lb | 1/16 lbf | 1/128 gal | 31.1034768 g"), ("ozm", "1/16 lb"),
    ("slug", "lbf.s2/ft"), ("slinch,blob", "lbf.s2/in"), ("stone", "14 lb"), ("grain", "1/7000 lb"),
    ("ton,tons", "2000 lb | t | 2240 lb | 12000 Btu/h | 2000 lbf | 9806.65 N | 2240 lbf"),
    ("tn", "2000 lb | t | 2240 lb"), ("ltn", "2240 lb"), ("carat", "0.2 g"),
    ("cwt", "100 lb | 112 lb | 100 lbf | 112 lbf"),
    ("newton", "N"), ("knewton", "kN"), ("dyn,dyne", "1e-5 N"), ("kgf", "9.80665 N"), ("gf,pond", "9.80665 mN"),
    ("lbf,poundforce", "lbf"), ("ozf", "1/16 lbf"), ("kip,kips,kipf", "1000 lbf"), ("pdl,poundal", "lb.ft/s2"),
    ("tnf", "2000 lbf"), ("ltnf", "2240 lbf"), ("tonf", "2000 lbf | 9806.65 N | 2240 lbf"),
    ("newtonmeter,newtonmetre", "N.m"),
    ("pascal", "Pa"), ("pa", "Pa"), ("kpa", "kPa"), ("hpa", "hPa"), ("bar,bars", "bar"),
    ("atm,atmosphere", "atm"), ("torr", "Torr"), ("psi", "psi"), ("ksi", "1000 psi"), ("psf", "lbf/ft2"),
    ("mmhg", "mmHg"), ("inhg", "25.4 mmHg | 3376.85 Pa"),
    ("inaq,inwc,inwg", "249.08891 Pa | 248.84 Pa"), ("ftaq", "2989.06692 Pa | 2986.08 Pa"),
    ("joule", "J"), ("kj", "kJ"), ("erg,ergs", "1e-7 J"), ("calorie", "cal | 4.1868 J | kcal"),
    ("btu", "Btu | 1054.35026449 J"), ("therm", "1e5 Btu"), ("kwh", "kW.h"), ("electronvolt", "eV"),
    ("watt", "W"), ("kw", "kW"), ("hp,bhp,horsepower", "hp | 735.49875 W | 746 W"), ("kva", "kVA"),
    ("ampere,amp,amps", "A"), ("volt", "V"), ("kv", "kV"), ("vdc,vac,vrms,vpk", "V"), ("arms,apk", "A"), ("ohm,ohms", "Ohm"),
    ("kohm,kohms", "kOhm"), ("megohm", "MOhm"), ("siemens,mho", "S"), ("coulomb", "C"), ("farad", "F"),
    ("henry,henries", "H"), ("weber", "Wb"), ("tesla", "T"), ("gauss", "1e-4 T"),
    ("kelvin,degk,degreek,degreesk", "K"),
    ("celsius,centigrade,degc,degreec,degreesc,degcelsius,degreecelsius,degreescelsius,gradc,oc,cel", "degC"),
    ("fahrenheit,degf,degreef,degreesf,degreefahrenheit,degreesfahrenheit", "degF"),
    ("rankine,degr,degra,degrk", "degRk"),
    ("radian,rad", "rad"), ("rads", "rad | rad/s"), ("degree,deg,degs,degca,degcra,degkw", "deg"), ("gon", "pi/200 rad"), ("grad", "pi/200 rad | deg"),
    ("arcmin", "1/60 deg"), ("arcsec", "1/3600 deg"), ("steradian", "sr | 1"),
    ("revolution,rev,revs,turn,cycle,cyc", "rev | 1"), ("rpm", "rpm | 1/min"), ("krpm", "1000 rpm | 1000 1/min"),
    ("rps", "rev/s | 1/s | rad/s"), ("hertz,hz,cps", "Hz | rev/s"), ("khz", "kHz | 1000 rev/s"),
    ("bpm", "1/min | rpm"),
    ("mole,mol", "mol"), ("lbmol", "453.59237 mol"), ("kgmol", "kmol"), ("katal", "kat"),
    ("candela", "cd"), ("lumen", "lm | cd"), ("lux", "lx | cd/m2"), ("becquerel", "Bq"), ("sievert", "Sv"),
    ("poise", "0.1 Pa.s"), ("stokes,stoke", "cm2/s"), ("cst", "mm2/s"), ("reyn", "psi.s"),
    ("knot,kts", "1852 m/h"), ("mph", "mph"), ("kph,kmh,kmph", "km/h"), ("fps", "ft/s | 1/s"), ("fpm", "ft/min"),
    ("mpg", "mi/gal | 1/4.54609 mi/l"), ("cfm,scfm,acfm", "cfm"), ("cfs", "ft3/s"),
    ("gpm", "gpm | 4.54609 l/min"), ("gph", "gal/h | 4.54609 l/h"), ("lpm,slpm", "l/min"), ("lph", "l/h"),
    ("percent,percentage,pct", "%"), ("permille,promille", "0.001 1"), ("ppm", "ppm"),
];

/// Whole names only, in lower case.
#[rustfmt::skip]
const PHRASES: Rows = &[
    ("-,--,(-),unitless,dimensionless,nondimensional,fraction,pu,p.u.,per unit", "1"),
    ("n/a", "N/A | 1"),
    ("sh tn,short ton", "2000 lb"), ("long ton", "2240 lb"), ("metric ton", "t"),
    ("fl oz", "1/128 gal | 4.54609/160 l"), ("us gal,us gallon", "gal"), ("uk gal,imp gal", "4.54609 l"),
    ("nautical mile", "1852 m"), ("pound force,pound-force", "lbf"), ("pound mass,pound-mass", "lb"),
    ("kilogram force,kilogram-force,kilogram_force", "9.80665 N"), ("kg/cm2,kg/cm^2", "kg/cm2 | 98066.5 Pa"),
    ("kg/ms,kg/(ms)", "kg/(m.s) | kg/ms"), ("mm hg", "mmHg"), ("in hg", "25.4 mmHg | 3376.85 Pa"),
    ("\"", "in | 1/3600 deg"), ("'", "ft | 1/60 deg"),
];

/// Products that are written without a sign. The first symbol may carry a prefix.
#[rustfmt::skip]
pub(super) const RUN_TOGETHER: &[&str] = &[
    "N.m", "N.mm", "N.cm", "N.s", "N.m.s", "N.mm.s", "kg.m", "kg.cm", "kg.mm", "g.cm", "g.mm", "Pa.s",
    "W.s", "V.s", "A.s", "J.s", "V.m", "A.m", "V.A.h", "var.h", "Ohm.m", "Ohm.cm", "Ohm.mm",
    "kg.K", "g.K", "m.K", "mol.K", "kg.s", "kg.degC", "m.degC",
    "lbf.ft", "lbf.in", "lb.ft", "lb.in", "ft.lbf", "ft.lb", "in.lbf", "in.lb", "oz.in", "kgf.m", "kgf.cm",
];

/// In `ms-1` and `Wm-2`, one of the first stands before one of the second, which has the exponent.
#[rustfmt::skip]
pub(super) const BEFORE_POWER: [&[&str]; 2] = [
    &["m", "km", "cm", "mm", "kg", "g", "s", "rad", "N", "J", "kJ", "W", "kW", "V", "A", "mol"],
    &["s", "h", "m", "kg", "K", "mol"],
];

/// What is counted per second or hour, and never per siemens or henry.
#[rustfmt::skip]
pub(super) const FLOWING: &[&str] = &[
    "m", "km", "cm", "mm", "ft", "in", "kg", "g", "t", "lb", "l", "m3", "m^3", "rad", "deg",
];

type Table = LazyLock<FxHashMap<&'static str, Vec<Unit>>>;

static SYMBOL_TABLE: Table = LazyLock::new(|| build(SYMBOLS));
static WORD_TABLE: Table = LazyLock::new(|| build(WORDS));
static PHRASE_TABLE: Table = LazyLock::new(|| build(PHRASES));

fn build(rows: Rows) -> FxHashMap<&'static str, Vec<Unit>> {
    let mut table = FxHashMap::default();
    for (names, formulas) in rows {
        let units: Vec<Unit> = formulas
            .split(" | ")
            .map(|formula| catalogue::evaluate(formula, &catalogue::lookup))
            .collect();
        table.extend(names.split(',').map(|name| (name, units.clone())));
    }
    table
}

pub(super) fn symbol(name: &str) -> Option<&'static [Unit]> {
    SYMBOL_TABLE.get(name).map(Vec::as_slice)
}

pub(super) fn word(lower_case: &str) -> Option<&'static [Unit]> {
    WORD_TABLE.get(lower_case).map(Vec::as_slice)
}

pub(super) fn phrase(text: &str) -> Option<&'static [Unit]> {
    PHRASE_TABLE
        .get(text.to_lowercase().as_str())
        .map(Vec::as_slice)
}

//! `--allow`, `--warn` and `--deny`. Of two for one rule the later wins, which a derive cannot tell.

use clap::{Arg, ArgAction, ArgMatches, Args, Command, Error, FromArgMatches};
use unitcheck_config::{Level, Levels, Target};
use unitcheck_report::output::Unfold;

const FLAGS: [(&str, char, Level, &str); 3] = [
    (
        "allow",
        'A',
        Level::Allow,
        "Hide the findings of a rule, or of a triage: bug, declaration, literal or idiom",
    ),
    ("warn", 'W', Level::Warn, "Make them warnings"),
    (
        "deny",
        'D',
        Level::Deny,
        "Make them errors; `warnings` stands for all warnings",
    ),
];

/// Reads a value of `--unfold`.
pub(crate) fn unfold(name: &str) -> Result<Unfold, String> {
    if name == "all" {
        return Ok(Unfold::All);
    }
    match name.parse()? {
        Target::Rule(rule) => Ok(Unfold::Rule(rule)),
        Target::Triage(triage) => Ok(Unfold::Triage(triage)),
        _ => Err("give a rule's code, a triage or `all`".to_owned()),
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct LevelFlags(pub Levels);

impl Args for LevelFlags {
    fn augment_args(command: Command) -> Command {
        command.args(FLAGS.map(|(name, short, _, help)| {
            Arg::new(name)
                .long(name)
                .short(short)
                .value_name("CODE")
                .value_delimiter(',')
                .value_parser(str::parse::<Target>)
                .action(ArgAction::Append)
                .help(help)
                .help_heading("Rules")
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for LevelFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, Error> {
        let mut flags = Self::default();
        flags.update_from_arg_matches(matches)?;
        Ok(flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), Error> {
        let mut given = Vec::new();
        for (name, _, level, _) in FLAGS {
            let places = matches.indices_of(name).into_iter().flatten();
            let targets = matches.get_many::<Target>(name).into_iter().flatten();
            given.extend(places.zip(targets).map(|(at, &target)| (at, target, level)));
        }
        given.sort_by_key(|flag| flag.0);
        for (_, target, level) in given {
            self.0.set(target, level);
        }
        Ok(())
    }
}

//! An overseer holds for the whole process, so this test has one of its own.

use std::sync::Mutex;

use unitcheck_report::{Abort, Overseer, Rule, Span, guarded, oversee};

struct Log(Mutex<Vec<String>>);

impl Overseer for Log {
    fn enter(&self, subject: &str) -> Result<(), Abort> {
        match subject {
            "Deep" => Err(Abort::Stack),
            "Odd" => Err(Abort::Panic("a bug".into())),
            _ => {
                self.0.lock().unwrap().push(subject.into());
                Ok(())
            }
        }
    }

    fn leave(&self) {
        self.0.lock().unwrap().push("left".into());
    }
}

#[test]
fn what_ended_an_earlier_run_is_reported_and_not_run() {
    static LOG: Log = Log(Mutex::new(Vec::new()));
    oversee(&LOG);
    let span = || Span::file("A.mo", None);
    let each = || ["Deep", "Odd", "Plain"].map(|name| guarded(name, span, || name));
    let [deep, odd, plain] = guarded("all", span, each).unwrap();
    assert_eq!(deep.unwrap_err().rule, Rule::LimitExceeded);
    assert_eq!(
        odd.unwrap_err().message,
        "the checker failed on `Odd`: a bug"
    );
    assert_eq!(plain.unwrap(), "Plain");
    assert_eq!(*LOG.0.lock().unwrap(), ["all", "Plain", "left", "left"]);
}

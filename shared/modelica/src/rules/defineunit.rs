//! The `defineunit`s that hold in an instance must agree, and must not need themselves.

use super::Solved;

pub(super) fn check(solved: &mut Solved<'_, '_>) {
    let frame = &solved.frame;
    if !frame.definitions.is_empty() {
        let system = frame.system(frame.env.settings(frame.root.class).natural);
        for (problem, class) in &system.problems {
            solved.report_in(class, problem.clone());
        }
    }
}

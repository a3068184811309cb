//! From the name of an exported variable to its declaration.

/// The variable that `name` is a derivative of, and of which order: `der(a.x)`, `a.der(x)` and
/// `der(a.x,2)` all derive from `a.x`. Any other name is its own variable, of order zero.
pub(crate) fn underived(name: &str) -> (String, i32) {
    let (mut name, mut order) = (name.to_owned(), 0_i32);
    while let Some((owner, argument)) = name
        .strip_suffix(')')
        .and_then(|call| call.split_once("der("))
    {
        if !(owner.is_empty() || owner.ends_with('.')) {
            break;
        }
        let counted = argument
            .rsplit_once(',')
            .and_then(|(state, count)| Some((state, count.trim().parse::<u8>().ok()?)));
        let (state, count) = counted.unwrap_or((argument, 1));
        order += i32::from(count);
        name = format!("{owner}{state}");
        if order > MAX_ORDER {
            break;
        }
    }
    (name, order)
}

/// No model has derivatives of a higher order, and a limit ends a circle of them.
pub(crate) const MAX_ORDER: i32 = 16;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_spelling_of_a_derivative_leads_to_its_state() {
        for (name, state, order) in [
            ("a.x", "a.x", 0),
            ("der(a.x[1,2])", "a.x[1,2]", 1),
            ("a.der(x)", "a.x", 1),
            ("der(der(x))", "x", 2),
            ("der(x, 3)", "x", 3),
            ("cylinder(1)", "cylinder(1)", 0),
        ] {
            assert_eq!(underived(name), (state.to_owned(), order));
        }
    }
}

//! Names and descriptions as lists of words.

/// The last part of a name, without subscripts: `T` of `wall[1].T[2]`.
pub(crate) fn last_part(name: &str) -> &str {
    let name = name.trim_end_matches('\'');
    let name = match name.strip_suffix(']') {
        Some(rest) => rest.rsplit_once('[').map_or(name, |(name, _)| name),
        None => name,
    };
    name.rsplit(['.', '\'']).next().unwrap_or(name)
}

/// `oilTemp_K` as `oil`, `Temp`, `K`; `dTSup2` as `d`, `T`, `Sup`.
pub(crate) fn of_name(name: &str) -> impl Iterator<Item = &str> {
    let mut rest = name;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(|next: char| !next.is_ascii_alphabetic());
        let run = |text: &str, belongs: fn(&u8) -> bool| text.bytes().take_while(belongs).count();
        let capitals = run(rest, u8::is_ascii_uppercase);
        let small = run(&rest[capitals..], u8::is_ascii_lowercase);
        let word;
        (word, rest) = rest.split_at(match capitals > 1 && small > 0 {
            true => capitals - 1,
            false => capitals + small,
        });
        Some(word).filter(|word| !word.is_empty())
    })
}

pub(crate) fn of_text(text: &str) -> impl Iterator<Item = &str> {
    text.split(|next: char| !next.is_alphabetic())
        .filter(|word| !word.is_empty())
}

/// Whether `word` is in a list with spaces between its entries, in any case. An entry that ends
/// in `*` stands for every word that starts so.
pub(crate) fn is_among(word: &str, list: &str) -> bool {
    let word = word.as_bytes();
    list.as_bytes()
        .split(|&byte| byte == b' ')
        .any(|entry| match entry {
            [stem @ .., b'*'] => word
                .get(..stem.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(stem)),
            _ => word.eq_ignore_ascii_case(entry),
        })
}

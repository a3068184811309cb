use std::ops::Deref;

use super::Tag;
use crate::Edit;

/// An element with all that it holds, but for text. It dereferences to its start tag.
#[derive(Clone, Debug)]
pub struct Element<'a> {
    pub tag: Tag<'a>,
    pub children: Vec<Element<'a>>,
    /// The byte after the end tag.
    pub end: usize,
}

impl<'a> Deref for Element<'a> {
    type Target = Tag<'a>;

    fn deref(&self) -> &Tag<'a> {
        &self.tag
    }
}

impl<'a> Element<'a> {
    /// The first child of this name, with any prefix.
    pub fn child(&self, name: &str) -> Option<&Element<'a>> {
        self.children.iter().find(|child| child.name == name)
    }

    /// The children of this name, with any prefix.
    pub fn all<'s>(&'s self, name: &'s str) -> impl Iterator<Item = &'s Element<'a>> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// Adds elements before the first child, laid out like their neighbours.
    pub fn prepend(&self, elements: &[String]) -> Edit {
        match self.children.first() {
            Some(first) => Edit::insert(self.range.end, lines(first.indentation(), elements)),
            None => self.fill(elements),
        }
    }

    /// Adds elements after the last child, laid out like their neighbours.
    pub fn append(&self, elements: &[String]) -> Edit {
        match self.children.last() {
            Some(last) => last.insert_after(elements),
            None => self.fill(elements),
        }
    }

    /// Adds elements after this one.
    pub fn insert_after(&self, elements: &[String]) -> Edit {
        Edit::insert(self.end, lines(self.indentation(), elements))
    }

    fn fill(&self, elements: &[String]) -> Edit {
        let outer = self.indentation();
        let content = lines(&deeper(outer), elements);
        if !self.is_empty {
            return Edit::insert(self.range.end, content);
        }
        let closed = format!(">{content}{outer}</{}{}>", self.prefix, self.name);
        Edit::replace(self.attributes_end()..self.end, closed)
    }
}

fn lines(indentation: &str, elements: &[String]) -> String {
    elements
        .iter()
        .flat_map(|element| [indentation, element])
        .collect()
}

/// The [`Tag::indentation`] of the children of an element that has this one.
pub fn deeper(indentation: &str) -> String {
    match indentation {
        "" => String::new(),
        tabs if tabs.ends_with('\t') => format!("{tabs}\t"),
        spaces => format!("{spaces}  "),
    }
}

//! The open documents, and the folders in which they are checked.

use std::ops::Range;
use std::path::{Path, PathBuf};

use lsp_types::{DidChangeTextDocumentParams, Location, TextDocumentItem, Uri};
use unitcheck_driver::{Environment, Request};
use unitcheck_report::{Diagnostic, Rule, Source, Span, guarded};

use super::document::Document;
use super::folder::Folder;
use super::position::Columns;
use super::uri;

pub struct Editor {
    /// The one that was edited last comes first.
    pub documents: Vec<Document>,
    pub folders: Vec<Folder>,
    roots: Vec<PathBuf>,
    columns: Columns,
    request: Request,
    environment: Environment,
}

impl Editor {
    pub fn new(columns: Columns, request: Request, environment: Environment) -> Self {
        Self {
            documents: Vec::new(),
            folders: Vec::new(),
            roots: Vec::new(),
            columns,
            request,
            environment,
        }
    }

    pub fn change_roots(&mut self, added: &[Uri], removed: &[Uri]) {
        let removed: Vec<_> = removed.iter().filter_map(uri::to_path).collect();
        self.roots.retain(|root| !removed.contains(root));
        self.roots.extend(added.iter().filter_map(uri::to_path));
        // The innermost folder that holds a file comes first.
        self.roots.sort_by(|a, b| b.cmp(a));
        let folder =
            |root: &PathBuf| Folder::new(root.clone(), self.request.clone(), &self.environment);
        self.folders = self.roots.iter().map(folder).collect();
        for document in std::mem::take(&mut self.documents) {
            self.add(document);
        }
    }

    pub fn find(&self, uri: &Uri) -> Option<usize> {
        (self.documents.iter()).position(|document| document.uri.as_str() == uri.as_str())
    }

    /// Configurations count once they are saved, and other schemes are views such as a diff's.
    pub fn open(&mut self, item: TextDocumentItem) {
        self.close(&item.uri);
        let path = self.path_of(&item.uri);
        if let Some(path) = path.filter(|path| path.extension().is_none_or(|end| end != "toml")) {
            self.add(Document::new(
                item.uri,
                item.version,
                path,
                item.text,
                self.columns,
            ));
        }
    }

    /// A text that was never saved is taken for Modelica, in the first workspace folder.
    fn path_of(&self, uri: &Uri) -> Option<PathBuf> {
        let Some(name) = uri.as_str().strip_prefix("untitled:") else {
            return uri::to_path(uri);
        };
        let folder = (self.roots.first()).map_or(self.environment.files.current(), |root| root);
        Some(folder.join(format!("{}.mo", name.replace(['/', '\\'], "_"))))
    }

    fn add(&mut self, mut document: Document) {
        let path = self.path_of(&document.uri).unwrap_or(document.path);
        (document.folder, document.path) = self.folder_for(path);
        let folder = &mut self.folders[document.folder];
        if folder.files().stamp(&document.path).is_none() {
            folder.forget();
        }
        self.documents.insert(0, document);
        self.share_first();
    }

    /// The workspace folder that holds a file, or uses it as a library; or else one for it alone.
    fn folder_for(&mut self, path: PathBuf) -> (usize, PathBuf) {
        let workspace = &mut self.folders[..self.roots.len()];
        let mut holders = workspace.iter().enumerate();
        if let Some(found) = holders.find_map(|(at, folder)| Some((at, folder.own_path(&path)?))) {
            return found;
        }
        let is_used = |folder: &mut Folder| folder.modelica().is_some_and(|own| own.holds(&path));
        if let Some(user) = workspace.iter_mut().position(is_used) {
            return (user, path);
        }
        let files = &self.environment.files;
        let home = path.parent().unwrap_or(&path);
        let own = files.real(home).join(path.file_name().unwrap_or_default());
        let request = Request {
            paths: vec![own.clone()],
            ..self.request.clone()
        };
        let folder = Folder::new(home.to_owned(), request, &self.environment);
        for document in &self.documents {
            folder.files().insert(&document.path, document.text());
        }
        self.folders.push(folder);
        (self.folders.len() - 1, own)
    }

    pub fn change(&mut self, change: DidChangeTextDocumentParams) {
        let Some(at) = self.find(&change.text_document.uri) else {
            return;
        };
        self.documents[..=at].rotate_right(1);
        let document = &mut self.documents[0];
        document.version = change.text_document.version;
        (change.content_changes.into_iter()).for_each(|edit| document.edit(edit));
        self.share_first();
    }

    /// Lets every session see the text of the first document.
    fn share_first(&mut self) {
        let document = &self.documents[0];
        for folder in &self.folders {
            folder.files().insert(&document.path, document.text());
        }
        self.outdate();
    }

    pub fn close(&mut self, uri: &Uri) {
        let Some(closed) = self.find(uri).map(|at| self.documents.remove(at)) else {
            return;
        };
        if self.folders[closed.folder].lone_file().is_some() {
            self.folders.remove(closed.folder);
            for document in &mut self.documents {
                document.folder -= usize::from(document.folder > closed.folder);
            }
        }
        for folder in &mut self.folders {
            folder.files().remove(&closed.path);
            if !folder.files().exists(&closed.path) {
                folder.forget();
            }
        }
        self.outdate();
    }

    pub fn look_at_disk(&mut self) {
        let changed = self.folders.iter_mut().map(Folder::look_at_disk);
        if changed.filter(|&has_changed| has_changed).count() > 0 {
            self.outdate();
        }
    }

    /// Any document may use the one that changed, and checking one is cheap.
    fn outdate(&mut self) {
        for document in &mut self.documents {
            (document.findings, document.inferred) = (None, None);
        }
    }

    /// Brings the findings of a document up to date.
    pub fn check(&mut self, at: usize) {
        let Document {
            folder,
            path,
            findings,
            ..
        } = &self.documents[at];
        if findings.is_some() {
            return;
        }
        let (folder, start) = (&mut self.folders[*folder], || Span::file(path, None));
        let report = match self.documents[at].text().trim() {
            "" => Ok(Ok(Default::default())),
            _ => guarded("this file", start, || folder.check(path)),
        };
        let findings = match report {
            Ok(Ok(report)) => report.diagnostics,
            Ok(Err(fault)) => vec![not_checked(start(), *fault)],
            Err(bug) => vec![*bug],
        };
        let document = &mut self.documents[at];
        (document.findings, document.is_published) = (Some(findings), false);
    }

    /// Where bytes of a source that was read for `document` stand. `None` if no editor can go there.
    pub fn location(
        &self,
        document: &Document,
        source: &Source,
        bytes: Range<usize>,
    ) -> Option<Location> {
        let folder = &self.folders[document.folder];
        let path = folder.files().absolute(source.path());
        if source.entry().is_some() || !folder.files().exists(&path) {
            return None;
        }
        Some(match self.documents.iter().find(|open| open.path == path) {
            Some(open) => Location::new(open.uri.clone(), open.range(bytes)),
            None => {
                let uri = uri::from_path(&folder.editors_path(&path))?;
                Location::new(uri, self.columns.range(source, bytes))
            }
        })
    }

    /// The folder's Modelica source, and the path of the document in it.
    pub fn modelica(&mut self, at: usize) -> Option<(unitcheck_modelica::Modelica<'_>, &Path)> {
        let document = &self.documents[at];
        Some((self.folders[document.folder].modelica()?, &document.path))
    }
}

/// A fault of the configuration shows in each file that it keeps from being checked.
fn not_checked(file: Span, fault: Diagnostic) -> Diagnostic {
    let message = format!("this file is not checked: {}", fault.message);
    let finding = Diagnostic {
        notes: fault.notes,
        help: fault.help,
        ..Diagnostic::new(Rule::InvalidConfiguration, file, message)
    };
    finding.label(fault.span, fault.message)
}

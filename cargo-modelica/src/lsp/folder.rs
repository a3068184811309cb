//! A workspace folder, or a file outside all of them, with its session.

use std::path::{Path, PathBuf};

use unitcheck_config::{Error, Project};
use unitcheck_driver::{Environment, Files, Request, Session, Watch};
use unitcheck_modelica::Modelica;
use unitcheck_report::Report;

pub struct Folder {
    /// As the editor spells it. The session starts from its real path.
    given: PathBuf,
    session: Session,
    /// `None` until a document needs it.
    loaded: Option<(Result<Project, Error>, Watch)>,
}

impl Folder {
    pub fn new(given: PathBuf, request: Request, environment: &Environment) -> Self {
        let environment = Environment {
            files: Files::on_disk(environment.files.real(&given)),
            ..environment.clone()
        };
        Self {
            given,
            session: Session::new(request, environment),
            loaded: None,
        }
    }

    pub fn files(&self) -> &Files {
        self.session.files()
    }

    /// The one file that it is for, if it is no workspace folder.
    pub fn lone_file(&self) -> Option<&Path> {
        self.session.request.paths.first().map(PathBuf::as_path)
    }

    /// The session's spelling of an editor's path, if that lies inside.
    pub fn own_path(&self, path: &Path) -> Option<PathBuf> {
        let root = self.files().current();
        match path.strip_prefix(&self.given) {
            Ok(inside) => Some(root.join(inside)),
            Err(_) => Some(self.files().real(path)).filter(|real| real.starts_with(root)),
        }
    }

    /// The editor's spelling of an absolute path of the session.
    pub fn editors_path(&self, path: &Path) -> PathBuf {
        let inside = path.strip_prefix(self.files().current());
        inside.map_or(path.to_owned(), |inside| self.given.join(inside))
    }

    pub fn load(&mut self) {
        self.loaded.get_or_insert_with(|| {
            let project = self.session.project();
            let watch = self.session.watch(&project);
            (project, watch)
        });
    }

    /// Searches for the inputs again when they are next needed.
    pub fn forget(&mut self) {
        self.loaded = None;
    }

    /// Whether anything on disk has changed since the last look.
    pub fn look_at_disk(&mut self) -> bool {
        let has_changed = (self.loaded.as_mut()).is_some_and(|(_, watch)| watch.has_changed());
        if has_changed {
            self.forget();
        }
        has_changed
    }

    /// An error is why nothing can be checked.
    pub fn check(&mut self, path: &Path) -> Result<Report, Error> {
        self.load();
        match self.loaded.as_ref().map(|(project, _)| project) {
            Some(Ok(project)) => self.session.check_file(project, path),
            Some(Err(fault)) => Err(fault.clone()),
            None => Ok(Report::new()),
        }
    }

    pub fn modelica(&mut self) -> Option<Modelica<'_>> {
        self.load();
        Some(
            self.session
                .modelica(self.loaded.as_ref()?.0.as_ref().ok()?),
        )
    }
}

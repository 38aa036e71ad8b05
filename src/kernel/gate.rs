//! The addresses that Jupyter knows. Each leads, through the guard, to a socket at a private one.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::TempDir;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::{TcpListener, TcpStream};
#[cfg(unix)]
use tokio::net::{UnixListener, UnixStream};
use zeromq::{Endpoint, Socket};

use super::guard::{Allowance, Ending, Guard};
use super::log;

/// Accepting fails at once, and again, while the process is out of file descriptors.
const AFTER_FAILURE: Duration = Duration::from_millis(50);
/// A socket file's whole path must fit in about 100 bytes.
const LONGEST_FOLDER: usize = 90;

trait Stream: AsyncRead + AsyncWrite + Send + Unpin {}
impl<S: AsyncRead + AsyncWrite + Send + Unpin> Stream for S {}

/// Opens the gates, and removes their files when it is dropped.
pub struct Gates {
    guard: Guard,
    folder: Option<TempDir>,
    opened: usize,
    files: Vec<PathBuf>,
}

impl Gates {
    pub fn new() -> Self {
        let folder = private_folder();
        if folder.is_none() {
            log("there is no private folder for sockets, so messages' sizes are not bounded for local users");
        }
        Self { guard: Guard::default(), folder, opened: 0, files: Vec::new() }
    }

    /// The socket, which peers can now reach at `url`.
    pub async fn open<S: Socket>(
        &mut self,
        mut socket: S,
        url: &str,
        allowance: Allowance,
    ) -> Result<S, String> {
        let failed = |error: &dyn std::error::Error| format!("cannot listen on {url}: {error}");
        let public: Endpoint = url.parse().map_err(|error| failed(&error))?;
        if cfg!(not(unix)) && matches!(public, Endpoint::Ipc(_)) {
            // Only `zeromq` has socket files there.
            socket.bind(url).await.map_err(|error| failed(&error))?;
            return Ok(socket);
        }
        let listener = Listener::bind(&public).await.map_err(|error| failed(&error))?;
        if let Endpoint::Ipc(file) = public {
            self.files.extend(file);
        }
        self.opened += 1;
        let private = match &self.folder {
            Some(folder) => format!("ipc://{}/{}", folder.path().display(), self.opened),
            None => "tcp://127.0.0.1:0".into(),
        };
        let private = socket.bind(&private).await.map_err(|error| failed(&error))?;
        tokio::spawn(admit(listener, private, self.guard.clone(), allowance));
        Ok(socket)
    }
}

impl Drop for Gates {
    fn drop(&mut self) {
        for file in &self.files {
            // The next kernel replaces one that is left.
            let _ = std::fs::remove_file(file);
        }
    }
}

/// A folder that only this user can enter.
#[cfg(unix)]
fn private_folder() -> Option<TempDir> {
    use std::os::unix::fs::PermissionsExt;

    let mut builder = tempfile::Builder::new();
    builder.prefix("petitpas-").permissions(PermissionsExt::from_mode(0o700));
    let mut folders = [std::env::temp_dir(), "/tmp".into()].into_iter().flat_map(|it| builder.tempdir_in(it));
    folders.find(|folder| folder.path().to_str().is_some_and(|path| path.len() <= LONGEST_FOLDER))
}

#[cfg(not(unix))]
fn private_folder() -> Option<TempDir> {
    None
}

/// Gives each peer that comes a guarded connection to the socket.
async fn admit(listener: Listener, private: Endpoint, guard: Guard, allowance: Allowance) {
    loop {
        let Ok(peer) = listener.accept().await else {
            tokio::time::sleep(AFTER_FAILURE).await;
            continue;
        };
        let (private, guard) = (private.clone(), guard.clone());
        tokio::spawn(async move {
            let ending = match connect(&private).await {
                Ok(socket) => guard.relay(peer, socket, allowance).await,
                Err(error) => Ending::Refused(format!("{private} cannot be reached: {error}")),
            };
            if let Ending::Refused(reason) = ending {
                log(format_args!("disconnected a peer: {reason}"));
            }
        });
    }
}

async fn connect(endpoint: &Endpoint) -> io::Result<Box<dyn Stream>> {
    match endpoint {
        Endpoint::Tcp(host, port) => undelayed(TcpStream::connect((host.to_string(), *port)).await?),
        #[cfg(unix)]
        Endpoint::Ipc(Some(file)) => Ok(Box::new(UnixStream::connect(file).await?)),
        _ => Err(io::ErrorKind::Unsupported.into()),
    }
}

/// Otherwise TCP holds a short message back, to send it with the next.
fn undelayed(stream: TcpStream) -> io::Result<Box<dyn Stream>> {
    stream.set_nodelay(true)?;
    Ok(Box::new(stream))
}

enum Listener {
    Tcp(TcpListener),
    #[cfg(unix)]
    Ipc(UnixListener),
}

impl Listener {
    async fn bind(endpoint: &Endpoint) -> io::Result<Self> {
        match endpoint {
            Endpoint::Tcp(host, port) => TcpListener::bind((host.to_string(), *port)).await.map(Self::Tcp),
            #[cfg(unix)]
            Endpoint::Ipc(Some(file)) => {
                remove_if_stale(file);
                UnixListener::bind(file).map(Self::Ipc)
            }
            _ => Err(io::ErrorKind::Unsupported.into()),
        }
    }

    async fn accept(&self) -> io::Result<Box<dyn Stream>> {
        match self {
            Self::Tcp(listener) => undelayed(listener.accept().await?.0),
            #[cfg(unix)]
            Self::Ipc(listener) => Ok(Box::new(listener.accept().await?.0)),
        }
    }
}

/// Removes a socket file that nobody listens on, as an earlier kernel leaves behind.
#[cfg(unix)]
fn remove_if_stale(path: &Path) {
    use std::io::ErrorKind::ConnectionRefused;
    use std::os::unix::{fs::FileTypeExt, net::UnixStream};

    let is_socket = path.symlink_metadata().is_ok_and(|file| file.file_type().is_socket());
    if is_socket && UnixStream::connect(path).is_err_and(|error| error.kind() == ConnectionRefused) {
        // If this fails, so does binding, which says why.
        let _ = std::fs::remove_file(path);
    }
}

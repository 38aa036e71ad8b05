//! The connection file, and the five sockets that it names.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use futures_util::Stream;
use jupyter_protocol::ConnectionInfo;
use zeromq::{PubSocket, RouterSocket, Socket, SocketEvent};

/// Far above any real connection file; it keeps an endless one from being read for ever.
const FILE_BYTES: u64 = 1 << 20;

/// The kernel's sockets, bound.
pub struct Sockets {
    pub shell: RouterSocket,
    pub control: RouterSocket,
    pub stdin: RouterSocket,
    /// A ROUTER echoes like the usual REP, and does not wait for a client that stopped reading.
    pub heartbeat: RouterSocket,
    /// With XPUB, a client that stopped reading would freeze every other client's output.
    pub iopub: PubSocket,
}

/// Reads the file that Jupyter wrote for this kernel.
pub fn read(path: &Path) -> Result<ConnectionInfo, String> {
    let name = path.display();
    let file =
        File::open(path).map_err(|error| format!("cannot read the connection file {name}: {error}"))?;
    serde_json::from_reader(BufReader::new(file.take(FILE_BYTES)))
        .map_err(|error| format!("{name} is not a Jupyter connection file: {error}"))
}

/// Binds the sockets; the stream tells who joins and leaves iopub.
pub async fn bind(
    connection: &ConnectionInfo,
) -> Result<(Sockets, impl Stream<Item = SocketEvent> + Unpin), String> {
    let mut iopub = PubSocket::new();
    let subscribers = iopub.monitor();
    let sockets = Sockets {
        iopub: bound(iopub, &connection.iopub_url()).await?,
        shell: bound(RouterSocket::new(), &connection.shell_url()).await?,
        control: bound(RouterSocket::new(), &connection.control_url()).await?,
        stdin: bound(RouterSocket::new(), &connection.stdin_url()).await?,
        heartbeat: bound(RouterSocket::new(), &connection.hb_url()).await?,
    };
    Ok((sockets, subscribers))
}

/// The socket, listening at `url`.
async fn bound<S: Socket>(mut socket: S, url: &str) -> Result<S, String> {
    #[cfg(unix)]
    if let Some(path) = url.strip_prefix("ipc://") {
        remove_if_stale(Path::new(path));
    }
    match socket.bind(url).await {
        Ok(_) => Ok(socket),
        Err(error) => Err(format!("cannot listen on {url}: {error}")),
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

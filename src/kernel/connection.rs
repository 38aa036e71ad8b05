//! The connection file, and the five sockets that it names.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use futures_util::Stream;
use jupyter_protocol::ConnectionInfo;
use zeromq::{PubSocket, RouterSocket, Socket, SocketEvent};

use super::gate::Gates;
use super::guard::Allowance;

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
    gates: &mut Gates,
) -> Result<(Sockets, impl Stream<Item = SocketEvent> + Unpin + use<>), String> {
    let mut iopub = PubSocket::new();
    let subscribers = iopub.monitor();
    let sockets = Sockets {
        iopub: gates.open(iopub, &connection.iopub_url(), Allowance::SUBSCRIPTIONS).await?,
        shell: gates.open(RouterSocket::new(), &connection.shell_url(), Allowance::REQUESTS).await?,
        control: gates.open(RouterSocket::new(), &connection.control_url(), Allowance::REQUESTS).await?,
        stdin: gates.open(RouterSocket::new(), &connection.stdin_url(), Allowance::REQUESTS).await?,
        heartbeat: gates.open(RouterSocket::new(), &connection.hb_url(), Allowance::HEARTBEATS).await?,
    };
    Ok((sockets, subscribers))
}

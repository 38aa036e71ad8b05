//! What the operating system tells the kernel: an interrupt, or the death of its server.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

/// From now on, SIGINT (Ctrl-C on Windows) raises `interrupt` instead of killing the process.
pub fn catch_interrupts(interrupt: Arc<AtomicBool>) -> io::Result<()> {
    #[cfg(unix)]
    let mut signals = tokio::signal::unix::signal(tokio::signal::unix::SignalKind::interrupt())?;
    #[cfg(windows)]
    let mut signals = tokio::signal::windows::ctrl_c()?;
    tokio::spawn(async move {
        while signals.recv().await.is_some() {
            interrupt.store(true, SeqCst);
        }
    });
    Ok(())
}

/// Ends once the process that started us is gone, if Jupyter asked for that.
#[cfg(unix)]
pub fn orphaned() -> impl Future<Output = ()> {
    use std::os::unix::process::parent_id;
    use std::time::Duration;

    // The variable's value is not compared: a wrapper may stand between Jupyter and us.
    let parent = std::env::var_os("JPY_PARENT_PID").map(|_| parent_id());
    async move {
        let Some(parent) = parent else {
            return std::future::pending().await;
        };
        while parent_id() == parent {
            tokio::time::sleep(Duration::from_secs(1)).await;
        }
    }
}

/// Never ends: only Unix gives an orphan a new parent.
#[cfg(not(unix))]
pub fn orphaned() -> impl Future<Output = ()> {
    std::future::pending()
}

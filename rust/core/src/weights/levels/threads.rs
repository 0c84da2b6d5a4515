//! Two tasks at once. The thread ends with the call: a pool would hang a forked process.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError, mpsc};
use std::thread;
use std::time::Duration;

use crate::{Interrupted, Poll};

const POLL_INTERVAL: Duration = Duration::from_millis(10);

/// Runs both tasks, `at_once` if a thread can be had. Only this thread calls `poll`.
pub(super) fn both<A, B: Send>(
    at_once: bool,
    first: impl FnOnce(Poll<'_>) -> Result<A, Interrupted>,
    second: impl FnMut(Poll<'_>) -> Result<B, Interrupted> + Send,
    poll: Poll<'_>,
) -> Result<(A, B), Interrupted> {
    // The lock is never contended. It lets this thread run the task if no other starts.
    let second = Mutex::new(second);
    let second = |poll: Poll<'_>| second.lock().unwrap_or_else(PoisonError::into_inner)(poll);
    let stop = AtomicBool::new(false);
    let is_stopped = || if stop.load(Ordering::Relaxed) { Err(Interrupted) } else { Ok(()) };
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        let task = move || sender.send(second(&mut { is_stopped })).is_ok();
        if !at_once || thread::Builder::new().spawn_scoped(scope, task).is_err() {
            return Ok((first(poll)?, second(poll)?));
        }
        let results = first(poll).and_then(|first| {
            loop {
                match receiver.recv_timeout(POLL_INTERVAL) {
                    Ok(second) => return Ok((first, second?)),
                    Err(mpsc::RecvTimeoutError::Timeout) => poll()?,
                    // The task has panicked, and the scope passes that on.
                    Err(mpsc::RecvTimeoutError::Disconnected) => return Err(Interrupted),
                }
            }
        });
        stop.store(true, Ordering::Relaxed);
        results
    })
}

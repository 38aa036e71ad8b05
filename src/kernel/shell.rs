//! The interpreter's thread: answers requests one at a time, in the order they came.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use futures_executor::block_on;
use jupyter_protocol::{
    CommClose, CommId, CommInfoReply, ExecuteInput, ExecuteReply, ExecutionCount, JupyterMessageContent,
    ReplyError, ReplyStatus, Status,
};
use serde::Serialize;

use super::history::History;
use super::interpreter::{Event, Exception, Interpreter};
use super::outbox::Outbox;
use super::page::Page;
use super::request::{CommOpen, Draft, Execute, Kind, Request, failure};
use super::{editing, info};
use prose::Diagnostic;

/// "Run All" is over once no request has come for this long.
const QUIET: Duration = Duration::from_millis(50);
/// A client that never pauses delays a failed cell's reply by this much at most.
const LONGEST_BURST: Duration = Duration::from_secs(1);

/// How the sockets' thread reaches a running cell.
#[derive(Clone, Default)]
pub struct Flags {
    pub interrupt: Arc<AtomicBool>,
    /// Raised before `interrupt` at shutdown: no further cell starts.
    pub closing: Arc<AtomicBool>,
}

/// The state behind the shell channel.
pub struct Shell {
    make: fn() -> Box<dyn Interpreter>,
    /// Made on first use, so that start-up does not wait for it.
    interpreter: Option<Box<dyn Interpreter>>,
    requests: mpsc::Receiver<Request>,
    outbox: Outbox,
    flags: Flags,
    execution_count: ExecutionCount,
    history: History,
}

impl Shell {
    /// Answers requests until their sender is dropped.
    pub fn serve(
        make: fn() -> Box<dyn Interpreter>,
        requests: mpsc::Receiver<Request>,
        outbox: Outbox,
        flags: Flags,
    ) {
        let mut shell = Self {
            make,
            interpreter: None,
            requests,
            outbox,
            flags,
            execution_count: ExecutionCount::default(),
            history: History::default(),
        };
        while let Ok(request) = shell.requests.recv() {
            for overtaken in shell.answer(&request, false) {
                shell.answer(&overtaken, true);
            }
        }
    }

    /// Sends `busy`, the answer and `idle`; gives the requests queued behind a failed cell.
    fn answer(&mut self, request: &Request, aborting: bool) -> Vec<Request> {
        // Lowered before `busy`: an interrupt from whoever has seen `busy` is never lost.
        self.flags.interrupt.store(false, SeqCst);
        self.publish(request, Status::busy());
        let mut overtaken = Vec::new();
        match request.kind {
            Kind::Execute if aborting || self.flags.closing.load(SeqCst) => {
                self.reply_to_cell(request, ReplyStatus::Aborted, None);
            }
            Kind::Execute => overtaken = self.execute(request),
            Kind::Complete => self.help(request, editing::complete),
            Kind::Inspect => self.help(request, editing::inspect),
            Kind::IsComplete => self.help(request, editing::is_complete),
            Kind::History => {
                let reply = request.content().map(|query| self.history.answer(&query));
                self.reply(request, reply);
            }
            Kind::KernelInfo => self.reply(request, Ok(info::kernel_info())),
            Kind::CommInfo => self.reply(request, Ok(CommInfoReply::default())),
            Kind::CommOpen => self.close_comm(request),
            // The last two are answered on the sockets' thread, and never come here.
            Kind::CommTraffic | Kind::Interrupt | Kind::Shutdown => {}
        }
        self.publish(request, Status::idle());
        overtaken
    }

    /// Runs a cell and replies; gives the requests queued behind it if its failure aborts them.
    fn execute(&mut self, request: &Request) -> Vec<Request> {
        let (failure, aborts) = match request.content::<Execute>() {
            Ok(cell) => {
                let failure = self.run(request, &cell).err();
                let aborts = failure.is_some() && cell.stops_on_error();
                (failure, aborts)
            }
            Err(failure) => {
                Page::new(&self.outbox, request, self.execution_count).finish(Some(&failure));
                (Some(failure), true)
            }
        };
        // Taken before replying, so that a cell sent in answer to the reply does run.
        let overtaken = if aborts { self.burst() } else { Vec::new() };
        let status = match failure {
            Some(_) => ReplyStatus::Error,
            None => ReplyStatus::Ok,
        };
        self.reply_to_cell(request, status, failure);
        overtaken
    }

    /// Counts a cell, runs it, shows its outputs and records it.
    fn run(&mut self, request: &Request, cell: &Execute) -> Result<(), Exception> {
        let interrupt = self.flags.interrupt.clone();
        if cell.is_silent() {
            return self.guarded(|it| it.execute(&cell.code, &interrupt, &mut |_| {}))?;
        }
        if cell.is_counted() {
            self.execution_count.increment();
        }
        let input = ExecuteInput { code: cell.code.clone(), execution_count: self.execution_count };
        self.publish(request, input);
        let outbox = self.outbox.clone();
        let mut page = Page::new(&outbox, request, self.execution_count);
        let mut result = String::new();
        let mut emit = |event: Event| {
            if let Event::Result(output) = &event {
                result.clone_from(&output.text);
            }
            page.show(event);
        };
        let ending = self.guarded(|it| it.execute(&cell.code, &interrupt, &mut emit)).flatten();
        page.finish(ending.as_ref().err());
        if cell.is_counted() {
            let number = self.execution_count.value();
            self.history.record(number, cell.code.clone(), result);
        }
        ending
    }

    /// The queued requests and those on their way: a cell can fail before the next one arrives.
    fn burst(&self) -> Vec<Request> {
        let start = Instant::now();
        let next = || {
            let in_time = start.elapsed() < LONGEST_BURST;
            in_time.then(|| self.requests.recv_timeout(QUIET).ok())?
        };
        std::iter::from_fn(next).collect()
    }

    /// Answers a request about the text being typed.
    fn help<R: Serialize>(&mut self, request: &Request, ask: fn(&mut dyn Interpreter, &Draft) -> R) {
        let reply = request.content().and_then(|draft| self.guarded(|interpreter| ask(interpreter, &draft)));
        self.reply(request, reply);
    }

    /// Tells the client that its comm has no counterpart here.
    fn close_comm(&self, request: &Request) {
        if let Ok(CommOpen { comm_id }) = request.content() {
            let comm_id = CommId(comm_id);
            let data = serde_json::Map::new();
            self.publish(request, CommClose { comm_id, data });
        }
    }

    /// Calls the interpreter. A panic becomes a failure, and the interpreter is kept.
    fn guarded<T>(&mut self, call: impl FnOnce(&mut dyn Interpreter) -> T) -> Result<T, Exception> {
        let call = || call(self.interpreter.get_or_insert_with(self.make).as_mut());
        catch_unwind(AssertUnwindSafe(call))
            .map_err(|panic| failure("InternalError", Diagnostic::of_panic(&*panic).message))
    }

    /// Sends `execute_reply`, which always has the count.
    fn reply_to_cell(&self, request: &Request, status: ReplyStatus, failure: Option<Exception>) {
        let reply = ExecuteReply {
            status,
            execution_count: self.execution_count,
            payload: Vec::new(),
            // `None` would be written as null, which clients reject.
            user_expressions: Some(HashMap::new()),
            error: failure.map(|failure| {
                Box::new(ReplyError {
                    ename: failure.name,
                    evalue: failure.message,
                    traceback: failure.traceback,
                })
            }),
        };
        self.reply(request, Ok(reply));
    }

    /// Sends a request's one reply.
    fn reply(&self, request: &Request, reply: Result<impl Serialize, Exception>) {
        match reply {
            Ok(content) => block_on(self.outbox.reply(request, &content)),
            Err(failure) => block_on(self.outbox.refuse(request, failure)),
        }
    }

    /// Tells every client.
    fn publish(&self, request: &Request, content: impl Into<JupyterMessageContent>) {
        block_on(self.outbox.publish(Some(request), &content.into()));
    }
}

//! What a running cell has put on the page.

use futures_executor::block_on;
use jupyter_protocol::{
    ClearOutput, DisplayData, ErrorOutput, ExecuteResult, ExecutionCount, JupyterMessageContent, Media,
    MediaType, Transient, UpdateDisplayData,
};
use uuid::Uuid;

use super::interpreter::{Event, Exception, Output};
use super::outbox::Outbox;
use super::request::Request;

/// Publishes a cell's outputs so that no progress line is left among them.
///
/// Jupyter cannot remove one output, and an emptied one would still be saved, on slow machines
/// only. So the page is cleared, and the outputs before the progress line are sent again.
pub struct Page<'a> {
    outbox: &'a Outbox,
    request: &'a Request,
    execution_count: ExecutionCount,
    shown: Vec<JupyterMessageContent>,
    progress: Option<Transient>,
}

impl<'a> Page<'a> {
    /// An empty page for the cell in `request`.
    pub fn new(outbox: &'a Outbox, request: &'a Request, execution_count: ExecutionCount) -> Self {
        Self { outbox, request, execution_count, shown: Vec::new(), progress: None }
    }

    /// Shows what the interpreter emitted.
    pub fn show(&mut self, event: Event) {
        match event {
            Event::Progress(text) => self.show_progress(text),
            Event::Display(output) => {
                let (data, metadata) = bundle(output);
                self.append(DisplayData { data, metadata, transient: None });
            }
            Event::Result(output) => {
                let (data, metadata) = bundle(output);
                self.append(ExecuteResult {
                    execution_count: self.execution_count,
                    data,
                    metadata,
                    // `None` would be written as null, which clients reject.
                    transient: Some(Transient::default()),
                });
            }
        }
    }

    /// Ends the cell, showing its failure if it has one.
    pub fn finish(mut self, failure: Option<&Exception>) {
        match failure {
            Some(failure) => self.append(ErrorOutput {
                ename: failure.name.clone(),
                evalue: failure.message.clone(),
                traceback: failure.traceback.clone(),
            }),
            None => self.remove_progress(false),
        }
    }

    /// Adds the progress line, or updates it.
    fn show_progress(&mut self, text: String) {
        let data = Media::new(vec![MediaType::Plain(text)]);
        let metadata = Metadata::new();
        let message = match self.progress.clone() {
            Some(transient) => UpdateDisplayData { data, metadata, transient }.into(),
            None => {
                let display_id = Some(Uuid::new_v4().to_string());
                self.progress = Some(Transient { display_id });
                DisplayData { data, metadata, transient: self.progress.clone() }.into()
            }
        };
        self.publish(&message);
    }

    /// Adds an output that stays.
    fn append(&mut self, output: impl Into<JupyterMessageContent>) {
        self.remove_progress(true);
        let output = output.into();
        self.publish(&output);
        self.shown.push(output);
    }

    /// Puts the page back as it was before the progress line.
    fn remove_progress(&mut self, output_follows: bool) {
        if self.progress.take().is_some() {
            // Waiting avoids a flicker, but clears nothing unless an output comes.
            let wait = output_follows || !self.shown.is_empty();
            self.publish(&ClearOutput { wait }.into());
            self.shown.iter().for_each(|output| self.publish(output));
        }
    }

    /// Sends from the interpreter's thread, which waits if the sockets are behind.
    fn publish(&self, message: &JupyterMessageContent) {
        block_on(self.outbox.publish(Some(self.request), message));
    }
}

type Metadata = serde_json::Map<String, serde_json::Value>;

/// An output as Jupyter's `data` and `metadata`.
pub fn bundle(output: Output) -> (Media, Metadata) {
    let formats = [
        output.html.map(MediaType::Html),
        output.latex.map(MediaType::Latex),
        Some(MediaType::Plain(output.text)),
    ];
    let data = Media::new(formats.into_iter().flatten().collect());
    (data, output.metadata)
}

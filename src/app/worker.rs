//! Work on another thread, where only the latest request matters.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use eframe::egui::Context;

use crate::error::{Result, catching_panics};
use crate::fit::Cancel;

/// What a running job has to work with.
pub struct Job<'a, T> {
    /// Requested once a newer job is waiting.
    pub cancel: &'a Cancel,
    send: &'a dyn Fn(T),
}

impl<T> Job<'_, T> {
    /// Hands a result to the window. A job may deliver several, each better than the last.
    pub fn deliver(&self, result: T) {
        (self.send)(result);
    }
}

pub struct Delivery<K, T> {
    pub key: Arc<K>,
    /// Whether it answers the latest request.
    pub is_current: bool,
    /// An error if the job panicked.
    pub outcome: Result<T>,
}

enum Message<K, T> {
    Result(Arc<K>, Result<T>),
    Finished(Arc<K>),
}

/// A thread that runs jobs in turn, each known by a key that holds its inputs.
pub struct Worker<K, T> {
    ctx: Context,
    jobs: Sender<Box<dyn FnOnce() + Send>>,
    outbox: Sender<Message<K, T>>,
    inbox: Receiver<Message<K, T>>,
    latest: Option<Arc<K>>,
    cancel: Cancel,
    is_busy: bool,
}

impl<K: PartialEq + Send + Sync + 'static, T: Send + 'static> Worker<K, T> {
    pub fn new(ctx: &Context) -> Self {
        let (jobs, queue) = channel::<Box<dyn FnOnce() + Send>>();
        std::thread::spawn(move || {
            while let Ok(job) = queue.recv() {
                queue.try_iter().last().unwrap_or(job)();
            }
        });
        let (outbox, inbox) = channel();
        Self { ctx: ctx.clone(), jobs, outbox, inbox, latest: None, cancel: Cancel::default(), is_busy: false }
    }

    pub fn is_for(&self, key: &K) -> bool {
        self.latest.as_deref() == Some(key)
    }

    pub fn is_busy(&self) -> bool {
        self.is_busy
    }

    /// Starts `work` unless the latest request had the same key. Earlier work is cancelled.
    pub fn request(&mut self, key: K, work: impl FnOnce(&K, &Job<'_, T>) + Send + 'static) {
        if self.is_for(&key) {
            return;
        }
        self.forget();
        let key = self.latest.insert(Arc::new(key)).clone();
        let (cancel, outbox, ctx) = (self.cancel.clone(), self.outbox.clone(), self.ctx.clone());
        let job = move || {
            let post = |message| {
                outbox.send(message).ok();
                ctx.request_repaint();
            };
            let send = |result| post(Message::Result(key.clone(), Ok(result)));
            if let Err(fault) = catching_panics(|| work(&key, &Job { cancel: &cancel, send: &send })) {
                post(Message::Result(key.clone(), Err(fault)));
            }
            post(Message::Finished(key));
        };
        self.is_busy = self.jobs.send(Box::new(job)).is_ok();
    }

    /// Cancels the work in hand.
    pub fn forget(&mut self) {
        std::mem::take(&mut self.cancel).request();
        (self.latest, self.is_busy) = (None, false);
    }

    /// What has been delivered since the last call, in order. It never waits.
    pub fn results(&mut self) -> Vec<Delivery<K, T>> {
        let is_latest = |key: &Arc<K>| self.latest.as_ref().is_some_and(|latest| Arc::ptr_eq(latest, key));
        let mut results = Vec::new();
        for message in self.inbox.try_iter() {
            match message {
                Message::Result(key, outcome) => results.push(Delivery { is_current: is_latest(&key), key, outcome }),
                Message::Finished(key) => self.is_busy &= !is_latest(&key),
            }
        }
        results
    }
}

impl<K, T> Drop for Worker<K, T> {
    fn drop(&mut self) {
        self.cancel.request();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Error;

    fn finish(worker: &mut Worker<u8, u8>) -> Vec<Delivery<u8, u8>> {
        let mut results = Vec::new();
        while worker.is_busy() {
            results.extend(worker.results());
            std::thread::yield_now();
        }
        results
    }

    #[test]
    fn a_panic_becomes_an_error_and_the_worker_goes_on() {
        let mut worker = Worker::new(&Context::default());
        worker.request(1, |_, _| panic!("planted"));
        let fault = finish(&mut worker).remove(0).outcome.unwrap_err();
        assert!(matches!(fault, Error::Internal(_)) && fault.to_string().contains("planted"));
        worker.request(2, |key, job| job.deliver(key * 2));
        assert_eq!(finish(&mut worker).remove(0).outcome, Ok(4));
    }

    #[test]
    fn a_new_request_cancels_the_old_and_makes_its_result_stale() {
        let mut worker = Worker::new(&Context::default());
        let (started, has_started) = channel();
        worker.request(1, move |_, job| {
            started.send(()).unwrap();
            while !job.cancel.is_requested() {
                std::thread::yield_now();
            }
            job.deliver(1);
        });
        has_started.recv().unwrap();
        worker.request(2, |_, job| job.deliver(2));
        let results: Vec<_> =
            finish(&mut worker).into_iter().map(|result| (result.outcome.unwrap(), result.is_current)).collect();
        assert_eq!(results, [(1, false), (2, true)]);
    }
}

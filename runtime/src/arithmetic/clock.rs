//! The clocks that arithmetic and `statistics/2` read.

use std::time::{Duration, SystemTime};

/// The processor time of the calling thread, which is the machine's own.
pub fn processor_time() -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the call only fills in `time`.
    unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

/// The part of the processor time that the kernel spent.
pub fn system_time() -> Duration {
    // SAFETY: all zeros are a valid `rusage`, and the call only fills it in.
    let time = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_THREAD, &mut usage);
        usage.ru_stime
    };
    Duration::new(time.tv_sec as u64, time.tv_usec as u32 * 1000)
}

pub fn since_epoch() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}

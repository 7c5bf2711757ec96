//! Questions to the OpenMP runtimes that the host has loaded.

use std::ffi::{CStr, CString, c_int, c_void};

type Count = unsafe extern "C" fn() -> c_int;

/// The functions of one runtime, which stays loaded while this lives.
pub(super) struct Runtime {
    library: usize,
    /// LLVM's and Intel's runtimes have this count, which does not use its argument.
    threads: Option<unsafe extern "C" fn(*mut c_void) -> c_int>,
    in_parallel: Option<Count>,
    max_threads: Option<Count>,
    places: Option<Count>,
    place_size: Option<unsafe extern "C" fn(c_int) -> c_int>,
    place_members: Option<unsafe extern "C" fn(c_int, *mut c_int)>,
}

impl Runtime {
    /// Python loads libraries privately and renames them, so each is looked up by its own path.
    pub fn loaded() -> Vec<Self> {
        runtime_paths().iter().filter_map(|path| Self::at(path)).collect()
    }

    fn at(path: &CStr) -> Option<Self> {
        // SAFETY: with RTLD_NOLOAD this only finds a library that the host has loaded. OpenMP 4.5
        // gives the functions the types of the fields.
        unsafe {
            let library = libc::dlopen(path.as_ptr(), libc::RTLD_LAZY | libc::RTLD_NOLOAD);
            (!library.is_null()).then(|| Self {
                library: library.expose_provenance(),
                threads: function(library, c"__kmpc_global_num_threads"),
                in_parallel: function(library, c"omp_in_parallel"),
                max_threads: function(library, c"omp_get_max_threads"),
                places: function(library, c"omp_get_num_places"),
                place_size: function(library, c"omp_get_place_num_procs"),
                place_members: function(library, c"omp_get_place_proc_ids"),
            })
        }
    }

    /// Some start at the first question, and then bind the thread. Until then they have no say.
    fn if_started(&self) -> Option<&Self> {
        // SAFETY: the function only reads a counter.
        self.threads.is_none_or(|count| unsafe { count(std::ptr::null_mut()) } > 0).then_some(self)
    }

    /// The threads that a parallel region would have, if it began here.
    pub fn max_threads(&self) -> Option<usize> {
        // SAFETY: any thread may ask this.
        usize::try_from(unsafe { self.if_started()?.max_threads?() }).ok()
    }

    pub fn is_in_parallel(&self) -> bool {
        // SAFETY: any thread may ask this.
        self.if_started().and_then(|own| own.in_parallel).is_some_and(|ask| unsafe { ask() } != 0)
    }

    pub fn cpus_in_places(&self) -> Option<Vec<usize>> {
        let (places, size) = (self.if_started()?.places?, self.place_size?);
        let (members, mut cpus) = (self.place_members?, Vec::new());
        // SAFETY: the last function fills as many numbers as the second has counted.
        unsafe {
            for place in 0..places() {
                let mut numbers = vec![-1; usize::try_from(size(place)).ok()?];
                members(place, numbers.as_mut_ptr());
                cpus.extend(numbers.into_iter().filter_map(|cpu| usize::try_from(cpu).ok()));
            }
        }
        Some(cpus)
    }
}

impl Drop for Runtime {
    fn drop(&mut self) {
        // SAFETY: the handle came from `dlopen`, and its functions go with it.
        unsafe { libc::dlclose(std::ptr::with_exposed_provenance_mut(self.library)) };
    }
}

#[cfg(target_os = "linux")]
fn runtime_paths() -> Vec<CString> {
    const NAMES: [&str; 5] = ["libgomp", "libomp.", "libomp-", "libiomp", "libnvomp"];
    unsafe extern "C" fn note(file: *mut libc::dl_phdr_info, _: usize, list: *mut c_void) -> c_int {
        // SAFETY: the loader gives each file a name, and `list` is the vector below.
        let (path, list) =
            unsafe { (CStr::from_ptr((*file).dlpi_name), &mut *list.cast::<Vec<_>>()) };
        let name = path.to_bytes().rsplit(|&byte| byte == b'/').next().unwrap_or_default();
        if NAMES.iter().any(|start| name.starts_with(start.as_bytes())) {
            list.push(path.to_owned());
        }
        0
    }
    let mut paths = Vec::<CString>::new();
    // SAFETY: `note` uses the vector only during this call.
    unsafe { libc::dl_iterate_phdr(Some(note), (&raw mut paths).cast()) };
    paths
}

#[cfg(not(target_os = "linux"))]
fn runtime_paths() -> Vec<CString> {
    Vec::new()
}

/// # Safety
/// `library` is a handle from `dlopen`, and `F` is the type of the function.
unsafe fn function<F>(library: *mut c_void, name: &CStr) -> Option<F> {
    // SAFETY: an `Option` of a function is an address, or NULL for `None`.
    unsafe { std::mem::transmute_copy(&libc::dlsym(library, name.as_ptr())) }
}

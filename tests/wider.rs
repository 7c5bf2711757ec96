//! What `make test-all` adds: tests that need large installations or the release build.

mod common;
mod compilers;
mod elsewhere;
mod install;
mod promises;

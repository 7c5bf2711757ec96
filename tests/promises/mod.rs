//! The two promises: a program written against a release keeps working, and a file that a release
//! wrote opens whole.

mod files;
mod programs;
mod release;

//! Other processors and other people's systems.

mod mpi;
mod namaster;
mod openmp;
mod processors;

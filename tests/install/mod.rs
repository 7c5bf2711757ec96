//! The library as users get it: installed, linked, packaged, and called from IDL, Julia and Python.

mod distribution;
mod examples;
mod idl;
mod julia;
mod layout;
mod linking;
mod old_systems;
mod prefix;
mod python;
mod recipes;
mod sharp;
mod symbols;

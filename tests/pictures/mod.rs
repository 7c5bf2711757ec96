//! Pictures and reports: f2fig, info, spectrum, accuracy and the demo.

mod accuracy;
mod colours;
mod demo;
mod info;
mod original;
mod overlays;
mod refusals;
mod spectrum;
mod support;
mod views;

//! Reading and writing files, against real files, astropy, healpy and fitsverify.

mod car;
mod choosing;
mod chosen_from_c;
mod coefficients;
mod damage;
mod from_others;
mod glesp_maps;
mod healpix_maps;
mod images;
mod lensing;
mod limits;
mod lists;
mod multipoles;
mod others_read_ours;
mod output;
mod round_trips;
mod spectra;
mod support;
mod text;
mod threads;
mod tiles;
mod users_text;

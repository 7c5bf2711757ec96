"""NaMaster's band powers of the WMAP maps, as rows of TT EE BB TE TB EB in files named CASE.txt."""

import healpy
import numpy as np
import pymaster as nmt

maps = healpy.read_map("w_iqu.fits", field=None, dtype=np.float64)
mask = healpy.read_map("mask.fits", dtype=np.float64)


def solve(name, lmax, edges, first, second=None, noise=None, of_dl=False, under_mask=False):
    """`first` and `second` are (maps, mask, options of the fields)."""
    ell = np.arange(edges[0], edges[-1])
    bins = nmt.NmtBin(
        bpws=np.searchsorted(edges, ell, "right") - 1,
        ells=ell,
        weights=np.ones(len(ell)),
        f_ell=ell * (ell + 1) / (2 * np.pi) if of_dl else None,
        lmax=lmax,
    )

    def fields(sky, weights, options):
        shared = {"lmax": lmax, "lmax_mask": min(2 * lmax, 95), "n_iter": 3, "n_iter_mask": 3}
        scalar = {key: value for key, value in options.items() if key != "purify_b"}
        of_t, of_p = weights if isinstance(weights, tuple) else (weights, weights)
        seen = sky if under_mask else sky * (np.array([of_t, of_p, of_p]) != 0)
        return (
            nmt.NmtField(of_t, seen[:1], **shared, **scalar),
            nmt.NmtField(of_p, seen[1:], **shared, **options),
        )

    (t1, p1), (t2, p2) = fields(*first), fields(*(second or first))
    powers, windows = [], []
    for one, other, levels in zip((t1, t1, p1), (t2, p2, p2), noise or [None] * 3, strict=True):
        space = nmt.NmtWorkspace.from_fields(one, other, bins)
        pseudo = nmt.compute_coupled_cell(one, other)
        if levels is not None:
            # couple_cell applies the beams, which the noise has not passed through.
            pseudo -= space.couple_cell(np.outer(levels, 1 / (one.beam * other.beam)))
        powers.append(space.decouple_cell(pseudo))
        windows.append(space.get_bandpower_windows())
    (tt,), (te, tb), (ee, eb, _, bb) = powers
    np.savetxt(f"{name}.txt", np.transpose([tt, ee, bb, te, tb, eb]))
    return windows


scalar, _, spin = solve("plain", 64, np.arange(2, 59, 8), (maps, mask, {}))
windows = [scalar[0, :, 0], spin[0, :, 0], spin[0, :, 3]]
np.savetxt("windows.txt", np.transpose([window.ravel() for window in windows]))
solve("narrow", 40, np.arange(2, 42), (maps, mask, {}), of_dl=True)

beams = [1 / (1 + np.arange(61) / width) for width in (50, 90)]
for name, beam in zip(("first", "second"), beams, strict=True):
    np.savetxt(f"{name}.beam", np.transpose([np.arange(61), beam]))
other = np.array([maps[0] + maps[1], maps[2], 0.1 * maps[0] - maps[1]])
north = (healpy.pix2vec(32, np.arange(12288))[2] > -0.5).astype(float)
healpy.write_map("other.fits", other, dtype=np.float64)
healpy.write_map("north.fits", north, dtype=np.float64)
# NaMaster's noise ends at lmax, and so must ours.
levels = [[ell, 1e-5, 2e-7, 3e-7] for ell in range(61)]
np.savetxt("noise.cl", [*levels, [61, 0, 0, 0]], header="l TT EE BB")
solve(
    "cross",
    60,
    np.array([2, 9, 20, 38, 61]),
    (maps, mask, {"beam": beams[0]}),
    (other, north, {"beam": beams[1]}),
    noise=[[1e-5], [0, 0], [2e-7, 0, 0, 3e-7]],
)

band = (np.abs(healpy.pix2vec(32, np.arange(12288))[2]) > 0.3).astype(float)
healpy.write_map("band.fits", band, dtype=np.float64)
smooth = nmt.mask_apodization(band, 20.0, "C1")
smooth.tofile("smooth.bin")
solve("pure", 95, np.arange(2, 93, 10), (maps, smooth, {"purify_b": True}))
solve("beyond", 95, np.arange(2, 93, 10), (maps, smooth, {"purify_b": True}), under_mask=True)
solve("two", 64, np.arange(2, 59, 8), (maps, (mask, north), {}))

model = 1 / (10.0 + np.arange(65)) ** 2 * (np.arange(65) >= 2)
np.savetxt("model.cl", np.transpose([np.arange(65), model]), header="l TT")
field = nmt.NmtField(mask, None, spin=0, lmax=64, lmax_mask=95)
space = nmt.NmtWorkspace.from_fields(field, field, nmt.NmtBin.from_lmax_linear(64, 9))
seen = space.couple_cell([model]) / np.mean(mask**2)
kernel = nmt.NmtCovarianceWorkspace.from_fields(field, field)
np.savetxt("covariance.txt", nmt.gaussian_covariance(kernel, 0, 0, 0, 0, *[seen] * 4, space))

"""A real DISORT, from nanodisort, through haze and cloud. It only judges the terms, and is never shipped."""

import nanodisort
import numpy as np

STREAMS, SUN_COSINE, VIEW_COSINES = 8, 0.6, [-0.7, 0.35, 1.0]
#: The optical depth, the single-scattering albedo, the asymmetry, and the pressures in atm between which it lies.
SKIES = {
    "haze": (0.3, 0.95, 0.7, 0.7, 1.1),
    "cirrus": (1.0, 0.99, 0.8, 0.2, 0.32),
    "thick cloud": (30.0, 0.999, 0.85, 0.65, 0.85),
}


class Disort:
    """For the cells of a path, from the top down."""

    def __init__(self, path, sky, in_sunlight):
        depth, self.albedo, asymmetry, top, bottom = SKIES[sky]
        inside = np.array([top < cell.pressure_atm < bottom for cell in path.cells()])
        self.particles, self.in_sunlight = depth * inside / inside.sum(), in_sunlight
        state = self.state = nanodisort.DisortState()
        state.nstr = state.nmom = STREAMS
        state.nlyr, state.ntau, state.numu, state.nphi = len(path), len(path) + 1, len(VIEW_COSINES), 1
        state.usrang = state.lamber = state.quiet = True
        state.intensity_correction = state.old_intensity_correction = True
        state.usrtau, state.onlyfl, state.planck = False, False, not in_sunlight
        state.allocate()
        state.pmom = np.asfortranarray(np.tile(asymmetry ** np.arange(STREAMS + 1.0)[:, None], len(path)))
        state.umu, state.phi, state.umu0, state.phi0 = np.array(VIEW_COSINES), np.array([60.0]), SUN_COSINE, 0.0
        state.fbeam, state.fisot, state.albedo = float(in_sunlight), 0.0, 0.2 if in_sunlight else 0.05
        if not in_sunlight:
            ends = [path.end_temperatures(cell) for cell in range(len(path))]
            state.temper, state.btemp = np.array([ends[0][0], *(end[1] for end in ends)]), ends[-1][1]

    def load(self, nu, depths):
        state, total = self.state, np.maximum(depths + self.particles, 1e-9)
        state.dtauc, state.ssalb = total, self.albedo * self.particles / total
        state.wvnmlo, state.wvnmhi = nu - 0.5, nu + 0.5
        return state

    def __call__(self, nu, depths):
        """Radiances up at the top and down at the ground, and then the fluxes up and down at every level."""
        state = self.load(nu, depths)
        state.solve()
        radiances = state.uu[1:, 0, 0], state.uu[:1, -1, 0]
        return np.concatenate([*radiances, state.flup, state.rfldir + state.rfldn])

    def errors(self, terms, nu, depths):
        """The worst errors of radiance and of flux, against even points with these `depths` as [cell, point]."""
        found = terms.mean([self(*term) for term in zip(terms.nu, terms.depths, strict=True)])
        fine = np.array([self(*point) for point in zip(nu, depths.T, strict=True)])
        fine, views = fine.reshape(len(terms), -1, fine.shape[1]).mean(1), len(VIEW_COSINES)
        clear = np.array([self(middle, 0 * depths[:, 0]) for middle in nu.reshape(len(terms), -1).mean(1)])
        errors = abs(found - fine)
        return (
            (errors[:, :views] / clear[:, :views].max(1, keepdims=True)).max(),
            (errors[:, views:] / fine[:, views:].max(1, keepdims=True)).max(),
        )

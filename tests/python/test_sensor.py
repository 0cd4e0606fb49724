"""A sensor against the full calculation, on atmospheres drawn here and not by the library."""

import numpy as np
import pytest
from common import SYNTHETIC, covering, needs_full, needs_shared, path_of, quiet, shared_lines

import sivf

pytestmark = quiet
LINES = sivf.Lines(SYNTHETIC)


def standard_cells(count, molecules):
    path = sivf.Path()
    path.add_standard_atmosphere(0, 70, count, 0, molecules)
    return path.cells()


def draw(cells, random, kelvin=15, pressure=0.05, factor=2):
    """Each quantity moves in all cells together, in each alone, or to the edges of its range."""

    def moves():
        together, alone = random.uniform(-1, 1), random.uniform(-1, 1, len(cells))
        return (
            0.999
            * [together + 0 * alone, alone, (together + alone) / 2, np.sign(together) + 0 * alone, np.sign(alone)][
                random.integers(5)
            ]
        )

    warmer, denser, longer, richer = moves(), moves(), moves(), {gas: moves() for gas in cells[0].gases}
    return [
        (
            atm * (1 + pressure * denser[i]),
            own + kelvin * warmer[i],
            cm * factor ** longer[i],
            {gas: x * factor ** richer[gas][i] for gas, x in gases.items()},
        )
        for i, (atm, own, cm, gases) in enumerate(cells)
    ]


def reflected(cells, emissivity):
    path = path_of(cells[: len(cells) // 2])
    path.add_surface(290, emissivity)
    for cell in cells[len(cells) // 2 :]:
        path.add_cell(*cell)
    return path


def worst_error(sensor, plan, lines, paths, source, response):
    scale = plan.instrument(np.broadcast_to(source, len(plan)), *response)
    full = ((path, plan.instrument(plan.radiance(lines, path, source).radiance, *response)) for path in paths)
    return max((abs(sensor.view(path) - exact) / (exact + scale)).max() for path, exact in full)


@pytest.fixture(scope="module")
def small():
    cells = [cell._replace(gases={2: 5e-3}) for cell in standard_cells(5, 2)]
    plan, response = covering(935, 965, 0.1), (np.arange(942, 959, 4.0), "gaussian", 3)
    return (
        sivf.Sensor(plan, LINES, reflected(cells[::-1] + cells, 0.5), *response, 0.1),
        plan,
        cells[::-1] + cells,
        response,
    )


def test_views_hold_their_error(small):
    (sensor, plan, cells, response), random = small, np.random.default_rng(0)
    paths = [reflected(draw(cells, random), random.choice([0, 1, random.random()])) for _ in range(100)]
    assert 0 < sensor.error <= 2e-4 and worst_error(sensor, plan, LINES, paths, 0.1, response) <= 2e-4


def test_jacobians_are_those_of_the_full_calculation(small):
    sensor, plan, cells, response = small
    path, quantities = (
        reflected(draw(cells, np.random.default_rng(1)), 0.8),
        [2, "temperature", "pressure", "surface_temperature", "emissivity"],
    )
    full = np.apply_along_axis(plan.instrument, 2, plan.jacobians(LINES, path, quantities, 0.1)[1], *response)
    view, rows = sensor.jacobians(path, quantities)
    assert np.allclose(view, sensor.view(path), rtol=1e-12, atol=0)
    assert (abs(rows - full).max(axis=(1, 2)) <= 5e-3 * abs(full).max(axis=(1, 2))).all()


def test_building_is_repeatable_on_any_threads(small):
    sensor, _, cells, response = small
    again = sivf.Sensor(covering(935, 965, 0.1, threads=2), LINES, reflected(cells, 0.5), *response, 0.1)
    path = reflected(draw(cells, np.random.default_rng(2)), 0.2)
    assert np.array_equal(again.view(path), sensor.view(path)) and again.error == sensor.error


def test_a_path_out_of_range_is_refused_by_cell_and_quantity(small):
    sensor, plan, cells, response = small
    own = cells[3]
    changes = {
        "temperature": {"temperature_k": own.temperature_k + 16},
        "pressure": {"pressure_atm": own.pressure_atm * 0.94},
        "length": {"length_cm": own.length_cm * 2.1},
        "CO2": {"gases": {2: 2e-3}},
    }
    paths = {name: reflected([*cells[:3], own._replace(**change), *cells[4:]], 0.5) for name, change in changes.items()}
    for name, path in paths.items():
        with pytest.raises(sivf.ArgumentError, match=f"cell 3.*{name}"):
            sensor.view(path)
    with pytest.raises(sivf.ArgumentError):
        sensor.view(path_of(cells))
    wider = sivf.Sensor(
        plan, LINES, reflected(cells, 0.5), *response, 0.1, temperature_k=25, pressure_share=0.1, factor=3
    )
    assert worst_error(wider, plan, LINES, paths.values(), 0.1, response) <= 2e-4


@needs_shared
@needs_full
@pytest.mark.parametrize(
    ("low", "high", "files", "fwhm", "spacing"),
    [
        (5900, 6500, ["co2_6000-6400.par", "ch4_4000-6500.par.gz"], 24, 20),
        (2000, 2300, ["h2o_0-3000.par", "co2_2000-2300.par", "co_2000-2300.par"], 2, 2),
    ],
)
def test_a_thousand_fresh_atmospheres(low, high, files, fwhm, spacing):
    lines, plan = shared_lines(*files), covering(low, high, 0.1, pedestal=True, threads=2)
    cells, source, random = (
        standard_cells(50, lines.molecules),
        1.0 if low > 4000 else plan.planck(288),
        np.random.default_rng(low),
    )
    response = np.arange(low + spacing, high - spacing / 2, spacing), "gaussian", fwhm
    sensor = sivf.Sensor(plan, lines, path_of(cells), *response, source)
    worst = worst_error(sensor, plan, lines, (path_of(draw(cells, random)) for _ in range(1000)), source, response)
    print(
        f"a sensor at {low}-{high} with {len(sensor)} channels:"
        f" it reports {sensor.error:.1e}, and errs by up to {worst:.1e}"
    )
    assert worst <= 2e-4

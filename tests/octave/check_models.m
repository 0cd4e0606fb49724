function check_models(file, table)
% Line physics, atmospheres, derivatives and the sensor through +sivf, against closed forms and differences.
lines = sivf.Lines(file);
nu = [1000.3; 999; 1000];
points = sivf.Plan('points', nu, 'Tolerance', 1e-9, 'AbsoluteTolerance', 0);
points.setChi(0, [0 2], [1 exp(-2)]);
lorentzian = @(gamma) exp(-abs(nu - 1000)) .* (gamma + 0.2 * (nu - 1000)) ./ ((nu - 1000) .^ 2 + gamma ^ 2) / pi .* [1; 0; 1];
assert(points.absorption(1000, 1, 0.1, 0, 'Mixing', 0.2, 'NuLow', 999.5), lorentzian(0.1), 1e-8);
[~, slope] = points.absorptionDerivative(1000, 1, 0.1, 0, 'Mixing', 0.2, 'NuLow', 999.5, 'DLorentzHwhm', 1);
assert(slope, (lorentzian(0.1 + 1e-6) - lorentzian(0.1 - 1e-6)) / 2e-6, 1e-6);

plan = sivf.Plan(940.05, 0.1, 200, 'Conventions', 'lblrtm', 'LineMixing', false, 'RadiationTerm', true, 'Tolerance', 1e-9);
[sigma, ~, warmer] = plan.crossSection(lines, 'CO2', 0.5, [255 265]);
difference = plan.crossSection(lines, 2, 0.5, [264.99 265.01]) * [-50; 50];
assert(warmer(:, 2), difference, 1e-6 * max(difference));
assert(plan.crossSection(sivf.Lines(lines, 'co2', 1:9, 3), 2, 0.5, 255), 3 * sigma(:, 1), -1e-8);

% An isothermal enclosure gives Planck's law, whatever is in it.
absorber = sivf.Absorber(table);
assert(plan.absorberCrossSection(absorber, 1, 250), 2e-19 * ones(200, 1), -1e-12);
air = sivf.Atmosphere([0 5 10], [1 0.5 0.25], 250);
air.setGas('CO2', 0.01);
air.setGeometry(6371, 2.73e-4);
path = sivf.Path();
path.addReflection(air, 30, 0, Inf, 250, 0.4);
path.addAbsorber(absorber, 1e-8);
assert(sivf.brightnessTemperature(plan.nu, plan.radiance(lines, path, plan.planck(250))), 250 * ones(200, 1), 1e-2);
depths = plan.opticalDepths(lines, path);
assert(depths(:, 1), depths(:, 4) / cosd(30), -1e-3);
[heights, ~, kelvin] = sivf.Atmosphere('usStandard', {'CO2', 1}).levels();
assert([heights([1 end])', kelvin(1), air.gas(2)'], [0 120 288.2 0.01 0.01 0.01]);

air.setGas(2, 4e-4);
column = sivf.Path();
column.addSurface(290, 0.9);
column.addRay(air, 0, 10);
column.setEndTemperatures(2, 255, 245);
[far, near] = column.endTemperatures(2);
assert([far near], [255 245]);
plan.configure('SensorRange', [5 0.02 1.2]);
sensor = sivf.Sensor(plan, lines, column, [948 952], 'triangle', 2);
wanted = {'CO2', 'temperature', 'emissivity'};
[seen, slopes] = sensor.view(column, wanted);
[radiance, jacobians] = plan.jacobians(lines, column, wanted);
assert(seen, plan.instrument(radiance, [948; 952], 'triangle', 2), -2e-4);
assert(size(slopes), [2 2 3]);
assert(slopes(:, 1, 3), plan.instrument(jacobians(:, 1, 3), [948; 952], 'triangle', 2), -1e-3);
assert(sensor.worstError < 2e-4);
raises('sivf:argument', 'number of cells', @() sensor.view(path));

assert(sivf.voigt(single(0:0.5:9), 0.3), single(sivf.voigt(0:0.5:9, 0.3)), -2e-6);
assert(sivf.faddeeva(single([1 2] + 0.3i)), single(sivf.faddeeva([1 2] + 0.3i)), -2e-6);

% What comes back from a file or a worker has no pointer.
raises('sivf:argument', 'saved or sent', @() plan.crossSection(Reloaded(file), 2, 1, 296));
raises('sivf:argument', 'saved or sent', @() Reloaded(file).count());
air = sivf.Atmosphere('pressures', [0.1 0.5 1], [220 250 280], [1e-5 1e-3 1e-2]);
air.setInterpolation(true);
air.setGas('CFC-11', 2e-10);
heights = air.levels();
assert(heights(3) == 0 && abs(heights(2) - 5.39) < 0.01 && all(air.gas('CCl3F') == 2e-10));
limb = sivf.Path();
limb.addLineOfSight(air, 10, 91);
assert(limb.cellCount() == 2);
end

function check_package(file, printed)
% The +sivf package against what c-tests/print_results.c printed, and its MATLAB habits.
x = -3:0.75:9;
lines = sivf.Lines(file);
plan = sivf.Plan(940.05, 0.1, 400, 'Threads', 2);
sigma = plan.crossSection(lines, 2, 0.06, 219, 4e-4);
[center, strength, lorentz, doppler] = lines.at(2, 0.5, 250);
path = sivf.Path();
path.addStandardAtmosphere(15, 30, 4, 20, 2);
path.addCell(0.01, 240, 1e7, 2, 0.5);
path.setOpticalDepth(2, 0.01 * ones(400, 1));
[radiance, transmittance] = plan.radiance(lines, path, plan.planck(288, 0.9));
w = sivf.faddeeva(x + 0.3i);
found = [sivf.voigt(x, 0.3), sivf.voigtIntegral(x, 0.3), sivf.barK(x, 0.3, 0.5), imag(w), ...
    sivf.profile(x, 0.2, 0.4, 0.5), sigma', plan.absorption(center, strength, lorentz, doppler)', radiance', ...
    transmittance', plan.bandRadiance(radiance), plan.instrument(radiance, [950 960.5], 'gaussian', 2), ...
    plan.instrument(radiance, [950 960.5], [-1 0 2], [0 1 0.5]), sivf.partitionSum(2, 1, 250)];
assert(found, str2double(strsplit(strtrim(fileread(printed)))));

% Implicit expansion, shapes, classes, NaN and empty arrays.
assert(sivf.voigt(0, [0; 1; 3]), erfcx([0; 1; 3]), 1e-14);
assert(sivf.voigt(x, [0; 0.3]), [exp(-x .^ 2); real(w)], -1e-13);
assert(size(sivf.barK(ones(2, 3, 4), 1, ones(1, 3))), [2 3 4]);
assert(class(sivf.voigt(single(1), 1)), 'single');
assert(sivf.voigt(int8([0 1]), 0), exp([0 -1]), 1e-15);
assert(sivf.voigt([0 NaN 0], [0 0 NaN]), [1 NaN NaN], 1e-15);
assert(sivf.voigt(NaN, [1 2]), [NaN NaN]);
assert(sivf.faddeeva(NaN), NaN);
assert(size(sivf.voigt(zeros(0, 3), 1)), [0 3]);
assert(size(sivf.voigt(1, [])), [0 0]);
assert(plan.crossSection(lines, 2, [1 0.06], [300 219], 4e-4) * [0; 1], sigma);

% Lists.
assert(lines.molecules(), 2);
assert(lines.count(), numel(strfind(fileread(file), 'synthetic')));
part = sivf.Lines(file, [950 970], 1e-25);
assert(all(abs(part.range() - 960) <= 10) && part.count() < 40 && isempty(part.warnings));
own = struct('molecule', 5, 'isotopologue', 1, 'wavenumber', [950 970], 'strength', 1e-20, 'airWidth', 0, ...
    'selfWidth', 0, 'lowerEnergy', 0, 'temperatureExponent', 0.7, 'airShift', 0);
warning('error', 'sivf:assumed');
raises('sivf:assumed', '2 lines', @() sivf.Lines(own));
warning('off', 'sivf:assumed');
both = sivf.Lines(lines, sivf.Lines(own));
assert([both.molecules(), both.count(5)], [2 5 2]);
uneven = sivf.Plan([940 955 980], 'Cutoff', Inf, 'Tolerance', 1e-9, 'Pedestal', false, 'Sampling', 'mean', ...
    'RadianceMethod', 'means', 'RadianceTolerance', 1e-3);
assert([uneven.nu, uneven.crossSection(both, 5, 1, 296)], [947.5, 1e-20 / 15; 967.5, 1e-20 / 25], -1e-9);
[atm, kelvin, cm, fractions] = path.getCell(5, [1 2]);
assert([path.cellCount(), atm, kelvin, cm, fractions], [5 0.01 240 1e7 0 0.5]);

% Real errors.
raises('sivf:argument', 'y is -1', @() sivf.voigt(1, -1));
raises('sivf:argument', 'real numbers', @() sivf.voigt(1i, 1));
raises('sivf:argument', 'must have 3', @() plan.absorption([1 2 3], [1 2], 1, 1));
raises('sivf:argument', 'must have 400', @() plan.radiance(lines, path, [1 2]));
raises('sivf:argument', 'sivf.Lines', @() plan.radiance(path, lines));
raises('sivf:argument', 'Cutoff', @() plan.configure('Cutof', 1));
raises('sivf:argument', 'whole', @() sivf.Plan(1, 1, 2.5));
raises('sivf:io', 'no such.par', @() sivf.Lines('no such.par'));
raises('sivf:missingData', 'H2O', @() plan.crossSection(lines, 1, 1, 296));
for name = {'voigt', 'barK', 'voigtIntegral', 'faddeeva', 'profile', 'partitionSum', 'buildMex'}
    assert(~isempty(strfind(get_help_text(['sivf.' name{1}]), upper(name{1}))));
end
assert(~isempty(regexp(sivf.version(), '^\d+\.', 'once')));
end

function [nu, stretch] = wavenumbers(name, values, unit)
% The wavenumbers, and what turns a small step in the unit into one in cm-1.
perCm = [0, 1e4, 1e7];
perCm = perCm(1 + sivf.internal.choice('unit', unit, {'cm-1', 'um', 'nm'}));
nu = sivf.internal.reals(name, values);
stretch = ones(size(nu));
if perCm > 0
    if ~all(nu > 0)
        error('sivf:argument', '%s has a wavelength that is not above 0', name);
    end
    stretch = perCm ./ nu.^2;
    nu = perCm ./ nu;
end
end

function values = profile(offset, lorentzHwhm, dopplerHwhm, binWidth)
%PROFILE The unit-area Voigt profile in physical units, or its mean over bins.
%   V = SIVF.PROFILE(OFFSET, LORENTZHWHM, DOPPLERHWHM) is in cm, at OFFSET cm-1 from the centre.
%   V = SIVF.PROFILE(OFFSET, LORENTZHWHM, DOPPLERHWHM, BINWIDTH) is the mean over each bin.
%   Widths are half widths at half maximum, and may be 0. Sizes expand as for a sum.
if nargin < 4
    binWidth = 0;
end
persistent isMex
if isMex
    [values, isDone] = sivf_mex(2, offset, lorentzHwhm, dopplerHwhm, binWidth);
    if isDone
        return
    end
end
isMex = sivf.internal.hasMex();
values = sivf.internal.expand(@kernel, offset, lorentzHwhm, dopplerHwhm, binWidth);
end

function out = kernel(offset, lorentz, doppler, width)
[status, ~, out] = sivf.internal.invoke('sivf_profile_mean_array', numel(offset), double(offset), lorentz, ...
    doppler, width, zeros(size(offset)));
sivf.internal.check(status);
end

function values = mht(offset, lorentzHwhm, dopplerHwhm, gamma2, delta2, dicke, binWidth)
%MHT The complex unit-area modified Hartmann-Tran profile, or its mean over bins.
%   F = SIVF.MHT(OFFSET, LORENTZHWHM, DOPPLERHWHM, GAMMA2, DELTA2, DICKE, BINWIDTH) is in cm. DICKE may be complex,
%   and BINWIDTH may be left out. A line with mixing is real(F) + Y * imag(F), and imag(F) is positive above the centre.
if nargin < 7
    binWidth = 0;
end
values = sivf.internal.expand(@kernel, offset, lorentzHwhm, dopplerHwhm, gamma2, delta2, real(dicke), imag(dicke), ...
    binWidth);
end

function out = kernel(offset, lorentz, doppler, gamma2, delta2, dickeRe, dickeIm, width)
[status, ~, re, im] = sivf.internal.invoke('sivf_mht_array', numel(offset), double(offset), lorentz, doppler, ...
    gamma2, delta2, dickeRe, dickeIm, width, zeros(size(offset)), zeros(size(offset)));
sivf.internal.check(status);
out = complex(re, im);
end

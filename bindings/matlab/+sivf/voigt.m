function k = voigt(x, y)
%VOIGT The Voigt function K(x, y) = Re w(x + iy), for y >= 0.
%   K = SIVF.VOIGT(X, Y), where X = sqrt(log(2))*(nu - nu0)/dopplerHwhm and
%   Y = sqrt(log(2))*lorentzHwhm/dopplerHwhm. Its area over X is sqrt(pi).
%   Sizes expand as for X + Y. It is fastest with many X for each Y.
%
%   See also SIVF.BARK, SIVF.PROFILE.
persistent isMex
if isMex
    [k, isDone] = sivf_mex(0, x, y, 0);
    if isDone
        return
    end
end
isMex = sivf.internal.hasMex();
k = sivf.barK(x, y, 0);
end

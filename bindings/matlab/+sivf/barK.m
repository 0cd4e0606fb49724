function k = barK(x, y, dx)
%BARK The Spectrally Integrated Voigt Function: the mean of K over a bin.
%   K = SIVF.BARK(X, Y, DX) is the mean of SIVF.VOIGT over [X - DX/2, X + DX/2].
%   Sizes expand as for X + Y + DX.
%
%   See also SIVF.VOIGT, SIVF.PROFILE.
k = sivf.internal.expand(@kernel, x, y, dx);
end

function out = kernel(x, y, dx)
[status, ~, out] = sivf.internal.invoke('sivf_bar_k_array', numel(x), x, y, dx, zeros(size(x)));
sivf.internal.check(status);
end

function k = barK(x, y, dx)
%BARK The Spectrally Integrated Voigt Function: the mean of K over a bin.
%   K = SIVF.BARK(X, Y, DX) is the mean of SIVF.VOIGT over [X - DX/2, X + DX/2].
%   Sizes expand as for X + Y + DX.
%
%   See also SIVF.VOIGT, SIVF.PROFILE.
persistent isMex
if isMex
    [k, isDone] = sivf_mex(0, x, y, dx);
    if isDone
        return
    end
end
isMex = sivf.internal.hasMex();
k = sivf.internal.expand(@kernel, x, y, dx);
end

function out = kernel(x, y, dx)
if isa(x, 'single')
    [status, ~, out] = sivf.internal.invoke('sivf_bar_k_array_f32', numel(x), x, y, dx, zeros(size(x), 'single'));
else
    [status, ~, out] = sivf.internal.invoke('sivf_bar_k_array', numel(x), x, y, dx, zeros(size(x)));
end
sivf.internal.check(status);
end

function area = voigtIntegral(x, y)
%VOIGTINTEGRAL I(x, y), the integral of the Voigt function from 0 to x.
%   AREA = SIVF.VOIGTINTEGRAL(X, Y) is odd in X and tends to sqrt(pi)/2.
%   Sizes expand as for X + Y.
%
%   See also SIVF.BARK.
persistent isMex
if isMex
    [area, isDone] = sivf_mex(1, x, y);
    if isDone
        return
    end
end
isMex = sivf.internal.hasMex();
area = sivf.internal.expand(@kernel, x, y);
end

function out = kernel(x, y)
[status, ~, out] = sivf.internal.invoke('sivf_I_array', numel(x), double(x), y, zeros(size(x)));
sivf.internal.check(status);
end

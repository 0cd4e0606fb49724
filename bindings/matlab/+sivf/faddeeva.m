function w = faddeeva(z)
%FADDEEVA The Faddeeva function w(z) = exp(-z^2) erfc(-iz), for imag(z) >= 0.
%   W = SIVF.FADDEEVA(Z) has the size of Z.
persistent isMex
if isMex
    [re, isDone, im] = sivf_mex(3, real(z), imag(z));
    if isDone
        w = complex(re, im);
        return
    end
end
isMex = sivf.internal.hasMex();
w = sivf.internal.expand(@kernel, real(z), imag(z));
end

function w = kernel(x, y)
if isa(x, 'single')
    [status, ~, re, im] = sivf.internal.invoke('sivf_faddeeva_array_f32', numel(x), x, y, x, x);
else
    [status, ~, re, im] = sivf.internal.invoke('sivf_faddeeva_array', numel(x), x, y, x, x);
end
sivf.internal.check(status);
w = complex(re, im);
end

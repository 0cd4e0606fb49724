function w = faddeeva(z)
%FADDEEVA The Faddeeva function w(z) = exp(-z^2) erfc(-iz), for imag(z) >= 0.
%   W = SIVF.FADDEEVA(Z) has the size of Z.
w = sivf.internal.expand(@kernel, real(z), imag(z));
end

function w = kernel(x, y)
[status, ~, re, im] = sivf.internal.invoke('sivf_faddeeva_array', numel(x), x, y, zeros(size(x)), zeros(size(x)));
sivf.internal.check(status);
w = complex(re, im);
end
